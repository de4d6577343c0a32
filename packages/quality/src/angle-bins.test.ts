import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AngleBins, angleKey } from './angle-bins.js';

test('an angle falls in its bin, and one on an edge in the bin above', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 5000 }),
      fc.nat(),
      fc.constantFrom(0, 0.01, 0.5, 0.99),
      (count, pick, share) => {
        const bin = pick % count;
        const angle = (Math.PI * (bin + share)) / count;
        expect(new AngleBins(count).binOf(angleKey(3 * Math.sin(angle), 3 * Math.cos(angle)))).toBe(
          bin,
        );
      },
    ),
    { seed: 3, numRuns: 300 },
  );
  expect(new AngleBins(18).binOf(angleKey(0, -1))).toBe(17);
});
