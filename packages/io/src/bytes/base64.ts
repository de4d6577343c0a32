import { badFile } from './errors.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PAD = 61;

const VALUES = /* @__PURE__ */ new Int8Array(256).map((_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

/** Decodes base64 on demand. Padding may come in the middle, since VTK encodes headers on their own. */
export class Base64Reader {
  private readonly text: Uint8Array;
  private readonly end: number;
  private at: number;
  private bits = 0;
  private held = 0;

  constructor(text: Uint8Array, start: number, end: number) {
    this.text = text;
    this.at = start;
    this.end = end;
  }

  take(length: number): Uint8Array {
    const { text, end } = this;
    let { at, bits, held } = this;
    const short = (): Error =>
      badFile(
        `byte ${at}: the base64 data is too short for the ${length} bytes that it declares; it may be truncated`,
      );
    if (!(8 * length <= 6 * (end - at) + held)) throw short();
    const out = new Uint8Array(length);
    for (let filled = 0; filled < length; at++) {
      if (at >= end) throw short();
      const value = VALUES[text[at]];
      if (value >= 0) {
        bits = ((bits & 0xff) << 6) | value;
        held += 6;
        if (held >= 8) out[filled++] = bits >> (held -= 8);
      } else if (text[at] === PAD) held = 0;
      else if (text[at] > 32) throw badFile(`byte ${at} is not a base64 character`);
    }
    Object.assign(this, { at, bits, held });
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
      out[to++] = k > left ? PAD : ALPHABET.charCodeAt((bits >> (18 - 6 * k)) & 63);
    }
  }
  return out;
}
