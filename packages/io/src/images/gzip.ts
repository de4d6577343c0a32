import type { NumericArray } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Gunzip } from 'fflate';
import { crc32 } from '../bytes/crc32.js';
import { badFile } from '../bytes/errors.js';
import { imageBudget } from '../bytes/inflate.js';
import { joinChunks } from '../bytes/writer.js';
import type { ReadOptions } from '../options.js';
import { asVoxels, checkAmount, widthOf, type VoxelLayout } from './voxels.js';

/** Input is fed in steps this long, each of which expands to 4 MB at most. */
const STEP = 1 << 12;
/** Each member of a gzip file ends with its checksum and its length. */
const TRAILER_BYTES = 8;
/** The decoder lets this many bytes follow the last member, such as a line end. */
const MAX_TRAILING_BYTES = 3;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** What gzip data expands to, piece by piece. The decoder does not compare checksums, so that is done here. */
function* gunzip(data: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const chunks: Uint8Array[] = [];
  let checksum = 0;
  const stream = new Gunzip((chunk) => {
    checksum = crc32(chunk, checksum);
    chunks.push(chunk);
  });
  const endMember = (end: number, slack: number): void => {
    for (let at = end - TRAILER_BYTES; at >= Math.max(0, end - TRAILER_BYTES - slack); at--) {
      if (view.getUint32(at, true) === checksum) return;
    }
    throw new Error('its checksum is wrong or missing');
  };
  stream.onmember = (start) => {
    endMember(start, 0);
    checksum = 0;
  };
  try {
    for (let at = 0; at < data.length; at += STEP) {
      stream.push(data.subarray(at, at + STEP), at + STEP >= data.length);
      yield* chunks.splice(0);
    }
    endMember(data.length, MAX_TRAILING_BYTES);
  } catch (thrown) {
    throw badFile(`the compressed data is damaged: ${messageOf(thrown)}`);
  }
}

/** At least the first `length` bytes that gzip data expands to, if it has so many. */
export function gunzipStart(data: Uint8Array, length: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let total = 0;
  for (const chunk of gunzip(data)) {
    chunks.push(chunk);
    total += chunk.length;
    if (total >= length) break;
  }
  return joinChunks(chunks);
}

function expandedLength(data: Uint8Array, options: ReadOptions): number {
  const spend = imageBudget(data.length, options);
  let total = 0;
  for (const chunk of gunzip(data)) {
    spend(chunk.length);
    total += chunk.length;
  }
  return total;
}

/** Expands voxels straight into their array. They start after `skip` expanded bytes, or with -1 are the last ones. */
export function readGzipVoxels(
  data: Uint8Array,
  skip: number,
  { type, count, littleEndian }: VoxelLayout,
  options: ReadOptions,
): NumericArray {
  const needed = count * widthOf(type);
  const start = skip < 0 ? Math.max(0, expandedLength(data, options) - needed) : skip;
  imageBudget(data.length, options)(start + needed);
  const out = new Uint8Array(needed);
  let filled = -start;
  for (const chunk of gunzip(data)) {
    const from = Math.max(0, -filled);
    if (filled < needed && from < chunk.length) {
      out.set(chunk.subarray(from, needed - filled), filled + from);
    }
    filled += chunk.length;
    // So much is refused, however much more there is.
    if (filled > 2 * needed + STEP) break;
  }
  checkAmount(Math.max(0, filled), needed, 'bytes', options);
  return asVoxels(out, type, littleEndian);
}
