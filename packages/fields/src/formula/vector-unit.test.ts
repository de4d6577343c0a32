import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSampler, formula, toFunction } from '../../dist/index.js';
import { vectorUnit } from '../../dist/formula/vector-unit.js';

const TEXTS = [
  'x+y-z*2/y',
  'sin(x)',
  'cos(3*y)+exp(z)',
  'min(x,y)',
  '1/max(abs(x),z)',
  'sqrt(x^2+y)',
  '7',
  'if(x<y and y<=z or x==z, sqrt(x), y) + (not x) + 2*(sqrt(z)!=1)',
];

test('many points by SIMD give the same bits as one at a time, for formulas that take turns', () => {
  expect(vectorUnit()).toBeDefined();
  const pairs = TEXTS.map((text) => [createSampler(formula(text)), toFunction(formula(text))]);
  const numbers = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.noBias(fc.integer()).map((n) => n / 3e7),
    fc.double({ min: -1e6, max: 1e6, noNaN: true }),
  );
  fc.assert(
    fc.property(
      fc.array(numbers, { minLength: 48, maxLength: 900, size: 'max' }),
      fc.constantFrom(1, 5e6),
      (list, last) => {
        const points = Float64Array.from(list).with(0, last);
        const count = Math.floor(points.length / 3);
        for (const [sampler, single] of pairs) {
          const values = new Float64Array(count);
          sampler.values(points, count, values);
          expect([...values]).toEqual(
            Array.from(values, (_, n) => single(...points.subarray(3 * n, 3 * n + 3))),
          );
        }
      },
    ),
    { seed: 5, numRuns: 40 },
  );
});
