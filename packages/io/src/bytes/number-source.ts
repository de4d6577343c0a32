import type { NumericArray } from '@tetkit/core';
import type { ByteReader } from './byte-reader.js';
import { arrayFor, SCALAR_BYTES, type Scalar } from './scalars.js';
import type { Scanner } from './scanner.js';

/** Numbers from the text or the binary form of a format, so that one reader serves both. */
export interface NumberSource {
  /** Any number. `type` is how the binary form stores it. */
  read: (type: Scalar) => number;
  finite: (type: Scalar) => number;
  array: (type: Scalar, count: number) => NumericArray;
  /** Returns `count`, or fails unless that many items of so many numbers of that type can follow. */
  require: (count: number, numbers: number, type: Scalar, what: string) => number;
  fail: (message: string) => never;
}

export function textSource(scanner: Scanner): NumberSource {
  const read = (type: Scalar): number =>
    type === 'Float64' || type === 'Float32' ? scanner.number() : scanner.integer();
  const source: NumberSource = {
    read,
    finite: () => scanner.finite(),
    fail: (message) => scanner.fail(message),
    require(count, numbers, _, what) {
      // Each number takes a digit and a space at the least.
      const fits = 2 * count * numbers <= scanner.end - scanner.at + 1;
      if (Number.isInteger(count) && count >= 0 && fits) return count;
      return scanner.fail(
        `the file is too short for the ${count} ${what} that it declares; it may be truncated`,
      );
    },
    array(type, count) {
      const values = arrayFor(type, source.require(count, 1, type, 'values'));
      for (let i = 0; i < count; i++) {
        const value = read(type);
        values[i] = value;
        if (values[i] !== value && type !== 'Float32' && type !== 'Float64') {
          scanner.fail(`${value} does not fit the type ${type}`);
        }
      }
      return values;
    },
  };
  return source;
}

export function binarySource(reader: ByteReader): NumberSource {
  return {
    read: (type) => reader.read(type),
    finite: (type) => reader.finite(type),
    array: (type, count) => reader.array(type, count),
    require: (count, numbers, type, what) =>
      reader.require(count, numbers * SCALAR_BYTES[type], what),
    fail: (message) => reader.fail(message),
  };
}
