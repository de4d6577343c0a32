import { validate } from '@tetkit/core';
import { distanceBetween, findEdges, nextSide } from '@tetkit/core/internal';
import { capsule, halfSpace, sphere, toFunction, torus, union } from '@tetkit/fields';
import { expect, test } from 'vitest';
import { qualityReport } from '@tetkit/quality';
import { centroidOf, skinOf } from '@tetkit/core/fixtures';
import { COMPRESSIONS, meshLevelSet, trimSurface } from '../dist/index.js';

const knobbed = union(sphere(1), capsule(0.17, [0, 0, 0], [1.7, 0.2, 0]));
const edgesOf = ({ triangles }) =>
  Array.from(triangles, (v, side) => [v, triangles[nextSide(side)]]);

test.each([
  ...COMPRESSIONS.map((compression) => ['a torus', compression, torus(1, 0.4)]),
  ['a ball with a rod', 'optimise', knobbed],
])('%s by %s has sound tets, on the surface', (_, compression, field) => {
  const mesh = meshLevelSet(field, { size: 0.3, compression });
  const skin = skinOf(mesh);
  const outer = new Set(skin.triangles);
  const edges = new Set(edgesOf(skin).map(String));
  const { dihedral, aspectRatio } = qualityReport(mesh).measures;
  const [min, max] = compression === 'optimise' ? [16, 150] : [13, 156];
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  expect([
    dihedral.min > min,
    dihedral.max < max,
    compression !== 'optimise' || aspectRatio.max < 6,
  ]).toEqual([true, true, true]);
  const spans = (v, h, k) =>
    outer.has(v) && outer.has(mesh.tets[h ^ k]) && !edges.has(`${v},${mesh.tets[h ^ k]}`);
  expect(
    mesh.tets.some(
      (v, h) =>
        [1, 2, 3].some((k) => spans(v, h, k)) ||
        [0, 1, 2, 3].every((k) => outer.has(mesh.tets[h ^ k])),
    ),
  ).toBe(false);
  const distance = toFunction(field);
  expect(
    Math.max(...[...outer].map((v) => Math.abs(distance(...centroidOf(mesh, [v]))))),
  ).toBeLessThan(0.05);
  if (field !== knobbed) return;
  const meanEdge = (holds) =>
    edgesOf(skin)
      .filter(([v]) => holds(mesh.points[3 * v]))
      .reduce((sum, [a, b], _, all) => sum + distanceBetween(mesh.points, a, b) / all.length, 0);
  expect(meanEdge((x) => x < 0) / meanEdge((x) => x > 1.2)).toBeGreaterThan(2);
});

test('a trimmed ball has one rim, on the cut, and stays on the ball', () => {
  const { points, triangles } = trimSurface(
    skinOf(meshLevelSet(sphere(1), { size: 0.25 })),
    halfSpace([0, 0, -0.3], [0, 0, 1]),
  );
  const { edgeOf, starts } = findEdges(triangles);
  expect(points.length / 3 - (starts.length - 1) + triangles.length / 3).toBe(1);
  triangles.forEach((v, side) => {
    expect(Math.hypot(...points.subarray(3 * v, 3 * v + 3))).toBeCloseTo(1, 1);
    if (starts[edgeOf[side] + 1] - starts[edgeOf[side]] === 1) {
      expect(points[3 * v + 2]).toBeCloseTo(-0.3, 1);
    }
  });
});

test('a size that would pass the limit is refused before refining, with one that fits', () => {
  const stages = new Set();
  const options = { levels: 0, maxTets: 40_000, onProgress: ({ stage }) => stages.add(stage) };
  let advised;
  try {
    meshLevelSet(sphere(1), { ...options, size: 0.06 });
  } catch ({ message }) {
    advised = Number(/use size (\S+)/.exec(message)[1]);
  }
  expect(stages).not.toContain('refining');
  expect(advised).toBeGreaterThan(0.06);
  expect(validate(meshLevelSet(sphere(1), { ...options, size: advised })).faults).toEqual([]);
});
