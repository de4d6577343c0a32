import { validate } from '@tetkit/core';
import { centroidOf, mapPoints, roughCube, skinOf, withMaterials } from '@tetkit/core/fixtures';
import { buildBvh, safeTolerances } from '@tetkit/surface';
import { expect, test } from 'vitest';
import { editorOf } from './edits.fixture.js';
import { closeMesh, openMesh, Star } from './index.js';
import { gapTolerances } from './rules/gap-tolerances.js';

test('sorted tets keep their materials, sets and fields', () => {
  const cube = withMaterials(roughCube(12, 1, 0.1), (x) => (x < 0.5 ? 7 : 9));
  const centres = (mesh) =>
    Array.from(mesh.materials, (_, t) => centroidOf(mesh, mesh.tets.subarray(4 * t, 4 * t + 4)));
  const heights = (mesh) => Float64Array.from(centres(mesh), (centre) => centre[2]);
  const low = (mesh) => [...heights(mesh).entries()].filter(([, z]) => z < 0.3).map(([t]) => t);
  const input = {
    ...cube,
    cellData: [{ name: 'height', components: 1, values: heights(cube) }],
    cellSets: [{ name: 'low', indices: Int32Array.from(low(cube)) }],
  };
  const mesh = closeMesh(openMesh(input, { sortTets: true, fixedBoundary: true }));
  expect(validate(mesh).faults).toEqual([]);
  expect(mesh.tets.subarray(0, 400)).not.toEqual(input.tets.subarray(0, 400));
  expect([...mesh.materials]).toEqual(centres(mesh).map(([x]) => (x < 0.5 ? 7 : 9)));
  expect(mesh.cellData[0].values).toEqual(heights(mesh));
  expect([...mesh.cellSets[0].indices]).toEqual(low(mesh));
});

test('a star of thousands of tets is gathered whole', () => {
  const count = 1500;
  const ring = Array.from({ length: count }, (_, n) => (2 * Math.PI * n) / count);
  const points = [0, 0, 0, 0, 0, 1, ...ring.flatMap((a) => [Math.cos(a), Math.sin(a), 0.5])];
  const tets = ring.flatMap((_, n) => [0, 1, 2 + n, 2 + ((n + 1) % count)]);
  const mesh = { points: Float64Array.from(points), tets: Int32Array.from(tets) };
  const { editor } = editorOf(mesh, { fixedBoundary: true });
  const star = new Star(editor).gather(0).measure();
  expect([star.count, star.walls.length / 4, new Set(star.tets()).size]).toEqual([
    count,
    count,
    2 * count,
  ]);
  expect(editor.mesh.marks.every((mark) => mark === 0)).toBe(true);
});

test('probing only the faces that are turned against others finds every gap', () => {
  // A bar that is bent round until its ends almost meet.
  const skin = skinOf(
    mapPoints(roughCube(8, 0, 0), (x, y, z) => {
      const angle = 2 * Math.PI * 0.999 * y;
      return [(2 + x) * Math.cos(angle), (2 + x) * Math.sin(angle), z];
    }),
  );
  const bvh = buildBvh(skin);
  const expected = safeTolerances(skin, bvh, 0.02, () => 1e-4, false);
  expect(expected.filter((tolerance) => tolerance < 0.02).length).toBeGreaterThan(100);
  expect(gapTolerances(skin, bvh, 0.02, 1e-4)).toEqual(expected);
});
