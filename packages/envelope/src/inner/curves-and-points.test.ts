import { ballTriangles, boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distance, meshedCoarsely, pointOf } from './inner.fixture.js';

const box = toSoup(boxTriangles());

function polyline(points) {
  const lines = Int32Array.from(points.slice(1).flatMap((_, n) => [n, n + 1]));
  return { points: Float64Array.from(points.flat()), lines };
}

/** The length of the mesh's lines that lie on a segment, after checking that each is an edge of a tet. */
function lengthAlong(mesh, from, to) {
  const { lines } = mesh.curves;
  let length = 0;
  for (let at = 0; at < lines.length; at += 2) {
    const [a, b] = lines.subarray(at, at + 2);
    const hasBoth = (v, n) => v === a && mesh.tets.subarray(n & ~3, (n & ~3) + 4).includes(b);
    expect(mesh.tets.some(hasBoth)).toBe(true);
    const [p, q] = [pointOf(mesh, a), pointOf(mesh, b)];
    const detour = distance(from, p) + distance(p, q) + distance(q, to) - distance(from, to);
    if (detour < 1e-9) length += distance(p, q);
  }
  return length;
}

test('a polyline over a face, an edge and through the solid becomes edges, in its own direction', () => {
  const share = fc.integer({ min: 15, max: 85 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(share, share, share, (x, y, z) => {
      const path = [
        [0.1, y, 1],
        [0.5, x, 1],
        [1, y, 1],
        [1, y, z],
        [x, 0.1, 0.1],
      ];
      const mesh = meshedCoarsely(box, { curves: polyline(path) });
      expect(mesh.warnings).toEqual([]);
      for (const [n, to] of path.slice(1).entries()) {
        expect(lengthAlong(mesh, path[n], to)).toBeCloseTo(distance(path[n], to), 6);
      }
    }),
    { seed: 18, numRuns: 4 },
  );
});

test('a well that starts above the solid is kept within it, with a warning', () => {
  const ends = [
    [0.4, 0.3, 5],
    [0.4, 0.3, 0.25],
  ];
  const mesh = meshedCoarsely(box, { curves: polyline(ends) });
  expect(lengthAlong(mesh, ...ends)).toBeCloseTo(0.75, 6);
  expect(mesh.warnings).toEqual(['curve-dropped']);
});

test('given points become vertices exactly, on a curved surface too, and one outside is told of', () => {
  const triangles = ballTriangles(10);
  const points = [[0.1, 0.2, 0.3], [0, 0, 0], ...[7, 301, 955].map((t) => triangles[t][1])];
  const vertices = [...points, [0.9, 0.9, 0.9]].flat();
  const mesh = meshedCoarsely(toSoup(triangles), { size: 0.6, epsilon: 0.01, vertices });
  expect(Array.from(mesh.pointSets[0].indices, (v) => pointOf(mesh, v))).toEqual(points);
  expect(mesh.warnings).toEqual(['vertices-dropped']);
});
