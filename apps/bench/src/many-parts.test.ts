import { ballTriangles, boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { manyParts } from './many-parts.js';

test('a model of many parts repeats with its seed, and has about 470 triangles a part', () => {
  const surfaces = [toSoup(boxTriangles()), toSoup(ballTriangles(12))];
  const model = manyParts(surfaces, 100);
  // Each part is a topological sphere, with V - F/2 = 2.
  expect(model.points.length / 3 - model.triangles.length / 6).toBe(200);
  expect(Math.abs(model.triangles.length / 3 / 47_000 - 1)).toBeLessThan(0.1);
  expect(manyParts(surfaces, 5)).toEqual(manyParts(surfaces, 5));
  expect(manyParts(surfaces, 5, 2)).not.toEqual(manyParts(surfaces, 5));
});
