import { expect, test } from 'vitest';
import { sphere, torus } from '../primitives.js';
import { flowByMeanCurvature, principalCurvatures } from './curvature.js';
import { reinitialize } from './fast-marching.js';
import { levelSetAt } from './level-set.js';
import { toLevelSet } from './to-level-set.js';

const near = (value, tolerance) => ({
  asymmetricMatch: (found) => Math.abs(found - value) < tolerance,
});

test('fast marching turns any function into the distance to its zero set', () => {
  const set = toLevelSet((x, y, z) => 50 * (x * x + y * y + z * z - 1), {
    spacing: 0.08,
    bounds: [-1.2, -1.2, -1.2, 1.2, 1.2, 1.2],
  });
  const again = reinitialize({ ...set, values: set.values.map((value) => 7 * value) });
  for (const radius of [0.5, 1, 1.3]) {
    for (const found of [set, again]) {
      expect(levelSetAt(found, 0.6 * radius, 0, 0.8 * radius)).toEqual(
        near(radius - 1, radius === 1 ? 0.01 : 0.04),
      );
    }
  }
});

test('the inner ring of a torus has curvatures of both signs', () => {
  const set = toLevelSet(torus(1, 0.5), { spacing: 0.06 });
  expect(principalCurvatures(set, 0.5, 0, 0)).toEqual([near(2, 0.3), near(-2, 0.3)]);
  expect(principalCurvatures(set, 0, 1.5, 0)).toEqual([near(2, 0.3), near(2 / 3, 0.3)]);
});

test("under the flow a ball's squared radius falls by four times the time", () => {
  expect(
    levelSetAt(flowByMeanCurvature(toLevelSet(sphere(1), { spacing: 0.08 }), 0.02), 0.6, 0, 0.8),
  ).toEqual(near(1 - Math.sqrt(0.92), 0.015));
});
