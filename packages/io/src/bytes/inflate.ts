import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import { Inflate } from 'fflate';
import type { ReadOptions } from '../options.js';
import { badFile } from './errors.js';

/** Returns a function that counts bytes about to be expanded, and throws once they pass the limit. */
export function expansionBudget(file: Uint8Array, options: ReadOptions): (bytes: number) => void {
  const limit = options.maxExpandedBytes ?? Math.max(2 ** 28, 200 * file.length);
  let total = 0;
  return (bytes) => {
    if ((total += bytes) <= limit && bytes < 2 ** 32) return;
    throw new TetkitError(
      'limit-exceeded',
      `the file expands to ${total} bytes or more, over the limit of ${limit}; if you trust it, raise the limit on expanded bytes`,
    );
  };
}

/** Input is fed in steps this long, so data that is longer than declared is caught within megabytes. */
const STEP = 1 << 15;

/** Expands raw deflate data, which must fill `out` exactly. */
export function inflateInto(data: Uint8Array, out: Uint8Array): void {
  let filled = 0;
  const stream = new Inflate((chunk) => {
    if (filled + chunk.length > out.length) throw new Error('it is longer than declared');
    out.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < data.length; at += STEP) {
      stream.push(data.subarray(at, at + STEP), at + STEP >= data.length);
    }
    if (filled < out.length) throw new Error('it is shorter than declared');
  } catch (thrown) {
    throw badFile(`the compressed data is damaged: ${messageOf(thrown)}`);
  }
}

/** The same for zlib data, whose Adler-32 checksum is checked. */
export function unzlibInto(data: Uint8Array, out: Uint8Array): void {
  if (data.length < 6 || (data[0] & 15) !== 8) {
    throw badFile('the compressed data is damaged: it has no zlib header');
  }
  inflateInto(data.subarray(2, -4), out);
  let low = 1;
  let high = 0;
  for (let at = 0; at < out.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(at + 2000, out.length); at < end; at++) high += low += out[at];
  }
  const [a, b, c, d] = data.subarray(-4);
  if (256 * a + b !== high || 256 * c + d !== low) {
    throw badFile('the compressed data is damaged: its checksum is wrong');
  }
}
