import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requireMemory, requireTets, sizeWithin, suggestSize, tooManyTets } from './limits.js';

test('a suggested size is never less than the size that would do', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-9, max: 1e9, noNaN: true }), (size) => {
      expect(suggestSize(size)).toBeGreaterThanOrEqual(size);
      expect(suggestSize(size)).toBeLessThan(1.11 * size);
    }),
    { seed: 1 },
  );
});

test('the search stops at a size that fits, or at the largest', () => {
  expect(sizeWithin(1000, (size) => size ** -3, 0.5, 10)).toBe(0.5);
  expect(sizeWithin(1000, (size) => size ** -3, 0.01, 10)).toBeCloseTo(0.1025, 2);
  expect(sizeWithin(1000, () => 2000, 0.01, 10)).toBeCloseTo(10, 0);
});

test('a refusal names the limit and a size that would do', () => {
  expect(() => requireTets(1000, 1000, 0.1)).not.toThrow();
  expect(() => requireTets(8000, 1000, 0.1)).toThrow(
    'size 0.1 needs about 8,000 tets, over the limit of 1,000; use size 0.23 or more, or raise the tet limit',
  );
  expect(() => requireMemory(2 ** 32, 2 ** 30, 0.1, 2)).toThrow(/4 GiB.*1 GiB; use size 0.25 /);
  expect(tooManyTets({ maxTets: 1000, enough: 2, diagonal: 50, isUncertain: true })).toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringMatching(/^the size may need more than .* use size 2.1 \(4.2%\) or more/),
  });
});
