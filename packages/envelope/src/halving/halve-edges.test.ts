import { validate } from '@tetkit/core';
import { roughBall, skinOf, withMaterials } from '@tetkit/core/fixtures';
import { boxTriangles, signedVolume, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meshSoup } from '../mesh-soup.js';
import { halveEdges } from './halve-edges.js';

test('halving gives a valid mesh of the same shape, with its materials, patches and curves', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const ball = withMaterials(roughBall(3, seed), (x) => (x < 0 ? 1 : 2));
      const { triangles } = skinOf(ball);
      const patches = new Int32Array(triangles.length / 3).map((_, t) => t);
      const curves = { lines: ball.tets.slice(0, 2), labels: Int32Array.of(5) };
      const mesh = halveEdges({ ...ball, boundary: { triangles, patches }, curves }, {});
      const { faults, volume } = validate(mesh);
      expect(faults).toEqual([]);
      expect(volume).toBeCloseTo(validate(ball).volume, 12);
      expect(signedVolume({ ...mesh, ...mesh.boundary })).toBeCloseTo(volume, 12);
      expect([...mesh.materials]).toEqual([...ball.materials].flatMap((own) => Array(8).fill(own)));
      expect(mesh.boundary.patches.at(-1)).toBe(patches.at(-1));
      expect([mesh.curves.lines[0], mesh.curves.lines[3]]).toEqual([...curves.lines]);
    }),
    { seed: 20, numRuns: 5 },
  );
});

test('a mesh of over half a million tets is made by halving, and has the size that was asked for', () => {
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const mesh = meshSoup(toSoup(boxTriangles()), { size: 0.0275, onProgress });
  expect(stages).toContain('subdividing');
  expect(mesh.size).toBe(0.0275);
  const regularTets = (6 * Math.SQRT2) / 0.0275 ** 3;
  expect(mesh.tets.length / 4 / regularTets).toBeCloseTo(1.2, 0.5);
});
