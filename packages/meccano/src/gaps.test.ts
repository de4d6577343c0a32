import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { measureFit } from './gaps.js';

test('a gap that no vertex shows is found and measured, in either direction', () => {
  // The triangle's corners are on the box, and its middle is 1/3 inside.
  const box = toSoup(boxTriangles([0, 0, 0], [1, 1, 1]));
  const spanned = toSoup([
    ...boxTriangles([0, 0, 0], [1, 1, 1]),
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  ]);
  for (const [boundary, surface] of [
    [box, spanned],
    [spanned, box],
  ]) {
    const { gap, astray } = measureFit(boundary, { surface, epsilon: 0.3 });
    expect(gap.distance).toBeCloseTo(1 / 3, 2);
    expect(astray).toHaveLength(3);
    expect(measureFit(boundary, { surface, epsilon: 0.34 })).toEqual({ astray: [] });
  }
});
