import { orient } from '@tetkit/core';
import { seededRandom, toEditable } from '@tetkit/core/internal';
import { expect, test } from 'vitest';
import { toSoup } from '@tetkit/surface/fixtures';
import { expectBoundaryNear, mapTriangles, meshed, randomBoxes } from '../soups.fixture.js';
import { ExactVertices, HybridShape } from './exact.js';

test('a sliver that has no room for a rounded point is cut exactly', () => {
  // Doubles near 2^52 are whole numbers, and the tet on these has the least volume that whole numbers allow.
  const points = Float64Array.from(
    [0, 0, 0, 3, 4, 5, 1, 1, 0, 0, 0, 1, 8, 0, 3],
    (x) => x + 2 ** 52,
  );
  const mesh = toEditable({
    points,
    tets: orient(points, 0, 1, 2, 3) > 0 ? Int32Array.of(0, 1, 2, 3) : Int32Array.of(1, 0, 2, 3),
  });
  const exact = new ExactVertices();
  expect(Math.abs(orient(points, 0, 1, 2, 3))).toBe(1);
  const shape = new HybridShape(exact, { angles: false });
  const v = mesh.addVertex(...exact.cut(mesh.points, mesh.vertexCount, 0, 1, [2, 3, 4]));
  const sign = Math.sign(orient(points, 0, 1, 2, 3));
  // Both halves are positive exactly, though one is not on the rounded points.
  expect(sign * shape.rate(mesh.points, v, 1, 2, 3)).toBeGreaterThan(0);
  expect(sign * shape.rate(mesh.points, 0, v, 2, 3)).toBeGreaterThan(0);
  expect(
    Math.min(sign * orient(mesh.points, v, 1, 2, 3), sign * orient(mesh.points, 0, v, 2, 3)),
  ).toBeLessThanOrEqual(0);
  expect(exact.round(v, () => false)).toBe(false);
  expect(exact.has(mesh.points, v)).toBe(true);
  mesh.moveVertex(v, 0, 0, 0);
  expect(exact.has(mesh.points, v)).toBe(false);
});

test('boxes far from the origin need exact cuts, and are still rounded to a valid mesh', () => {
  let cuts = 0;
  for (let seed = 0; seed < 8; seed++) {
    const triangles = mapTriangles(randomBoxes(seededRandom(seed), 4), (p) =>
      p.map((x) => x + 3e7),
    );
    const mesh = meshed(triangles, { size: 1, epsilon: 0.03 });
    expectBoundaryNear(mesh, toSoup(triangles));
    cuts += mesh.exactCuts;
  }
  expect(cuts).toBeGreaterThan(0);
});
