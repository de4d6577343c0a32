import { TetkitError, type NumericArray, type Vec3, type WarningOptions } from '@tetkit/core';
import { SPACE } from '../bytes/ascii.js';
import { badFile } from '../bytes/errors.js';
import { Scanner } from '../bytes/scanner.js';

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

/** How the voxels of an image are stored. */
export interface VoxelLayout {
  type: VoxelType;
  count: number;
  littleEndian: boolean;
}

/** The error for an image with several values at a voxel. */
export function notGrey(what: string): TetkitError {
  return new TetkitError(
    'unsupported',
    `the image has ${what}, and not one value at each voxel; save it as a grey image or a label map`,
  );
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

/** A line end may follow the voxels. */
const MAX_TRAILING_BYTES = 2;

/** Fails unless `found` bytes, or numbers of text, are as many as the header explains. Less than twice as many get a warning. */
export function checkAmount(
  found: number,
  needed: number,
  unit: 'bytes' | 'numbers',
  options: WarningOptions,
): void {
  if (found < needed) {
    throw badFile(`the image is cut short: it has ${found} of ${needed} ${unit} of voxels`);
  }
  if (found <= needed + (unit === 'bytes' ? MAX_TRAILING_BYTES : 0)) return;
  const surplus = `${found} ${unit} of voxels or more, but the type and sizes in its header explain only ${needed}`;
  if (found >= 2 * needed) throw badFile(`the image has ${surplus}; correct the header`);
  options.onWarning?.({
    code: 'data-dropped',
    message: `the image has ${surplus}, so the rest was left out; check the header`,
  });
}

/** The values that some bytes hold. It takes the bytes over, which must be all of their buffer. */
export function asVoxels(
  bytes: Uint8Array<ArrayBuffer>,
  type: VoxelType,
  littleEndian: boolean,
): NumericArray {
  const width = widthOf(type);
  if (!littleEndian && width > 1) reverseEach(bytes, width);
  if (type !== 'i8' && type !== 'u8') return new ARRAYS[type](bytes.buffer);
  const halves = new Uint32Array(bytes.buffer);
  const values = new Float64Array(bytes.buffer);
  for (let n = 0; n < values.length; n++) {
    const high = halves[2 * n + 1];
    values[n] = (type === 'i8' ? high | 0 : high) * 2 ** 32 + halves[2 * n];
  }
  return values;
}

/** Reverses the bytes of each number, in place. */
export function reverseEach(bytes: Uint8Array, width: number): void {
  for (let at = 0; at < bytes.length; at += width) {
    for (let low = at, high = at + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Reads voxels that are stored as they are. */
export function readRawVoxels(
  bytes: Uint8Array,
  { type, count, littleEndian }: VoxelLayout,
  options: WarningOptions,
): NumericArray {
  const needed = widthOf(type) * count;
  checkAmount(bytes.length, needed, 'bytes', options);
  return asVoxels(new Uint8Array(bytes.subarray(0, needed)), type, littleEndian);
}

/** Reads voxels that are written as numbers between blanks or commas. */
export function readTextVoxels(
  bytes: Uint8Array,
  count: number,
  options: WarningOptions,
): Float64Array {
  const text = new Scanner(bytes, { separators: ',' });
  let found = 0;
  for (; text.more(); text.skipWord()) found++;
  checkAmount(found, count, 'numbers', options);
  text.at = 0;
  return new Float64Array(count).map((_, n) => {
    const value = text.atNumber() ? text.number() : NaN;
    if (!Number.isFinite(value)) throw badFile(`voxel ${n} is not a finite number`);
    return value;
  });
}

/** The bytes that pairs of hexadecimal digits stand for. */
export function fromHex(text: Uint8Array): Uint8Array {
  const digits = text.filter((byte) => byte > SPACE);
  const digit = (at: number): number => parseInt(String.fromCharCode(digits[at]), 16);
  return new Uint8Array(digits.length >>> 1).map((_, n) => {
    const byte = 16 * digit(2 * n) + digit(2 * n + 1);
    if (Number.isNaN(byte)) throw badFile(`byte ${n} of the voxels is not hexadecimal`);
    return byte;
  });
}

/** The transform of an image from the step along each of its axes, and the centre of its first voxel. */
export function affineOf(
  steps: readonly (readonly number[])[],
  origin: readonly number[],
): number[] {
  return [0, 1, 2].flatMap((row) => [
    steps[0][row],
    steps[1][row],
    steps[2][row],
    origin[row] ?? 0,
  ]);
}

/** A step of some length along the x, y or z axis. */
export function stepAlong(axis: number, length: number): number[] {
  return [0, 1, 2].map((row) => (row === axis ? length : 0));
}
