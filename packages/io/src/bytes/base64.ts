import { EQUALS, SPACE } from './ascii.js';
import { badFile } from './errors.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** The six bits that each character stands for, or -1. */
const VALUES = /* @__PURE__ */ new Int8Array(256).map((_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

function tooShort(at: number, length: number): Error {
  return badFile(
    `byte ${at}: the base64 data is too short for the ${length} bytes that it declares; it may be truncated`,
  );
}

/** Decodes base64 on demand. Padding may come in the middle, since VTK encodes headers on their own. */
export class Base64Reader {
  private readonly text: Uint8Array;
  private readonly end: number;
  private at: number;
  /** The latest bits that were decoded. */
  private bits = 0;
  /** How many of the lowest of them have not been handed out. */
  private held = 0;

  constructor(text: Uint8Array, start: number, end: number) {
    this.text = text;
    this.at = start;
    this.end = end;
  }

  take(length: number): Uint8Array {
    const { text, end } = this;
    let { at, bits, held } = this;
    if (!(8 * length <= 6 * (end - at) + held)) throw tooShort(at, length);
    const out = new Uint8Array(length);
    for (let filled = 0; filled < length; at++) {
      if (at >= end) throw tooShort(at, length);
      const value = VALUES[text[at]];
      if (value >= 0) {
        bits = ((bits & 0xff) << 6) | value;
        held += 6;
        if (held < 8) continue;
        held -= 8;
        out[filled++] = bits >> held;
      } else if (text[at] === EQUALS) held = 0;
      else if (text[at] > SPACE) throw badFile(`byte ${at} is not a base64 character`);
    }
    this.at = at;
    this.bits = bits;
    this.held = held;
    return out;
  }
}

/** The base64 of some bytes, as ASCII. Pieces whose lengths are multiples of three can be joined. */
export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const out = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const left = bytes.length - from;
    const bits =
      (bytes[from] << 16) |
      (left > 1 ? bytes[from + 1] << 8 : 0) |
      (left > 2 ? bytes[from + 2] : 0);
    for (let k = 0; k < 4; k++) {
      out[to++] = k > left ? EQUALS : ALPHABET.charCodeAt((bits >> (18 - 6 * k)) & 63);
    }
  }
  return out;
}
