import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildBvh } from '../bvh.js';
import { closestPoint } from '../closest-point.js';
import { FeatureStrength, findFeatures } from '../features.js';
import { ballTriangles, boxTriangles, toSoup } from '../shapes.fixture.js';
import { weld } from '../weld.js';
import { buildEnvelope } from './envelope.js';

const box = weld(toSoup(boxTriangles([-1, -1, -1], [1, 1, 1], 3))).surface;
const SHAPES = [
  weld(toSoup(ballTriangles(6))).surface,
  box,
  toSoup([...ballTriangles(4), ...boxTriangles([0, 0, 0], [1, 1, 1])]),
];
const unit = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000);
const vector = fc.tuple(unit, unit, unit);
const STEPS = 40;

/** The greatest distance at the points of a fine grid, and how much more there can be between them. */
function sampledDistance(bvh, p) {
  let most = 0;
  for (let i = 0; i <= STEPS; i++) {
    for (let j = 0; i + j <= STEPS; j++) {
      most = Math.max(
        most,
        closestPoint(
          bvh,
          ...[0, 1, 2].map((k) => p[k] + (i * (p[3 + k] - p[k]) + j * (p[6 + k] - p[k])) / STEPS),
        ).distance,
      );
    }
  }
  return [
    most,
    Math.max(
      ...[0, 3, 6].map((at) =>
        Math.hypot(...[0, 1, 2].map((k) => p[at + k] - p[((at + 3) % 9) + k])),
      ),
    ) / STEPS,
  ];
}

test('a yes is never wrong, a triangle well inside gets one, and so do its halves', () => {
  fc.assert(
    fc.property(fc.nat(2), vector, vector, vector, unit, (shape, a, b, c, split) => {
      const bvh = buildBvh(SHAPES[shape]);
      const near = (offset) => [
        ...closestPoint(bvh, ...a.map((x, k) => 1.5 * x + 0.5 * offset[k])).point,
      ];
      const points = Float64Array.from([...near([0, 0, 0]), ...near(b), ...near(c), 0, 0, 0]);
      const [most, between] = sampledDistance(bvh, points);
      for (let k = 0; k < 3; k++) {
        points[9 + k] = points[k] + Math.abs(split) * (points[3 + k] - points[k]);
      }
      if (most > 1e-6) {
        expect(buildEnvelope(SHAPES[shape], 0.999 * most).contains(points, 0, 1, 2)).toBe(false);
      }
      const envelope = buildEnvelope(SHAPES[shape], 1.01 * (most + between) + 1e-6);
      expect([
        envelope.contains(points, 0, 1, 2),
        envelope.contains(points, 0, 3, 2),
        envelope.contains(points, 3, 1, 2),
      ]).toEqual([true, true, true]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a hole that is far smaller than the triangle is seen', () => {
  const sheet = boxTriangles([0, 0, 0], [1, 1, 1], 40).filter((triangle) =>
    triangle.every((p) => p[2] === 0),
  );
  const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0);
  const contains = (triangles) =>
    buildEnvelope(weld(toSoup(triangles)).surface, 1e-3).contains(points, 0, 1, 2);
  expect(contains(sheet)).toBe(true);
  expect(contains(sheet.toSpliced(413, 1))).toBe(false);
});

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
  expect(findFeatures(SHAPES[0], options).creases).toHaveLength(0);
});
