import { boundaryFaces, streamPieces } from '@tetkit/core';
import { capsule, formula, sphere, union } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectPiecesOf } from '@tetkit/core/fixtures';
import { planStuffing, stuff } from '@tetkit/stuffing';
import { noiseFields, smoothFields, zeroFields } from './fields.fixture.js';

test('any number of pieces are the whole mesh, on smooth fields, noise and zeros', () => {
  fc.assert(
    fc.property(
      fc.oneof(smoothFields, noiseFields, zeroFields),
      fc.integer({ min: 1, max: 9 }),
      fc.constantFrom(
        'min-dihedral',
        'min-dihedral-ordered',
        'max-exposed-ordered',
        'double-min-dihedral',
      ),
      fc.boolean(),
      fc.nat(2),
      (field, count, preset, boundary, long) => {
        const bounds = [0, 1, 2, 0, 1, 2].map(
          (axis, k) => (k < 3 ? -1 : 1) * (axis === long ? 2.6 : 0.35),
        );
        const options = { size: 0.1, bounds, preset };
        const whole = stuff(field, options);
        if (boundary) whole.boundary = { triangles: boundaryFaces(whole).faces.cells };
        expectPiecesOf(whole, [
          ...streamPieces(planStuffing(field, { ...options, boundary }), count),
        ]);
      },
    ),
    { seed: 12, numRuns: 30, endOnFailure: true },
  );
});

test('no piece has much more than its share, however the shape lies in its box', () => {
  const shape = union(sphere(1), capsule(0.1, [0, 0, 0], [5, 4, 3]));
  const counts = Array.from(
    streamPieces(planStuffing(shape, { size: 0.02 }), 7),
    ({ tets }) => tets.length / 4,
  );
  const total = stuff(shape, { size: 0.02 }).tets.length / 4;
  expect(counts.reduce((a, b) => a + b)).toBe(total);
  expect(Math.max(...counts) / (total / 7)).toBeLessThan(1.3);
});

test('solid blocks join too, and pieces beyond the work are empty', () => {
  const options = { size: 0.07 };
  const pieces = [...streamPieces(planStuffing(sphere(1.3), options), 300)];
  expect(pieces.some(({ tets }) => tets.length === 0)).toBe(true);
  expectPiecesOf(stuff(sphere(1.3), options), pieces);
});

test('one piece of a trillion tets is made without the rest', () => {
  const plan = planStuffing(sphere(1), { size: 3e-4 });
  const tets = plan.piece(plan.count >> 1, plan.count).tets.length / 4;
  expect(plan.count).toBeGreaterThan(5e5);
  expect(tets).toBeGreaterThan(5e5);
  expect(tets).toBeLessThan(4e6);
});

test('what needs the whole is refused', () => {
  for (const options of [
    { graded: true },
    { bothSides: true },
    { seeds: [[0, 0, 0]] },
    { quadrupleZero: 'refine' },
  ]) {
    expect(() => planStuffing(sphere(1), { size: 0.2, ...options })).toThrow('needs the whole');
  }
  expect(() => planStuffing(sphere(1), { size: 0.2 }).piece(2, 2)).toThrow('no piece 2 of 2');
  expect(() => planStuffing(formula('1'), { size: 0.2, bounds: [0, 0, 0, 1, 1, 1] })).toThrow(
    'inside',
  );
});
