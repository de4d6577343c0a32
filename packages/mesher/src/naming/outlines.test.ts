import { expect, test } from 'vitest';
import { inspectMesh } from '../index.js';

test('the outline of a hole is its rim, and is given only when asked for', () => {
  const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
  const withoutFloor = { points, triangles: Int32Array.of(0, 1, 3, 1, 2, 3, 2, 0, 3) };
  expect(inspectMesh(withoutFloor).defects[0]).not.toHaveProperty('outline');
  const [{ code, outline }] = inspectMesh(withoutFloor, { outlines: true }).defects;
  const edges = [0, 6, 12].map((at) => outline.subarray(at, at + 6).join(''));
  expect([code, outline.length, edges.sort()]).toEqual([
    'hole',
    18,
    ['000100', '010000', '100010'],
  ]);
});
