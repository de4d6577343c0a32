import { expect, test } from 'vitest';
import { standardMesh } from './mesh-like.js';
import { standardArguments } from './standard-arguments.js';

const points = Float64Array.of(0, 0, 0, 3, 0, 0, 0, 4, 0, 100, 100, 100);
const triangle = { points, triangles: Int32Array.of(0, 1, 2) };

test('a standard mesh is not copied, and any other is left as it was', () => {
  expect(standardMesh(triangle)).toBe(triangle);
  const given = Object.freeze({ points, triangles: [0, 1, 2] });
  expect(standardMesh(given)).toEqual(triangle);
  expect(standardMesh(given).points).toBe(points);
});

test.each([1.5, NaN, 2 ** 32 + 1])('the index %d is refused, and not rounded', (index) => {
  expect(() => standardMesh({ points, triangles: [0, index, 2] })).toThrow(
    `triangles[1] cannot be ${index}`,
  );
});

test('a share is of the points that cells use, and must give a length', () => {
  const [, options] = standardArguments(triangle, { size: '10%', epsilon: 2, name: '1%' });
  expect(options).toEqual({ size: 0.5, epsilon: 2, name: '1%' });
  expect(() => standardArguments(triangle, { size: '-1%' })).toThrow('must be above 0');
  const point = { points, triangles: [0, 0, 0] };
  expect(() => standardArguments(point, { size: '1%' })).toThrow('has no size');
});
