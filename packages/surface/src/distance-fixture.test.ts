import { expect, test } from 'vitest';
import { distanceToTriangle, farthestDistance } from './distance.fixture.js';
import { boxTriangles, toSoup } from './shapes.fixture.js';

test.each([
  ['its face', [1, 1, -2], 2],
  ['a side', [2, -3, 4], 5],
  ['its long side', [3, 3, 0], Math.SQRT2],
  ['a corner', [7, -4, 0], 5],
])('the brute-force distance to a triangle is right by %s', (_, point, distance) => {
  expect(distanceToTriangle(point, [0, 0, 0], [4, 0, 0], [0, 4, 0])).toBeCloseTo(distance, 12);
});

test('the brute-force distance takes a flat triangle as its sides', () => {
  expect(distanceToTriangle([1, 3, 4], [0, 0, 0], [2, 0, 0], [2, 0, 0])).toBeCloseTo(5, 12);
});

test('the brute-force distance between surfaces goes one way, and sees inside faces', () => {
  const cube = toSoup(boxTriangles());
  const lidless = toSoup(boxTriangles().slice(0, -2));
  expect(farthestDistance(lidless, cube)).toBeCloseTo(0, 12);
  expect(farthestDistance(cube, lidless)).toBeCloseTo(0.5, 12);
});
