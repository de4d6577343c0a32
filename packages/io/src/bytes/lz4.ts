import { badFile } from './errors.js';

/** Expands one raw LZ4 block, which must fill `out` exactly. */
export function expandLz4(block: Uint8Array, out: Uint8Array): void {
  let from = 0;
  let to = 0;
  const extended = (length: number): number => {
    if (length < 15) return length;
    do length += block[from];
    while (block[from++] === 255);
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = extended(token >> 4);
    if (!(from + literals <= block.length && to + literals <= out.length)) break;
    for (const end = to + literals; to < end;) out[to++] = block[from++];
    if (from === block.length && to === out.length) return;
    const distance = block[from++] + 256 * block[from++];
    const end = to + 4 + extended(token & 15);
    if (!(distance > 0 && distance <= to && end <= out.length)) break;
    for (; to < end; to++) out[to] = out[to - distance];
  }
  throw badFile('a block of LZ4 data is damaged');
}

/** Compresses at most 64 KiB into one raw LZ4 block, by greedy matching. */
export function compressLz4(bytes: Uint8Array): Uint8Array {
  const out = new Uint8Array(bytes.length + (bytes.length >> 7) + 16);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const latest = new Uint16Array(1 << 13);
  let to = 0;
  let anchor = 0;
  const extend = (length: number): void => {
    for (let rest = length - 15; rest >= 0; rest -= 255) out[to++] = Math.min(rest, 255);
  };
  const literalsUpTo = (end: number, match: number): void => {
    out[to++] = (Math.min(end - anchor, 15) << 4) | Math.min(match, 15);
    extend(end - anchor);
    while (anchor < end) out[to++] = bytes[anchor++];
  };
  // The format wants no match to start in the last 12 bytes or to reach into the last 5.
  for (let at = 1; at < bytes.length - 12; at++) {
    const word = view.getInt32(at);
    const slot = Math.imul(word, 0x9e3779b1) >>> 19;
    const earlier = latest[slot];
    latest[slot] = at;
    if (view.getInt32(earlier) !== word) continue;
    let length = 4;
    while (at + length < bytes.length - 5 && bytes[earlier + length] === bytes[at + length]) {
      length++;
    }
    literalsUpTo(at, length - 4);
    out[to++] = at - earlier;
    out[to++] = (at - earlier) >> 8;
    extend(length - 4);
    anchor = at + length;
    at = anchor - 1;
  }
  literalsUpTo(bytes.length, 0);
  return out.slice(0, to);
}
