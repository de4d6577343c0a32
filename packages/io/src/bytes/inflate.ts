import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Inflate } from 'fflate';
import type { ReadOptions } from '../options.js';
import { badFile } from './errors.js';

/** Counts bytes that are about to be expanded, and throws once their sum passes the limit. */
export type Spend = (bytes: number) => void;

/** By default a file may expand this many times: far more than meshes do, and less than deflate's 1,032. */
const MAX_EXPANSION = 200;
/** Any file may expand to this much, since a small and regular one can shrink by more than that ratio. */
const ALWAYS_ALLOWED_BYTES = 2 ** 28;
/** A label map shrinks a thousandfold at any size, so any image may expand to this much: 512×512×1024 doubles. */
const ALWAYS_ALLOWED_IMAGE_BYTES = 2 ** 31;
/** The limit of Node 20 on one typed array. */
const MAX_ARRAY_BYTES = 2 ** 32;

export function expansionBudget(file: { length: number }, options: ReadOptions): Spend {
  return budgetOf(
    options.maxExpandedBytes ?? Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * file.length),
  );
}

/** The same for the voxels of an image whose files have so many bytes. */
export function imageBudget(storedBytes: number, options: ReadOptions): Spend {
  return budgetOf(
    options.maxExpandedBytes ?? Math.max(ALWAYS_ALLOWED_IMAGE_BYTES, MAX_EXPANSION * storedBytes),
  );
}

function budgetOf(limit: number): Spend {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total <= limit && bytes < MAX_ARRAY_BYTES) return;
    if (total <= limit) {
      throw new TetkitError(
        'limit-exceeded',
        `an array of ${bytes} bytes is over the limit of 4 GiB`,
      );
    }
    throw new TetkitError(
      'limit-exceeded',
      `the file expands to ${total} bytes or more, over the limit of ${Math.floor(limit)}; if you trust it, raise the limit with maxExpandedBytes`,
    );
  };
}

/** Input is fed in steps this long, so data that is longer than declared is caught within megabytes. */
export const INFLATE_STEP = 1 << 15;

/** Feeds all of some compressed data to a decoder, step by step. */
export function pushInSteps(
  stream: { push: (chunk: Uint8Array, final: boolean) => void },
  data: Uint8Array,
): void {
  for (let at = 0; at < data.length; at += INFLATE_STEP) {
    stream.push(data.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= data.length);
  }
}

/** Expands raw deflate data, which must fill `out` exactly. */
export function inflateInto(data: Uint8Array, out: Uint8Array): void {
  let filled = 0;
  const stream = new Inflate((chunk) => {
    if (filled + chunk.length > out.length) throw new Error('it is longer than declared');
    out.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    pushInSteps(stream, data);
    if (filled < out.length) throw new Error('it is shorter than declared');
  } catch (thrown) {
    throw badFile(`the compressed data is damaged: ${messageOf(thrown)}`);
  }
}

const ADLER_MODULUS = 65521;
/** The sums are reduced once for this many bytes, which keeps them within 31 bits. */
const ADLER_RUN = 2000;

/** The Adler-32 checksum of RFC 1950. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let start = 0; start < bytes.length; start += ADLER_RUN) {
    const end = Math.min(start + ADLER_RUN, bytes.length);
    for (let at = start; at < end; at++) {
      low += bytes[at];
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return 0x10000 * high + low;
}

/** The method in the low four bits of a zlib header. */
const DEFLATE = 8;

/** Expands zlib data: two bytes of header, deflate data that must fill `out` exactly, and four of checksum. */
export function unzlibInto(data: Uint8Array, out: Uint8Array): void {
  if (data.length < 6 || (data[0] & 15) !== DEFLATE) {
    throw badFile('the compressed data is damaged: it has no zlib header');
  }
  inflateInto(data.subarray(2, -4), out);
  const declared = data.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0);
  if (declared !== adler32(out)) {
    throw badFile('the compressed data is damaged: its checksum is wrong');
  }
}
