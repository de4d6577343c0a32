import { Growable } from '@tetkit/core/internal';
import { badFile } from './errors.js';

/** UTF-16 is converted this many bytes at a time, since a file may be larger than any string. */
const CHUNK = 1 << 24;
/** No name or line of a real file is this long, so one that is gets refused before it takes memory. */
export const MAX_STRING = 1 << 20;
/** ASCII shorter than this is decoded without the cost of making a TextDecoder. */
const SHORT_STRING = 200;

/** The characters of the bytes 128 to 159, where alone Windows-1252 differs from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Some releases of Node decode this encoding as Latin-1, so it is done here. */
function decodeWindows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) =>
    byte >= 128 && byte < 160 ? WINDOWS_1252[byte - 128] : String.fromCharCode(byte),
  ).join('');
}

/** A name or a short passage: UTF-8 if it is valid as that, and Windows-1252 if not. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MAX_STRING) {
    throw badFile(`a name or word is ${bytes.length} bytes long, over the limit of ${MAX_STRING}`);
  }
  const isShortAscii = bytes.length < SHORT_STRING && bytes.every((byte) => byte < 128);
  if (isShortAscii) return String.fromCharCode(...bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array(bytes));
  } catch {
    return decodeWindows1252(bytes);
  }
}

/** A text file as UTF-8 without a byte-order mark. UTF-16 is known by its mark or by its zero bytes. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return toUtf8(bytes.subarray(3));
  if (c === 0 && d === 0 && a === 0xff) throw badFile('the file is UTF-32; save it as UTF-8');
  const little = (a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0);
  if (!little && !big) return bytes;
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  const out = new Growable(Uint8Array, bytes.length >>> 1);
  for (let at = 0; at < bytes.length; at += CHUNK) {
    const text = decoder.decode(bytes.slice(at, at + CHUNK), { stream: true });
    out.append(new TextEncoder().encode(text));
  }
  return out.finish();
}

/** Where ASCII `text` next occurs in `bytes`, or -1. */
export function findText(bytes: Uint8Array, text: string, from: number): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    let k = 1;
    while (k < text.length && bytes[at + k] === text.charCodeAt(k)) k++;
    if (k === text.length) return at;
  }
  return -1;
}
