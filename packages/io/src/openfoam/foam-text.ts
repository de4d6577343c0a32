import { TetkitError, type NumericArray } from '@tetkit/core';
import { ByteReader } from '../bytes/byte-reader.js';
import type { Spend } from '../bytes/inflate.js';
import type { Scalar } from '../bytes/scalars.js';
import { Scanner } from '../bytes/scanner.js';
import { decodeText, findText, toUtf8 } from '../bytes/text.js';

/** What a list holds. */
export type ListType = 'label' | 'bool' | 'vector';

/** The entries of a dictionary: words, or the numbers of a list. */
export type Dictionary = Map<string, string | NumericArray>;

const PUNCTUATION = '(){};';
const SPACE = 32;
/** How OpenFOAM spells a flag, besides 1. */
const TRUE_WORDS = ['true', 'on', 'yes'];

/** Reads one file of OpenFOAM, whose lists may be text or binary. */
export class FoamText {
  readonly header: Dictionary;
  private readonly text: Scanner;
  private readonly spend: Spend;
  private readonly binaryTypes?: Record<ListType, Scalar>;
  private readonly littleEndian: boolean;

  constructor(bytes: Uint8Array, spend: Spend) {
    this.text = new Scanner(toUtf8(bytes), { separators: PUNCTUATION });
    this.spend = spend;
    if (this.word().toLowerCase() !== 'foamfile') this.text.fail('expected the header FoamFile');
    this.header = this.dictionary();
    const arch = String(this.header.get('arch') ?? '');
    this.littleEndian = !arch.includes('MSB');
    if (this.header.get('format') !== 'binary') return;
    this.binaryTypes = {
      label: arch.includes('label=64') ? 'Int64' : 'Int32',
      bool: 'UInt8',
      vector: arch.includes('scalar=32') ? 'Float32' : 'Float64',
    };
  }

  /** The next character that is no space and in no comment, or '' at the end. */
  private peek(): string {
    const { text } = this;
    for (;;) {
      while (text.at < text.end && text.bytes[text.at] <= SPACE) text.at++;
      if (text.at >= text.end) return '';
      const character = String.fromCharCode(text.bytes[text.at]);
      const next = character === '/' ? String.fromCharCode(text.bytes[text.at + 1]) : '';
      if (next === '/') text.skipLine();
      else if (next === '*') this.skipPast('*/', text.at + 2);
      else return character;
    }
  }

  private skipPast(closer: string, from: number): void {
    const end = findText(this.text.bytes, closer, from);
    if (end < 0) this.text.fail(`${closer} is missing; the file may be truncated`);
    this.text.at = end + closer.length;
  }

  accept(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.text.at++;
    return true;
  }

  expect(mark: string): void {
    if (!this.accept(mark)) this.text.fail(`expected "${mark}"; the file may be truncated`);
  }

  /** The scanner at a word, which must come before any punctuation. */
  private atWord(): Scanner {
    if (PUNCTUATION.includes(this.peek())) {
      this.text.fail('expected a word or a number; the file may be truncated');
    }
    return this.text;
  }

  word(): string {
    if (this.peek() !== '"') return this.atWord().word();
    const start = this.text.at + 1;
    this.skipPast('"', start);
    return decodeText(this.text.bytes.subarray(start, this.text.at - 1));
  }

  /** The length of a list whose items each take up two bytes or more. */
  count(): number {
    return this.atWord().count('items', 1);
  }

  private value(type: ListType): number {
    if (type === 'vector') return this.atWord().finite();
    if (type === 'label') return this.atWord().integer();
    return Number(['1', ...TRUE_WORDS].includes(this.word()));
  }

  /** The numbers of a list, with three for each vector. */
  list(type: ListType): NumericArray {
    const width = type === 'vector' ? 3 : 1;
    const length = width * this.atWord().integer();
    if (length < 0) this.text.fail('a list cannot have a negative length');
    if (this.accept('{')) {
      // All its items are the same.
      this.spend(Float64Array.BYTES_PER_ELEMENT * length);
      const values = new Float64Array(length).fill(this.value(type));
      this.expect('}');
      return values;
    }
    if (length === 0 && this.peek() !== '(') return new Int32Array(0);
    this.expect('(');
    const values = this.binaryTypes
      ? this.binaryValues(this.binaryTypes[type], length)
      : this.textValues(type, length);
    this.expect(')');
    return values;
  }

  private binaryValues(type: Scalar, length: number): NumericArray {
    const input = new ByteReader(this.text.bytes, this.littleEndian, this.text.at);
    const values = input.array(type, length);
    this.text.at = input.at;
    return values;
  }

  private textValues(type: ListType, length: number): Float64Array {
    if (2 * length > this.text.end - this.text.at) {
      this.text.fail(`the file is too short for ${length} numbers; it may be truncated`);
    }
    const values = new Float64Array(length);
    for (let at = 0; at < length; at++) {
      if (type === 'vector' && at % 3 === 0) this.expect('(');
      values[at] = this.value(type);
      if (type === 'vector' && at % 3 === 2) this.expect(')');
    }
    return values;
  }

  /** Passes over the rest of an entry, with any brackets in it. */
  private skipEntry(): void {
    for (let depth = 0; ;) {
      if (this.accept('(') || this.accept('{')) depth++;
      else if (this.accept(')')) depth--;
      else if (this.accept('}')) {
        if (--depth <= 0) return;
      } else if (!this.accept(';')) this.word();
      else if (depth <= 0) return;
    }
  }

  /** Of each entry its first word, or its numbers if it is a list of labels or flags. */
  dictionary(): Dictionary {
    const entries: Dictionary = new Map();
    this.expect('{');
    while (!this.accept('}')) {
      if (this.accept(';')) continue;
      const key = this.word();
      const isList = /Labels$|^flipMap$/.test(key);
      if (isList && this.peek() === 'L') this.word();
      if (isList) entries.set(key, this.list(key === 'flipMap' ? 'bool' : 'label'));
      else if (!PUNCTUATION.includes(this.peek())) entries.set(key, this.word());
      this.skipEntry();
    }
    return entries;
  }

  /** The named dictionaries of a boundary, or of a list of zones. */
  entries(): [name: string, settings: Dictionary][] {
    const count = this.peek() === '(' ? undefined : this.count();
    if (count === 0 && this.peek() !== '(') return [];
    const entries: [string, Dictionary][] = [];
    this.expect('(');
    while (!this.accept(')')) {
      if (this.peek() === '#') {
        throw new TetkitError('unsupported', 'directives such as #include are not supported');
      }
      entries.push([this.word(), this.dictionary()]);
    }
    if (count !== undefined && count !== entries.length) {
      this.text.fail(`${count} entries are declared, and there are ${entries.length}`);
    }
    return entries;
  }

  /** What follows all that has been read. */
  rest(): Uint8Array {
    return this.text.bytes.subarray(this.text.at);
  }
}
