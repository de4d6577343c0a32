import { streamPieces } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import { fromLabels, fromProbabilities } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, expectPiecesOf } from '@tetkit/core/fixtures';
import { IDENTITY, imageOf, nestedBalls, OBLIQUE } from '@tetkit/fields/fixtures';
import { cleave, planCleaving } from '../dist/index.js';

test('any number of pieces are the whole mesh, with its materials and patches, even in noise', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 2, max: 7 }),
      fc.constantFrom(0, 20),
      fc.nat(2),
      fc.boolean(),
      (seed, count, noise, long, oblique) => {
        const random = seededRandom(seed);
        const shape = [7, 6, 5].with(long, 40);
        const images = Array.from({ length: 5 }, () => shape.map((side) => side * random())).map(
          (site) =>
            imageOf(
              shape,
              (...p) => noise * random() - Math.hypot(...p.map((x, k) => x - site[k])),
              oblique ? OBLIQUE : IDENTITY,
            ),
        );
        const indicators = fromProbabilities(images);
        expectPiecesOf(cleave(indicators, { size: 1.2, mend: false }), [
          ...streamPieces(planCleaving(indicators, { size: 1.2 }), count),
        ]);
      },
    ),
    { seed: 12, numRuns: 12, endOnFailure: true },
  );
});

test('pieces of a label map have the corrected volumes of the whole', () => {
  const indicators = fromLabels(nestedBalls(OBLIQUE));
  const wholes = [true, false].map((keepVolumes) => {
    const options = { size: 2.5, keepVolumes, mend: false };
    const whole = cleave(indicators, options);
    expectPiecesOf(
      whole,
      [0, 1, 2].map((index) => planCleaving(indicators, options).piece(index, 3)),
    );
    return cellsOf(whole);
  });
  expect(wholes[0]).not.toEqual(wholes[1]);
});

test('pieces close the pinches of thin labels, and fit small ones, as the whole does', () => {
  const random = seededRandom(3);
  const labelAt = (i, j, k) => {
    if (Math.hypot(i - 30, j - 4, k - 4) < 1.8) return 2;
    return Number(random() < 0.4);
  };
  const indicators = fromLabels(imageOf([50, 8, 8], labelAt, OBLIQUE));
  const options = { size: 1.7, mend: false };
  expectPiecesOf(cleave(indicators, options), [
    ...streamPieces(planCleaving(indicators, options), 4),
  ]);
});

test('a tiny image leaves pieces empty, and grading is refused', () => {
  const indicators = fromLabels(imageOf([2, 2, 2], () => 1));
  expectPiecesOf(cleave(indicators), [...streamPieces(planCleaving(indicators), 3)]);
  expect(() => planCleaving(indicators, { graded: true })).toThrow('needs the whole');
});
