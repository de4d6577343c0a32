import { badFile } from './errors.js';

/*
 * A block is a series of sequences. Each has a token, some literal bytes, and a match: a distance
 * back into the output and a length to copy from there. The token holds both lengths in four bits each.
 */

/** A length of this much in a token goes on in further bytes. */
const LONG = 15;
/** The shortest match, from which the lengths of matches are counted. */
const MIN_MATCH = 4;
/** The format lets no match start within this many bytes of the end. */
const LAST_MATCH_MARGIN = 12;
/** The format wants this many bytes at the end to be literals. */
const LAST_LITERALS = 5;
/** The table of earlier positions has 2^13 slots: more would find more matches, but take longer to clear. */
const HASH_BITS = 13;

/** Expands one raw LZ4 block, which must fill `out` exactly. */
export function expandLz4(block: Uint8Array, out: Uint8Array): void {
  let from = 0;
  let to = 0;
  const readLength = (inToken: number): number => {
    if (inToken < LONG) return inToken;
    let length = inToken;
    while (block[from] === 255) length += block[from++];
    return length + block[from++];
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = readLength(token >> 4);
    if (!(from + literals <= block.length && to + literals <= out.length)) break;
    const literalsEnd = to + literals;
    while (to < literalsEnd) out[to++] = block[from++];
    if (from === block.length && to === out.length) return;

    const distance = block[from] + 256 * block[from + 1];
    from += 2;
    const matchEnd = to + MIN_MATCH + readLength(token & 15);
    if (!(distance > 0 && distance <= to && matchEnd <= out.length)) break;
    for (; to < matchEnd; to++) out[to] = out[to - distance];
  }
  throw badFile('a block of LZ4 data is damaged');
}

/** Compresses at most 64 KiB into one raw LZ4 block, by greedy matching. */
export function compressLz4(bytes: Uint8Array): Uint8Array {
  const out = new Uint8Array(bytes.length + (bytes.length >> 7) + 16);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  /** For each hash of four bytes, where it was last seen. */
  const latest = new Uint16Array(1 << HASH_BITS);
  let to = 0;
  /** The first byte that no sequence covers yet. */
  let anchor = 0;
  const writeRestOfLength = (length: number): void => {
    for (let rest = length - LONG; rest >= 0; rest -= 255) out[to++] = Math.min(rest, 255);
  };
  const writeTokenAndLiterals = (end: number, matchLength: number): void => {
    out[to++] = (Math.min(end - anchor, LONG) << 4) | Math.min(matchLength, LONG);
    writeRestOfLength(end - anchor);
    while (anchor < end) out[to++] = bytes[anchor++];
  };
  for (let at = 1; at < bytes.length - LAST_MATCH_MARGIN; at++) {
    const word = view.getInt32(at);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const earlier = latest[slot];
    latest[slot] = at;
    if (view.getInt32(earlier) !== word) continue;

    const longest = bytes.length - LAST_LITERALS - at;
    let length = MIN_MATCH;
    while (length < longest && bytes[earlier + length] === bytes[at + length]) length++;
    writeTokenAndLiterals(at, length - MIN_MATCH);
    out[to++] = at - earlier;
    out[to++] = (at - earlier) >> 8;
    writeRestOfLength(length - MIN_MATCH);
    anchor = at + length;
    at = anchor - 1;
  }
  writeTokenAndLiterals(bytes.length, 0);
  return out.slice(0, to);
}
