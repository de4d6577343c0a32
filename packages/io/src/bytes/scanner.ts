import { badFile, quote } from './errors.js';
import { decodeText } from './text.js';

// These repeat ascii.ts on purpose: with imported constants, text files were slower to read.
const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const BACKSLASH = 92;

/** The highest power of ten that a double holds exactly. */
const MAX_EXACT_POWER = 22;
/** A longer word is no number, and is not worth making a string of. */
const MAX_NUMBER_LENGTH = 1000;
/** How much of an unexpected word is decoded for a message. */
const MAX_SHOWN_BYTES = 60;
const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: MAX_EXACT_POWER + 1 }, (_, k) =>
  Number(`1e${k}`),
);

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;
const toLowerCase = (byte: number): number => (byte >= 65 && byte <= 90 ? byte + 32 : byte);
/** Whether a byte is D, E, d or e, which differ only in the bits for 1 and 32. */
const isExponentMark = (byte: number): boolean => (byte | 33) === 101;

/** A number in any spelling of C, Fortran or Windows; undefined if the text is none. */
function parseNumber(text: string): number | undefined {
  const hasRadixPrefix = /^[+-]?0[box]/i.test(text);
  const value = hasRadixPrefix ? NaN : Number(text);
  if (!Number.isNaN(value)) return value;
  // Fortran writes D for E, and leaves the letter out before an exponent of three digits.
  const fortran = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:d([+-]?\d+)|([+-]\d{3}))$/i.exec(text);
  if (fortran) return Number(`${fortran[1]}e${fortran[2] ?? fortran[3]}`);
  if (/^[+-]?(inf(inity)?|1\.#inf0*)$/i.test(text)) {
    return text.startsWith('-') ? -Infinity : Infinity;
  }
  if (/^[+-]?(nan(\(\w*\))?|1\.#(qnan|snan|ind)0*)$/i.test(text)) return NaN;
  return undefined;
}

/** The dialect of a text format. */
export interface Syntax {
  /** The character that starts a comment, which runs to the end of its line. */
  comment?: string;
  /** Characters that separate words as spaces do. */
  separators?: string;
  /** Whether a backslash at the end of a line joins it to the next. */
  continuation?: boolean;
}

// The classes of bytes.
const WORD = 0;
const BLANK = 1;
const NEWLINE = 2;
const COMMENT = 3;

/** Reads words and numbers straight from bytes, so that a file may be larger than any string. */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;
  /** Where the text ends, which may be before the end of the bytes. */
  end: number;
  private readonly classes = new Uint8Array(256).fill(BLANK, 0, SPACE + 1);
  private readonly continuation: boolean;

  constructor(bytes: Uint8Array, syntax: Syntax = {}) {
    this.bytes = bytes;
    this.end = bytes.length;
    this.continuation = syntax.continuation ?? false;
    this.classes[LF] = NEWLINE;
    this.classes[CR] = NEWLINE;
    for (const separator of syntax.separators ?? '') this.classes[separator.charCodeAt(0)] = BLANK;
    if (syntax.comment) this.classes[syntax.comment.charCodeAt(0)] = COMMENT;
  }

  /** Moves to `start`, and reads no further than `end` from now on. */
  select(start: number, end: number): this {
    this.at = start;
    this.end = end;
    return this;
  }

  /** The line of a position, counted only when a message needs it. */
  lineOf(position = this.at): number {
    let line = 1;
    for (let i = 0; i < position; i++) {
      if (this.bytes[i] === LF || (this.bytes[i] === CR && this.bytes[i + 1] !== LF)) line++;
    }
    return line;
  }

  fail(message: string, position = this.at): never {
    throw badFile(`line ${this.lineOf(position)}: ${message}`);
  }

  /** Fails with what stands at the current place. */
  expected(what: string): never {
    if (!this.more()) {
      this.fail(
        `expected ${what}, but the ${this.end < this.bytes.length ? 'data' : 'file'} ends; it may be truncated`,
      );
    }
    const end = Math.min(this.wordEnd(), this.at + MAX_SHOWN_BYTES);
    const found = decodeText(this.bytes.subarray(this.at, end));
    const hint = /^[+-]?\d*,\d/.test(found) ? '; write decimals with a point' : '';
    return this.fail(`expected ${what}, found ${quote(found)}${hint}`);
  }

  /** Moves to the next word of this line, and says whether there is one. */
  moreOnLine(): boolean {
    const { bytes, classes, end } = this;
    let at = this.at;
    for (;;) {
      while (at < end && classes[bytes[at]] === BLANK) at++;
      const continues =
        this.continuation && bytes[at] === BACKSLASH && classes[bytes[at + 1]] === NEWLINE;
      if (!continues) break;
      at += bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 2;
    }
    this.at = at;
    return at < end && classes[bytes[at]] === WORD;
  }

  /** Moves to the next word on any line, and says whether there is one. */
  more(): boolean {
    while (!this.moreOnLine()) {
      if (this.at >= this.end) return false;
      this.skipLine();
    }
    return true;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes, end } = this;
    let at = this.at;
    while (at < end && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = Math.min(end, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
  }

  /** The rest of the line, trimmed; moves to the next line. */
  line(): string {
    const start = this.at;
    this.skipLine();
    return decodeText(this.bytes.subarray(start, this.at))
      .replace(/\p{Cc}/gu, ' ')
      .trim();
  }

  private wordEnd(): number {
    let at = this.at;
    while (at < this.end && this.classes[this.bytes[at]] === WORD) at++;
    return at;
  }

  skipWord(): void {
    this.at = this.wordEnd();
  }

  word(what = 'a word'): string {
    if (!this.more()) this.expected(what);
    const start = this.at;
    this.skipWord();
    return decodeText(this.bytes.subarray(start, this.at));
  }

  /** Takes the next word if it is `keyword`, given in lower case, in either case. */
  accept(keyword: string): boolean {
    if (!this.more()) return false;
    const { bytes, at } = this;
    for (let k = 0; k < keyword.length; k++) {
      if (toLowerCase(bytes[at + k]) !== keyword.charCodeAt(k)) return false;
    }
    const after = at + keyword.length;
    if (after < this.end && this.classes[bytes[after]] === WORD) return false;
    this.at = after;
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.expected(`"${keyword}"`);
  }

  /** Whether the next word starts as a number does. */
  atNumber(): boolean {
    if (!this.more()) return false;
    const byte = this.bytes[this.at];
    return isDigit(byte) || byte === MINUS || byte === PLUS || byte === DOT;
  }

  /** A correctly rounded number, which may be NaN or infinite and may have a Fortran exponent. */
  number(): number {
    if (!this.more()) this.expected('a number');
    const { bytes, end } = this;
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    // The digits before and after the point, as one whole number.
    let mantissa = 0;
    let digits = 0;
    let exponent = 0;
    for (; isDigit(bytes[at]); at++) {
      mantissa = 10 * mantissa + (bytes[at] - ZERO);
      digits++;
    }
    if (bytes[at] === DOT) {
      at++;
      for (; isDigit(bytes[at]); at++) {
        mantissa = 10 * mantissa + (bytes[at] - ZERO);
        digits++;
        exponent--;
      }
    }

    if (isExponentMark(bytes[at])) {
      at++;
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      let power = 0;
      const first = at;
      for (; isDigit(bytes[at]); at++) power = 10 * power + (bytes[at] - ZERO);
      exponent += at > first ? sign * power : NaN;
    }

    // A mantissa and a power of ten that are both exact give the correctly rounded value (Clinger).
    const endsWord = at === end || (at < end && this.classes[bytes[at]] !== WORD);
    const isExact = mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) <= MAX_EXACT_POWER;
    if (!(endsWord && digits > 0 && isExact)) return this.unusualNumber();
    this.at = at;
    const value =
      exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    return negative ? -value : value;
  }

  /** The slow way, through a string. */
  private unusualNumber(): number {
    const end = this.wordEnd();
    if (end - this.at > MAX_NUMBER_LENGTH) this.expected('a number');
    // Unlike a spread, `apply` takes the bytes without an iterator.
    const text = Reflect.apply(
      String.fromCharCode,
      null,
      this.bytes.subarray(this.at, end),
    ) as string;
    const value = parseNumber(text) ?? this.expected('a number');
    this.at = end;
    return value;
  }

  /** A coordinate. */
  finite(): number {
    const value = this.number();
    if (!Number.isFinite(value)) {
      throw badFile(`line ${this.lineOf()} is not finite: it has the coordinate ${value}`);
    }
    return value;
  }

  /** A whole number, which may be written as 3.0. */
  integer(): number {
    const value = this.number();
    if (!Number.isSafeInteger(value)) this.fail(`expected a whole number, found ${value}`);
    return value;
  }

  /** A number of items of at least `words` words each, which the rest of the file must be able to hold. */
  count(what: string, words: number): number {
    const count = this.integer();
    if (count < 0 || 2 * count * words > this.end - this.at + 1) {
      this.fail(
        `the file is too short for the ${count} ${what} that it declares; it may be truncated`,
      );
    }
    return count;
  }

  /** Fails unless the line has another word. */
  requireOnLine(what: string): this {
    if (!this.moreOnLine()) {
      this.fail(`expected ${what}, but the line ends; the file may be truncated`);
    }
    return this;
  }
}
