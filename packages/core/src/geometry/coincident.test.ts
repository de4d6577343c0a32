import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCoincidentPoints } from './coincident.js';

test('matches a search through all earlier points', () => {
  const coordinate = fc.integer({ min: -12, max: 12 }).map((n) => n / 4);
  const cloud = fc.array(fc.tuple(coordinate, coordinate, fc.constantFrom(0, -0, 0.25)), {
    maxLength: 150,
    size: 'max',
  });
  fc.assert(
    fc.property(cloud, fc.constantFrom(0, 1e-20, 0.3, 0.6), (points, tolerance) => {
      const wanted = [];
      points.forEach((p, v) => {
        const near = (q, u) =>
          u === v || (wanted[u] === u && Math.hypot(...q.map((x, i) => x - p[i])) <= tolerance);
        wanted.push(points.findIndex(near));
      });
      expect([...findCoincidentPoints(Float64Array.from(points.flat()), tolerance)]).toEqual(
        wanted,
      );
    }),
    { seed: 5 },
  );
});
