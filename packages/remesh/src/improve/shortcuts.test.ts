import { mapPoints, roughBall, roughCube, skinOf } from '@tetkit/core/fixtures';
import { Editor, openMesh, TetShape } from '@tetkit/editing';
import { qualityReport } from '@tetkit/quality';
import { buildBvh, intersectSegment } from '@tetkit/surface';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crossingEdges } from '../crossing-edges.js';
import { extremesOf } from './extremes.js';

test('the extremes that the worst tets give are those of the whole mesh', () => {
  const shares = fc.constantFrom(0, 0.1, 0.3, 0.6);
  fc.assert(
    fc.property(fc.nat(), shares, fc.constantFrom(1, 30), (seed, share, stretch) => {
      const mesh = mapPoints(roughCube(3, seed, share), (x, y, z) => [x, y, stretch * z]);
      const open = openMesh(mesh, { fixedBoundary: true });
      const { notPositive, measures } = qualityReport(open.input, { measures: ['dihedral'] });
      expect(extremesOf(new Editor({ ...open, metric: new TetShape() }))).toEqual({
        inverted: notPositive,
        dihedral: [measures.dihedral.min, measures.dihedral.max],
      });
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('walking a hierarchy against itself finds the crossings that a search for each edge does', () => {
  const ball = skinOf(roughBall(4, 1));
  const other = mapPoints(skinOf(roughBall(3, 2)), (x, y, z) => [x + 0.31, z + 0.17, 0.23 - y]);
  const points = Float64Array.from([...ball.points, ...other.points]);
  const offset = ball.points.length / 3;
  const triangles = Int32Array.from([...ball.triangles, ...other.triangles.map((v) => v + offset)]);
  const bvh = buildBvh({ points, triangles });

  const expected = [];
  triangles.forEach((a, side) => {
    const b = triangles[side % 3 === 2 ? side - 2 : side + 1];
    if (a > b) return;
    const hits = intersectSegment(bvh, points.subarray(3 * a), points.subarray(3 * b));
    for (const face of hits.triangles.slice(0, hits.count)) {
      if (a < offset !== triangles[3 * face] < offset) expected.push(`${a} ${b}`);
    }
  });
  const { data, length } = crossingEdges({ points, triangles }, bvh, 1e-9);
  const found = Array.from({ length: length / 2 }, (_, n) => `${data[2 * n]} ${data[2 * n + 1]}`);
  expect(expected.length).toBeGreaterThan(20);
  expect(found.sort()).toEqual(expected.sort());
});
