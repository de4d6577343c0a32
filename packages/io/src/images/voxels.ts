import { TetkitError, type NumericArray, type Vec3 } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Gunzip } from 'fflate';
import { badFile } from '../bytes/errors.js';
import { expansionBudget, pushInSteps } from '../bytes/inflate.js';
import { swapBytes } from '../bytes/scalars.js';
import { joinChunks } from '../bytes/writer.js';
import type { ReadOptions } from '../options.js';

const ARRAYS = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  f4: Float32Array,
  f8: Float64Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
};

/** A kind of number, and its bytes. */
export type VoxelType = keyof typeof ARRAYS;

export const widthOf = (type: VoxelType): number => ARRAYS[type].BYTES_PER_ELEMENT;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function gunzip(bytes: Uint8Array, options: ReadOptions): Uint8Array {
  const spend = expansionBudget(bytes, options);
  const chunks: Uint8Array[] = [];
  try {
    const stream = new Gunzip((chunk) => {
      spend(chunk.length);
      chunks.push(chunk);
    });
    pushInSteps(stream, bytes);
  } catch (thrown) {
    if (thrown instanceof TetkitError) throw thrown;
    throw badFile(`the compressed data is damaged: ${messageOf(thrown)}`);
  }
  return joinChunks(chunks);
}

/** The three spatial sizes. Throws for an image that is empty, or has more than one value at a voxel. */
export function spatialShape(sizes: number[]): Vec3 {
  if (!sizes.every((size) => Number.isInteger(size) && size > 0)) {
    throw badFile(`the image is empty: its size is ${sizes.join('×') || 'not given'}`);
  }
  if (sizes.slice(3).some((size) => size > 1)) {
    throw new TetkitError(
      'unsupported',
      `the image is ${sizes.length}D, ${sizes.join('×')}; save one 3D volume of it, or each material as a file of its own`,
    );
  }
  return [sizes[0], sizes[1] ?? 1, sizes[2] ?? 1];
}

export function decodeVoxels(
  bytes: Uint8Array,
  type: VoxelType,
  count: number,
  littleEndian: boolean,
): NumericArray {
  const width = widthOf(type);
  if (bytes.length < width * count) {
    throw badFile(
      `the image is cut short: it has ${bytes.length} of ${width * count} bytes of voxels`,
    );
  }
  const stored = bytes.subarray(0, width * count);
  // Either way it is a copy, which starts its own buffer and so is aligned.
  const { buffer } =
    littleEndian || width === 1 ? new Uint8Array(stored) : swapBytes(stored, width);
  if (type === 'i8' || type === 'u8') return Float64Array.from(new ARRAYS[type](buffer), Number);
  return new ARRAYS[type](buffer);
}
