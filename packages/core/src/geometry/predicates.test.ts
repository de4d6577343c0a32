import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inSphere, orient } from '../index.js';

test('orient has the sign of the exact determinant on nearly coplanar points', () => {
  const vector = fc.array(fc.integer({ min: -(2 ** 30), max: 2 ** 30 }), {
    minLength: 3,
    maxLength: 3,
  });
  fc.assert(
    fc.property(vector, vector, vector, fc.integer({ min: -1, max: 1 }), (a, u, near, nudge) => {
      const v = u.map((x, i) => 2 * x + (near[i] % 3));
      const w = u.map((x, i) => 5 * x - 3 * v[i] + (i === 0 ? nudge : 0));
      const points = Float64Array.from(
        [[0, 0, 0], u, v, w].flatMap((p) => p.map((x, i) => x + a[i])),
      );
      const [p, q, r] = [u, v, w].map((row) => row.map(BigInt));
      const exact = [0, 1, 2].reduce(
        (sum, i) =>
          sum + p[i] * (q[(i + 1) % 3] * r[(i + 2) % 3] - q[(i + 2) % 3] * r[(i + 1) % 3]),
        0n,
      );
      expect(Math.sign(orient(points, 0, 1, 2, 3))).toBe(Math.sign(Number(exact)));
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test('inSphere is positive inside, zero on and negative outside the sphere', () => {
  const withFifth = (z) => Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, z);
  const signs = [1 - 2 ** -53, 1, 1 + 2 ** -52].map((z) =>
    Math.sign(inSphere(withFifth(z), 0, 1, 2, 3, 4)),
  );
  expect(signs).toEqual([1, 0, -1]);
});
