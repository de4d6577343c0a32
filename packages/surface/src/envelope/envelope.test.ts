import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildBvh } from '../bvh.js';
import { safeTolerances } from '../clearance.js';
import { closestPoint } from '../closest-point.js';
import { ballTriangles, boxTriangles, toSoup } from '../shapes.fixture.js';
import { weld } from '../weld.js';
import { buildEnvelope, SurfaceEnvelope } from './envelope.js';
import { sampleWitnesses } from './witnesses.js';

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

test('each triangle has its own tolerance, and points are projected exactly onto a level face', () => {
  const tolerances = new Float64Array(box.triangles.length / 3).fill(0.01);
  const envelope = new SurfaceEnvelope(box, tolerances.fill(0.2, 0, 18));
  const beside = (x) => Float64Array.of(x, 0, 0, x, 0.5, 0, x, 0, 0.5);
  expect(envelope.reach).toBe(0.2);
  expect([-1.1, 1.1].map((x) => envelope.contains(beside(x), 0, 1, 2))).toEqual([true, false]);

  const point = Float64Array.of(-1.3, 0.1, 0.2);
  expect([envelope.nearest(point, 0.2), envelope.project(point, 0.2)]).toEqual([-1, false]);
  expect(tolerances[envelope.nearest(point)]).toBe(0.2);
  expect(envelope.project(point)).toBe(true);
  expect([...point]).toEqual([-1, expect.closeTo(0.1, 14), expect.closeTo(0.2, 14)]);
});

test.each([-1, NaN, new Float64Array(2)])('refuses bad tolerance %#', (tolerance) => {
  expect(() => new SurfaceEnvelope(box, tolerance)).toThrow(
    expect.objectContaining({ code: 'bad-option' }),
  );
});

test('the faces of a thin plate may stray by less than half its thickness', () => {
  const plate = weld(toSoup(boxTriangles([0, 0, 0], [1, 1, 0.01]))).surface;
  const least = (floor, behindToo) =>
    Math.min(...safeTolerances(plate, buildBvh(plate), 0.1, () => floor, behindToo));
  expect(least(0, true)).toBeCloseTo(0.004, 12);
  expect([least(0.05, true), least(0, false)]).toEqual([0.05, 0.1]);
});

test('the witnesses of a box are its vertices and points along its twelve edges', () => {
  const { surface } = weld(toSoup(boxTriangles()));
  expect(sampleWitnesses(surface, 0.25)).toHaveLength(3 * (8 + 12 * 3));
});
