import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ascii } from '../files.fixture.js';
import { Base64Reader, encodeBase64 } from './base64.js';
import { unzlibInto } from './inflate.js';
import { compressLz4, expandLz4 } from './lz4.js';
import { Scanner } from './scanner.js';
import { Writer } from './writer.js';

const scan = (text) => new Scanner(ascii(text)).number();

test('numbers are read correctly rounded, and written so that they read back', () => {
  const number = fc.oneof(
    fc.double(),
    fc.integer(),
    fc.noBias(fc.integer()).map((n) => n / 977),
  );
  fc.assert(
    fc.property(number, fc.integer({ min: 0, max: 19 }), (value, digits) => {
      const texts = [value.toExponential(digits), value.toFixed(digits)];
      expect(texts.map(scan)).toEqual(texts.map(Number));
      expect(new Scanner(new Writer().number(value).take()).number()).toBe(value + 0);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('Fortran and Windows spellings are read, and near misses are not', () => {
  expect(
    ['1.5D+02', '-.5d1', '1.25-100', '+7.', '-1.#IND00', '1.2345678901234567D0'].map(scan),
  ).toEqual([150, -5, 1.25e-100, 7, NaN, 1.2345678901234567]);
  for (const text of ['1e', '-', '.', '1.2.3', '0x10', '1-2', '3mm']) {
    expect(() => scan(text), text).toThrow('expected a number');
  }
});

const repetitive = fc
  .array(fc.tuple(fc.uint8Array({ maxLength: 20 }), fc.integer({ min: 1, max: 60 })), {
    maxLength: 20,
  })
  .map((runs) =>
    Uint8Array.from(
      runs.flatMap(([bytes, times]) =>
        Array(times)
          .fill([...bytes])
          .flat(),
      ),
    ),
  );

test('base64, LZ4 and zlib give back what went in', () => {
  fc.assert(
    fc.property(repetitive, (bytes) => {
      const text = encodeBase64(bytes);
      expect(Buffer.from(text).toString()).toBe(Buffer.from(bytes).toString('base64'));
      const [lz4, zlib] = [new Uint8Array(bytes.length), new Uint8Array(bytes.length)];
      expandLz4(compressLz4(bytes), lz4);
      unzlibInto(deflateSync(bytes), zlib);
      for (const out of [new Base64Reader(text, 0, text.length).take(bytes.length), lz4, zlib]) {
        expect(Buffer.compare(out, bytes)).toBe(0);
      }
    }),
    { seed: 2 },
  );
});

test('zlib data that is longer than declared, or altered, is refused', () => {
  expect(() => unzlibInto(deflateSync(new Uint8Array(1e7)), new Uint8Array(10))).toThrow(
    'longer than declared',
  );
  const stored = deflateSync(ascii('some data'), { level: 0 });
  stored[9] ^= 1;
  expect(() => unzlibInto(stored, new Uint8Array(9))).toThrow('checksum');
});
