import { badFile, quote } from './errors.js';
import { decodeText } from './text.js';

const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** The dialect of a text format. */
export interface Syntax {
  /** The character that starts a comment, which runs to the end of its line. */
  comment?: string;
  /** Characters that separate words as spaces do. */
  separators?: string;
  /** Whether a backslash at the end of a line joins it to the next. */
  continuation?: boolean;
}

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
    this.classes[LF] = this.classes[CR] = NEWLINE;
    for (const separator of syntax.separators ?? '') this.classes[separator.charCodeAt(0)] = BLANK;
    if (syntax.comment) this.classes[syntax.comment.charCodeAt(0)] = COMMENT;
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
    const end = Math.min(this.wordEnd(), this.at + 60);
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
      if (!(this.continuation && bytes[at] === BACKSLASH && classes[bytes[at + 1]] === NEWLINE)) {
        break;
      }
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
    return decodeText(this.bytes.subarray(this.at, (this.at = this.wordEnd())));
  }

  /** Takes the next word if it is `keyword`, given in lower case, in either case. */
  accept(keyword: string): boolean {
    if (!this.more()) return false;
    const { bytes, at } = this;
    for (let k = 0; k < keyword.length; k++) {
      const byte = bytes[at + k];
      if ((byte >= 65 && byte <= 90 ? byte + 32 : byte) !== keyword.charCodeAt(k)) return false;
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
    return (byte >= ZERO && byte <= ZERO + 9) || byte === MINUS || byte === PLUS || byte === DOT;
  }

  /** A correctly rounded number, which may be NaN or infinite and may have a Fortran exponent. */
  number(): number {
    if (!this.more()) this.expected('a number');
    const { bytes, end } = this;
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let mantissa = 0;
    let digits = 0;
    let exponent = 0;
    let digit: number;
    for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++, digits++) {
      mantissa = 10 * mantissa + digit;
    }
    if (bytes[at] === DOT) {
      for (at++; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++, digits++, exponent--) {
        mantissa = 10 * mantissa + digit;
      }
    }
    // Lower case, D and E are 100 and 101.
    if ((bytes[at] | 33) === 101) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      let power = 0;
      const first = at;
      for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) power = 10 * power + digit;
      exponent += at > first ? sign * power : NaN;
    }
    // A mantissa and a power of ten that are both exact give the correctly rounded value (Clinger).
    const whole = at === end || (at < end && this.classes[bytes[at]] !== WORD);
    if (!(whole && digits > 0 && mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) <= 22)) {
      return this.unusualNumber();
    }
    this.at = at;
    const value =
      exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    return negative ? -value : value;
  }

  private unusualNumber(): number {
    const end = this.wordEnd();
    if (end - this.at > 1000) this.expected('a number');
    const text = Reflect.apply(
      String.fromCharCode,
      null,
      this.bytes.subarray(this.at, end),
    ) as string;
    let value = /^[+-]?0[box]/i.test(text) ? NaN : Number(text);
    if (Number.isNaN(value)) {
      // Fortran writes D for E, and leaves the letter out before an exponent of three digits.
      const fortran = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:d([+-]?\d+)|([+-]\d{3}))$/i.exec(text);
      if (fortran) value = Number(`${fortran[1]}e${fortran[2] ?? fortran[3]}`);
      else if (/^[+-]?(inf(inity)?|1\.#inf0*)$/i.test(text)) {
        value = text.startsWith('-') ? -Infinity : Infinity;
      } else if (!/^[+-]?(nan(\(\w*\))?|1\.#(qnan|snan|ind)0*)$/i.test(text)) {
        this.expected('a number');
      }
    }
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
