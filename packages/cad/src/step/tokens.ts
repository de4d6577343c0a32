import { badFile } from '../errors.js';
import { decodeStepString } from './strings.js';

/** A `value` is a number, an enumeration, a binary or `*`. `stray` is anything that the standard does not allow. */
export type TokenKind = 'id' | 'word' | 'string' | 'value' | 'stray' | '$' | '(' | ')' | '=' | ';';

const code = (character: string): number => character.charCodeAt(0);
const SPACE = 0x20;
const LINE_FEED = 0x0a;
const APOSTROPHE = 0x27;
const HASH = 0x23;
const STAR = 0x2a;
const COMMA = 0x2c;
const SLASH = 0x2f;
const PUNCTUATION = ['(', ')', '=', ';', '$'] as const;

/** For each byte, whether it is one of some characters. */
function tableOf(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

const IS_DIGIT = /* @__PURE__ */ tableOf(/\d/);
const STARTS_WORD = /* @__PURE__ */ tableOf(/[A-Za-z_!]/);
const IN_WORD = /* @__PURE__ */ tableOf(/[\w-]/);
const STARTS_NUMBER = /* @__PURE__ */ tableOf(/[\d+-]/);
const IN_NUMBER = /* @__PURE__ */ tableOf(/[\d.eE+-]/);
const STARTS_OTHER_VALUE = /* @__PURE__ */ tableOf(/[.*"]/);
const IN_OTHER_VALUE = /* @__PURE__ */ tableOf(/[\w."+-]/);

/** The tokens of a STEP file (ISO 10303-21, section 6), read from its bytes. */
export class StepTokens {
  /** Where the next token is looked for. */
  at = 0;
  /** Where the latest token starts. */
  start = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Reads the first word, and says whether it is STEP's. */
  startsAsStep(): boolean {
    this.skipBlanks();
    this.start = this.at;
    this.skipWhile(IN_WORD);
    return this.text() === 'ISO-10303-21';
  }

  /** Reads a token. Throws `bad-file` at the end of the file, which only the closing word may reach. */
  next(): TokenKind {
    const { bytes } = this;
    this.skipBlanks();
    this.start = this.at;
    if (this.at >= bytes.length) this.failAtEnd();
    const first = bytes[this.at++];
    if (first === APOSTROPHE) {
      this.skipString();
      return 'string';
    }
    if (first === HASH && IS_DIGIT[bytes[this.at]]) {
      this.skipWhile(IS_DIGIT);
      return 'id';
    }
    if (STARTS_WORD[first]) {
      this.skipWhile(IN_WORD);
      return 'word';
    }
    if (STARTS_NUMBER[first]) {
      this.skipWhile(IN_NUMBER);
      return IN_WORD[bytes[this.at]] ? 'stray' : 'value';
    }
    if (STARTS_OTHER_VALUE[first]) {
      this.skipWhile(IN_OTHER_VALUE);
      return 'value';
    }
    return PUNCTUATION.find((character) => code(character) === first) ?? 'stray';
  }

  /** The latest token, in upper case. */
  text(): string {
    let text = '';
    for (let at = this.start; at < this.at; at++) text += String.fromCharCode(this.bytes[at]);
    return text.toUpperCase();
  }

  /** The number of the latest token, which is an `id`. */
  id(): number {
    let id = 0;
    for (let at = this.start + 1; at < this.at; at++) id = 10 * id + this.bytes[at] - code('0');
    return id;
  }

  /** The text of the latest token, which is a `string`. */
  string(): string {
    return decodeStepString(this.bytes.slice(this.start + 1, this.at - 1));
  }

  /** The line of a place, from 1. */
  lineOf(place: number): number {
    let line = 1;
    for (let at = 0; at < place; at++) if (this.bytes[at] === LINE_FEED) line++;
    return line;
  }

  /** Throws `bad-file` with the line of a place. */
  fail(message: string, place = this.start): never {
    throw badFile(`line ${this.lineOf(place)}: ${message}`);
  }

  private failAtEnd(): never {
    return this.fail('the file ends before "END-ISO-10303-21;"; it may be truncated');
  }

  private skipWhile(table: Uint8Array): void {
    while (table[this.bytes[this.at]]) this.at++;
  }

  /** Two apostrophes in a row stand for one. */
  private skipString(): void {
    for (;;) {
      const end = this.bytes.indexOf(APOSTROPHE, this.at);
      if (end < 0) this.failAtEnd();
      this.at = end + 1;
      if (this.bytes[this.at] !== APOSTROPHE) return;
      this.at++;
    }
  }

  /** Skips white space, commas and comments. */
  private skipBlanks(): void {
    const { bytes } = this;
    for (;;) {
      while (bytes[this.at] <= SPACE || bytes[this.at] === COMMA) this.at++;
      if (bytes[this.at] !== SLASH || bytes[this.at + 1] !== STAR) return;
      this.at += 4;
      while (
        this.at < bytes.length &&
        (bytes[this.at - 2] !== STAR || bytes[this.at - 1] !== SLASH)
      ) {
        this.at++;
      }
    }
  }
}
