import { badFile } from './errors.js';

const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const MIN_BITS = 9;
const MAX_BITS = 12;

/**
 * Expands TIFF's LZW data (TIFF 6.0, section 13) until `out` is full. Each string of the table is the string before it in
 * the output and one byte more, so the table needs to hold only where each string starts.
 */
export function expandLzw(data: Uint8Array, out: Uint8Array): void {
  /** Where the output of each code since the last CLEAR starts. */
  const starts: number[] = [];
  let filled = 0;
  let at = 0;
  let buffer = 0;
  let buffered = 0;
  while (filled < out.length) {
    // Codes get longer one step before they must.
    const bits = Math.max(
      MIN_BITS,
      Math.min(MAX_BITS, 32 - Math.clz32(FIRST_FREE + starts.length)),
    );
    for (; buffered < bits; buffered += 8) buffer = (buffer << 8) | data[at++];
    buffered -= bits;
    const code = (buffer >>> buffered) & ((1 << bits) - 1);
    if (at > data.length || code === END || code >= FIRST_FREE + starts.length) {
      throw badFile('the compressed data is damaged: it has a wrong code, or ends too soon');
    }
    if (code === CLEAR) {
      starts.length = 0;
      continue;
    }
    if (starts.length < 1 << MAX_BITS) starts.push(filled);
    if (code < CLEAR) out[filled++] = code;
    else {
      const last = starts[code - FIRST_FREE + 1];
      for (let from = starts[code - FIRST_FREE]; from <= last; from++) out[filled++] = out[from];
    }
  }
}
