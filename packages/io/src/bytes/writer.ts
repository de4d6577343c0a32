import { concatenate } from '../arrays.js';
import { LF, SPACE, ZERO } from './ascii.js';
import { SCALAR_BYTES, type Scalar } from './scalars.js';

/** The pieces of a file, made as they are asked for. */
export type Chunks = Generator<Uint8Array, void, void>;

/** Large enough that a chunk is worth a call to the file system, and small beside a large mesh. */
const CHUNK_BYTES = 1 << 20;

/** A number as C's `scanf` takes it. */
function spell(value: number): string {
  if (Number.isFinite(value)) return String(value);
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}

/** Collects text or binary numbers into chunks. Callers yield `take()` whenever it is `full`. */
export class Writer {
  /** Whether `number` stores bytes or digits. */
  readonly binary: boolean;
  private readonly littleEndian: boolean;
  private buffer = new Uint8Array(4096);
  private view = new DataView(this.buffer.buffer);
  private length = 0;
  /** Whether the last byte is the space after a number, which a line end replaces. */
  private spaced = false;

  constructor(binary = false, littleEndian = true) {
    this.binary = binary;
    this.littleEndian = littleEndian;
  }

  get full(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  take(): Uint8Array {
    const chunk = this.buffer.slice(0, this.length);
    this.length = 0;
    this.spaced = false;
    return chunk;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.buffer);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }

  text(text: string): this {
    this.reserve(3 * text.length);
    this.spaced = false;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) {
        const room = this.buffer.subarray(this.length);
        this.length += new TextEncoder().encodeInto(text.slice(i), room).written;
        break;
      }
      this.buffer[this.length++] = code;
    }
    return this;
  }

  line(text: string): this {
    return this.text(`${text}\n`);
  }

  /** The shortest digits that read back as the same double. */
  digits(value: number): this {
    const isIndex = value === value >>> 0 && value <= 0x7fffffff;
    if (!isIndex) return this.text(spell(value));
    // Most numbers of a mesh are indices, whose digits are written last to first without making a string.
    this.reserve(10);
    this.spaced = false;
    let at = this.length + 1;
    for (let power = 10; power <= value; power *= 10) at++;
    this.length = at;
    let rest = value | 0;
    do {
      const next = (rest / 10) | 0;
      this.buffer[--at] = ZERO + rest - 10 * next;
      rest = next;
    } while (rest > 0);
    return this;
  }

  /** A number: its digits and a space, or its bytes as `type`. */
  number(value: number, type: Scalar = 'Int32'): this {
    if (!this.binary) {
      this.digits(value).reserve(1);
      this.buffer[this.length++] = SPACE;
      this.spaced = true;
      return this;
    }
    this.reserve(8);
    const { view, length: at, littleEndian: little } = this;
    const width = SCALAR_BYTES[type];
    if (type === 'Float64') view.setFloat64(at, value, little);
    else if (type === 'Float32') view.setFloat32(at, value, little);
    else if (width === 4) view.setInt32(at, value, little);
    else if (width === 2) view.setInt16(at, value, little);
    else if (width === 1) view.setInt8(at, value);
    else {
      view.setInt32(little ? at : at + 4, value, little);
      view.setInt32(little ? at + 4 : at, Math.floor(value / 0x100000000), little);
    }
    this.length += width;
    return this;
  }

  /** Row `index` of an array with `width` numbers in each. */
  row(values: ArrayLike<number>, index: number, width: number, type: Scalar): this {
    for (let k = width * index; k < width * (index + 1); k++) this.number(values[k], type);
    return this;
  }

  /** All the numbers of a list. */
  numbers(values: ArrayLike<number>, type: Scalar = 'Int32'): this {
    return this.row(values, 0, values.length, type);
  }

  /** Ends a row of numbers, which in binary needs no mark. */
  endRow(): this {
    if (this.binary) return this;
    if (this.spaced) this.length--;
    this.reserve(1);
    this.buffer[this.length++] = LF;
    this.spaced = false;
    return this;
  }

  /** Calls `write` for each of `count` rows, ends each, and yields the chunks that fill up. */
  *rows(count: number, write: (index: number) => unknown): Chunks {
    for (let index = 0; index < count; index++) {
      write(index);
      this.endRow();
      if (this.full) yield this.take();
    }
  }
}

export function joinChunks(chunks: Iterable<Uint8Array>): Uint8Array<ArrayBuffer> {
  return concatenate(Uint8Array, [...chunks]);
}
