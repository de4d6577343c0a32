import { TetkitError, type NumericArray } from '@tetkit/core';
import { concatenate } from '../arrays.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { SCALAR_BYTES, type Scalar } from '../bytes/scalars.js';
import { decodeText } from '../bytes/text.js';
import { LIST_TAGS } from './write-netcdf.js';

/** The types by their code, from 1. The second is text. Those after the sixth are only in version 5. */
const TYPES: Scalar[] = [
  'Int8',
  'UInt8',
  'Int16',
  'Int32',
  'Float32',
  'Float64',
  'UInt8',
  'UInt16',
  'UInt32',
  'Int64',
  'UInt64',
];

/** A variable of a netCDF file. */
export interface NetcdfVariable {
  /** Without the dimension of the records. */
  shape: number[];
  /** Those that are text. */
  attributes: Map<string, string>;
  /** Its values; of a variable that has records, those of the last. */
  read: () => NumericArray;
}

/** The variables of a netCDF file, and how many records it has. */
export interface Netcdf {
  variables: Map<string, NetcdfVariable>;
  records: number;
}

/** Whether a file starts as HDF5 does. */
export function isNetcdf4(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === '\x89HDF';
}

/** The header of a file in one of the classic formats: version 1, 2 (64-bit offsets) or 5 (64-bit counts). */
class Header {
  private readonly input: ByteReader;
  readonly version: number;

  constructor(bytes: Uint8Array) {
    this.input = new ByteReader(bytes, false);
    const magic = String.fromCharCode(...this.input.take(3));
    this.version = this.input.read('UInt8');
    if (isNetcdf4(bytes)) {
      throw new TetkitError(
        'unsupported',
        'the file is netCDF-4, which only readMeshAsync can load',
      );
    }
    if (magic !== 'CDF' || ![1, 2, 5].includes(this.version)) {
      this.input.fail('the file is not netCDF, as Exodus is');
    }
  }

  count(): number {
    return this.input.read(this.version === 5 ? 'UInt64' : 'UInt32');
  }

  offset(): number {
    return this.input.read(this.version === 1 ? 'UInt32' : 'UInt64');
  }

  type(): Scalar {
    const code = this.input.read('UInt32');
    return TYPES[code - 1] ?? this.input.fail(`there is no type ${code}`);
  }

  /** Some counted values, as their bytes. */
  private padded(width: number): Uint8Array {
    const bytes = this.input.take(width * this.count());
    this.input.take(-bytes.length & 3);
    return bytes;
  }

  name(): string {
    return decodeText(this.padded(1));
  }

  repeat<T>(what: string, read: () => T): T[] {
    return Array.from({ length: this.input.require(this.count(), 4, what) }, read);
  }

  list<T>(what: keyof typeof LIST_TAGS, read: () => T): T[] {
    const tag = this.input.read('UInt32');
    if (tag !== 0 && tag !== LIST_TAGS[what]) this.input.fail(`expected the list of ${what}`);
    return this.repeat(what, read);
  }

  attributes(): Map<string, string> {
    const entries = this.list('attributes', (): [string, string] => {
      const name = this.name();
      const width = SCALAR_BYTES[this.type()];
      const bytes = this.padded(width);
      return [name, width === 1 ? textOf(bytes) : ''];
    });
    return new Map(entries);
  }

  fail(message: string): never {
    return this.input.fail(message);
  }
}

/** Text that ends at its first zero, or is padded with spaces. */
export function textOf(characters: NumericArray): string {
  const bytes = concatenate(Uint8Array, [characters]);
  return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes).trim();
}

/** Reads a classic netCDF file. `spend` is told of each array that is read. */
export function readNetcdf(bytes: Uint8Array, spend: (bytes: number) => void): Netcdf {
  const header = new Header(bytes);
  const records = header.count();
  const lengths = header.list('dimensions', () => {
    header.name();
    return header.count();
  });
  header.attributes();
  const declared = header.list('variables', () => {
    const name = header.name();
    const all = header.repeat(
      'dimensions',
      () =>
        lengths[header.count()] ?? header.fail('a variable has a dimension that is not declared'),
    );
    const hasRecords = all[0] === 0;
    const shape = all.slice(hasRecords ? 1 : 0);
    return {
      name,
      hasRecords,
      shape,
      attributes: header.attributes(),
      type: header.type(),
      size: header.count(),
      start: header.offset(),
    };
  });
  const recordBytes = declared.reduce(
    (sum, { hasRecords, size }) => sum + (hasRecords ? size : 0),
    0,
  );
  const variables = new Map<string, NetcdfVariable>();
  for (const { name, hasRecords, shape, attributes, type, start } of declared) {
    if (hasRecords && records === 0) continue;
    const read = (): NumericArray => {
      const input = new ByteReader(
        bytes,
        false,
        start + (hasRecords ? (records - 1) * recordBytes : 0),
      );
      const values = input.array(
        type,
        shape.reduce((product, length) => product * length, 1),
      );
      spend(values.byteLength);
      return values;
    };
    variables.set(name, { shape, attributes, read });
  }
  return { variables, records };
}
