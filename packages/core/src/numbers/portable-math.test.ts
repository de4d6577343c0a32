import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as portable from './portable-math.js';

const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((n) => low + ((high - low) * n) / 2 ** 30);
const anySize = between(-320, 308).map((power) => 10 ** power);

test.each([
  ['sin', [between(-1e4, 1e4)], 1e-15],
  ['cos', [between(-1e4, 1e4)], 1e-15],
  ['exp', [between(-700, 700)], 1e-15],
  ['log', [fc.oneof(anySize, between(0.5, 2))], 1e-15],
  ['cbrt', [anySize], 1e-15],
  ['atan2', [between(-3, 3), between(-3, 3)], 1e-15],
  ['pow', [between(0.01, 50), fc.oneof(between(-9, 9), fc.integer({ min: -9, max: 9 }))], 2e-14],
])('%s agrees with the engine', (name, inputs, tolerance) => {
  fc.assert(
    fc.property(fc.tuple(...inputs), (values) => {
      const wanted = Math[name](...values);
      return Math.abs(portable[name](...values) - wanted) <= tolerance * Math.abs(wanted);
    }),
    { seed: 4, numRuns: 5000 },
  );
});

test('special values', () => {
  const { sin, exp, log, pow, atan2, cbrt } = portable;
  expect([sin(0), exp(0), log(1), log(0), exp(800), exp(-800)]).toEqual([
    0,
    1,
    0,
    -Infinity,
    Infinity,
    0,
  ]);
  expect([pow(-2, 3), pow(0, 2.5), pow(-1, 101), atan2(0, -1), cbrt(-8)]).toEqual([
    -8,
    0,
    -1,
    Math.PI,
    -2,
  ]);
  expect([log(-1), pow(-1, 0.3), sin(Infinity), exp(NaN), atan2(NaN, 1)]).toEqual(
    Array(5).fill(NaN),
  );
});
