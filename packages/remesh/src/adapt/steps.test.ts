import { mapPoints, roughCube } from '@tetkit/core/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, layerTensor, lengthIn, placeOf, sampled } from './adapt.fixture.js';
import { errorMetric } from './error-metric.js';
import { limitMetricGradient } from './gradation.js';
import { recoverHessian } from './hessian.js';
import { intersectMetrics } from './intersect.js';

const SEEDED = { seed: 1, numRuns: 10 };
const entry = fc.integer({ min: -9, max: 9 });
const direction = fc
  .tuple(entry, entry, fc.integer({ min: 1, max: 9 }))
  .map((v) => v.map((x) => x / Math.hypot(...v)));
const rowOf = ({ values }, v) => [...values.subarray(6 * v, 6 * v + 6)];

test('the Hessian of a quadratic is exact at every point of a stretched mesh', () => {
  const mesh = mapPoints(roughCube(3, 1), (x, y, z) => [x + 5, y, 0.01 * z + x]);
  const property = fc.property(fc.array(entry, { minLength: 6, maxLength: 6 }), (h) => {
    const [xx, xy, yy, xz, yz, zz] = h;
    const u = (x, y, z) =>
      (xx * x * x + yy * y * y + zz * z * z) / 2 + xy * x * y + xz * x * z + yz * y * z + 3 * y;
    const { values } = recoverHessian(mesh, sampled(mesh, u));
    expect(Math.max(...values.map((value, at) => Math.abs(value - h[at % 6])))).toBeLessThan(0.01);
  });
  fc.assert(property, SEEDED);
});

test('an intersection is as fine as both metrics, and no finer where they share axes', () => {
  const mesh = roughCube(1, 0, 0);
  const both = (first, second) =>
    rowOf(
      intersectMetrics(
        mesh,
        () => first,
        () => second,
      ),
      0,
    );
  const property = fc.property(direction, direction, direction, (p, q, e) => {
    const tensors = [layerTensor(p, 0.01, 1), layerTensor(q, 0.1, 0.5)];
    const longer = Math.max(...tensors.map((tensor) => lengthIn(tensor, e)));
    expect(lengthIn(both(...tensors), e) / longer).toBeGreaterThan(1 - 1e-9);
    const shared = both(tensors[0], layerTensor(p, 0.1, 0.5));
    expect(lengthIn(shared, e)).toBeCloseTo(lengthIn(layerTensor(p, 0.01, 0.5), e), 6);
  });
  fc.assert(property, SEEDED);
});

test('limiting the gradient lets a size grow linearly from a fine place', () => {
  const mesh = roughCube(4, 0, 0);
  const metric = limitMetricGradient(mesh, (x) => (x === 0 ? 0.01 : 5), 0.3);
  for (let v = 0; 3 * v < mesh.points.length; v++) {
    expect(rowOf(metric, v)[5] ** -0.5 / (0.01 + 0.3 * placeOf(mesh, v)[0])).toBeCloseTo(1, 1);
  }
});

test('the metric of an error follows the Hessian, the count and the bounds', () => {
  const mesh = roughCube(3, 1);
  const axis = [2 / 7, 3 / 7, 6 / 7];
  const across = [3 / 13 ** 0.5, -2 / 13 ** 0.5, 0];
  const saddle = sampled(mesh, (...p) => dot(p, p) - 101 * dot(p, axis) ** 2);
  const sizes = (field, options) => {
    const tensor = rowOf(errorMetric(mesh, field, { tets: 100_000, ...options }), 7);
    return [axis, across].map((e) => 1 / lengthIn(tensor, e));
  };
  const [short, long] = sizes(saddle);
  expect(long / short).toBeCloseTo(10, 3);
  expect(short * long * long * 10_000).toBeCloseTo(1, 1);
  const stretch = (...args) => sizes(...args).reduce((first, second) => second / first);
  expect(stretch(saddle, { maxStretch: 4 })).toBeCloseTo(4, 6);
  expect(stretch(saddle, { isotropic: true })).toBeCloseTo(1, 6);
  expect(sizes(saddle, { maxSize: 0.06 })[1]).toBeCloseTo(0.06, 6);
  expect(sizes(saddle, { minSize: 0.03 })[0]).toBeCloseTo(0.03, 6);
  // A linear field has no error, and its rounding must not pass for one.
  expect(stretch(sampled(mesh, (...p) => 100 + dot(p, axis)))).toBeCloseTo(1, 6);
});
