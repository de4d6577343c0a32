import { expect, test } from 'vitest';
import { FeatureStrength, findFeatures, weld } from '../index.js';
import { ballTriangles, boxTriangles, toSoup } from '../shapes.fixture.js';

const box = weld(toSoup(boxTriangles([-1, -1, -1], [1, 1, 1], 3))).surface;
const ball = weld(toSoup(ballTriangles(6))).surface;

test('a box has twelve creases and eight corners, and a border of patches is hard', () => {
  const options = { angle: 40, minLength: 0.1 };
  const { strengths, corners } = findFeatures(box, options);
  expect([strengths.length, corners.filter(Boolean).length]).toEqual([12 * 3, 8]);
  const patches = new Int32Array(box.triangles.length / 3).fill(1, 0, 18);
  expect(
    findFeatures({ ...box, patches }, options).strengths.filter(
      (strength) => strength === FeatureStrength.hard,
    ),
  ).toHaveLength(4 * 3);
  expect(findFeatures(ball, options).creases).toHaveLength(0);
});
