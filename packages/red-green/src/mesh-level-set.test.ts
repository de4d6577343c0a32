import { validate } from '@tetkit/core';
import { distanceBetween, findEdges, nextSide } from '@tetkit/core/internal';
import { capsule, halfSpace, sphere, toFunction, torus, union } from '@tetkit/fields';
import { expect, test } from 'vitest';
import { qualityReport } from '@tetkit/quality';
import { centroidOf, skinOf } from '@tetkit/core/fixtures';
import { COMPRESSIONS, meshLevelSet, trimSurface } from '../dist/index.js';

const edgesOf = ({ triangles }) =>
  Array.from(triangles, (v, side) => [v, triangles[nextSide(side)]]);

/** Checks that no tet and no inner edge has all its vertices on the boundary. */
function expectNothingSpans({ tets }, skin) {
  const outer = new Set(skin.triangles);
  const outerEdges = new Set(edgesOf(skin).map(String));
  const spanning = [];
  for (let at = 0; at < tets.length; at += 4) {
    const onSkin = [...tets.subarray(at, at + 4)].filter((v) => outer.has(v));
    if (onSkin.length === 4) spanning.push(onSkin);
    const edges = onSkin.flatMap((a) => onSkin.map((b) => [a, b]));
    spanning.push(...edges.filter(([a, b]) => a !== b && !outerEdges.has(`${a},${b}`)));
  }
  expect(spanning).toEqual([]);
}

/** Meshes a shape, and checks that the tets are sound and their boundary is on its surface. */
function meshSoundly(field, compression) {
  const mesh = meshLevelSet(field, { size: 0.3, compression });
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);

  const { dihedral, aspectRatio } = qualityReport(mesh).measures;
  const [min, max] = compression === 'optimise' ? [16, 150] : [13, 156];
  expect(dihedral.min).toBeGreaterThan(min);
  expect(dihedral.max).toBeLessThan(max);
  if (compression === 'optimise') expect(aspectRatio.max).toBeLessThan(6);

  const skin = skinOf(mesh);
  expectNothingSpans(mesh, skin);
  const distance = toFunction(field);
  const gaps = [...new Set(skin.triangles)].map((v) =>
    Math.abs(distance(...centroidOf(mesh, [v]))),
  );
  expect(Math.max(...gaps)).toBeLessThan(0.05);
  return mesh;
}

test.each(COMPRESSIONS)('a torus by %s has sound tets, on the surface', (compression) => {
  meshSoundly(torus(1, 0.4), compression);
});

test('a ball with a rod has sound tets, on the surface, and finer ones on the rod', () => {
  const mesh = meshSoundly(union(sphere(1), capsule(0.17, [0, 0, 0], [1.7, 0.2, 0])), 'optimise');
  const edges = edgesOf(skinOf(mesh));
  const meanLengthWhere = (holdsForX) => {
    const chosen = edges.filter(([v]) => holdsForX(mesh.points[3 * v]));
    const total = chosen.reduce((sum, [a, b]) => sum + distanceBetween(mesh.points, a, b), 0);
    return total / chosen.length;
  };
  expect(meanLengthWhere((x) => x < 0) / meanLengthWhere((x) => x > 1.2)).toBeGreaterThan(2);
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
