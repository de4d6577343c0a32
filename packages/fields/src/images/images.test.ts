import { seededRandom } from '@tetkit/core/internal';
import { expect, test } from 'vitest';
import { toFunction } from '../sampling/create-sampler.js';
import { distanceTransform } from './distance-transform.js';
import { limitGradient, localFeatureSize } from './feature-size.js';
import { fromImage } from './from-image.js';
import { imageOf, nestedBalls, OBLIQUE } from './images.fixture.js';
import { IndicatorSampler } from './indicator-sampler.js';
import { fromLabels, fromProbabilities } from './indicators.js';

const indicesOf = (v, [nx, ny]) => [v % nx, Math.floor(v / nx) % ny, Math.floor(v / (nx * ny))];

test('every voxel keeps its label at its centre, in noise too', () => {
  const random = seededRandom(1);
  for (const image of [nestedBalls(), imageOf([7, 5, 6], () => Math.floor(5 * random()) - 1)]) {
    const indicators = fromLabels(image);
    const sampler = new IndicatorSampler(indicators);
    expect(
      image.values.map(
        (_, v) => indicators.labels[sampler.load(Float64Array.from(indicesOf(v, image.shape)))],
      ),
    ).toEqual(image.values.map((label) => label + 0));
  }
});

test('a ball of voxels becomes round, and a hundred labels cost a few values a voxel', () => {
  const sampler = new IndicatorSampler(fromLabels(nestedBalls()));
  const random = seededRandom(2);
  let near = 0;
  for (let n = 0; n < 500; n++) {
    const direction = Float64Array.of(random() - 0.5, random() - 0.5, random() - 0.5);
    const at = (radius) =>
      sampler.load(direction.map((x) => 11.5 + (radius * x) / Math.hypot(...direction)));
    expect([at(9.9), at(11.1)]).toEqual([2, 0]);
    if (at(10.25) === 2 && at(10.75) === 0) near++;
  }
  expect(near).toBeGreaterThan(400);
  const { values, voxels } = fromLabels(
    imageOf([40, 40, 32], (i, j, k) => (i >> 3) + 5 * (j >> 3) + 25 * (k >> 3)),
  );
  expect(values.length).toBeLessThan(2 * voxels.length);
});

test('probabilities leave the rest to label 0, and other functions fill the box', () => {
  const ramp = (scale) => [
    imageOf([9, 1, 1], (i) => scale * (i < 3 ? 0.9 : 0.1)),
    imageOf([9, 1, 1], (i) => scale * (i > 5 ? 0.8 : 0.05)),
  ];
  expect([...fromProbabilities(ramp(1)).voxels]).toEqual([1, 1, 1, 0, 0, 0, 2, 2, 2]);
  expect([...fromProbabilities(ramp(5)).voxels]).toEqual([1, 1, 1, 1, 1, 1, 2, 2, 2]);
  expect(() => fromProbabilities([ramp(1)[0], nestedBalls()])).toThrow(
    'image 2 is not on the same grid',
  );
  expect(() => fromLabels(ramp(1)[0])).toThrow('whole numbers');
  expect(() => fromLabels({ ...nestedBalls(), affine: Array(12).fill(0) })).toThrow('transform');
});

test('the distance transform is exact', () => {
  const random = seededRandom(3);
  const shape = [9, 7, 8];
  const spacing = [1, 0.5, 2];
  const marked = new Uint8Array(504).map(() => Number(random() < 0.02));
  const { squared, nearest } = distanceTransform(marked, shape, spacing);
  const between = (v, w) =>
    indicesOf(v, shape).reduce(
      (sum, x, k) => sum + (spacing[k] * (x - indicesOf(w, shape)[k])) ** 2,
      0,
    );
  squared.forEach((found, v) =>
    expect([found, between(v, nearest[v])]).toEqual(
      Array(2).fill(
        Math.min(...[...marked.keys()].filter((w) => marked[w]).map((w) => between(v, w))),
      ),
    ),
  );
});

test('the feature size at a slab is half its thickness, and limiting bounds the slope', () => {
  const { values } = localFeatureSize(
    fromLabels(imageOf([40, 4, 4], (i) => Number(i >= 10 && i < 22))),
  );
  expect(Math.abs(values[10] - 6)).toBeLessThanOrEqual(1);
  expect([
    ...limitGradient(
      imageOf([1, 1, 5], (i, j, k) => (k === 1 ? 1 : 4), OBLIQUE),
      1,
    ).values,
  ]).toEqual([2.5, 1, 2.5, 4, 4]);
});

test('a grey image is inside where it is bright, in world coordinates', () => {
  const field = toFunction(
    fromImage(
      imageOf([5, 5, 5], (i, j, k) => 10 * k, OBLIQUE),
      25,
    ),
  );
  expect([33.6, 33.9, 36.1].map((z) => Math.sign(field(12.8, -19.6, z)))).toEqual([1, -1, 1]);
});
