/** The polynomial of RFC 1952, with its bits reversed. */
const POLYNOMIAL = 0xedb88320;

/** Entry 256 k + b is what the byte b adds to the sum when k more bytes follow it. */
function makeTable(): Int32Array {
  const made = new Int32Array(4 * 256);
  for (let entry = 0; entry < made.length; entry++) {
    let sum = entry < 256 ? entry : made[entry - 256];
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? POLYNOMIAL : 0);
    made[entry] = sum;
  }
  return made;
}

let cachedTable: Int32Array | undefined;

/** The CRC-32 of some bytes, or of those after others whose sum is `before`. Four bytes a step is twice as fast as one. */
export function crc32(bytes: Uint8Array, before = 0): number {
  cachedTable ??= makeTable();
  const table = cachedTable;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    sum ^= view.getInt32(at, true);
    sum =
      table[768 + (sum & 255)] ^
      table[512 + ((sum >>> 8) & 255)] ^
      table[256 + ((sum >>> 16) & 255)] ^
      table[sum >>> 24];
  }
  for (; at < bytes.length; at++) sum = (sum >>> 8) ^ table[(sum ^ bytes[at]) & 255];
  return ~sum >>> 0;
}
