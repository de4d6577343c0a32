import { sphere } from '@tetkit/fields';
import { ballTriangles, boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { tetrahedralize } from '../tetrahedralize.js';
import { tetrahedralizeWithLayers } from '../with-layers.js';

function meshed(input, options) {
  const warnings = [];
  const mesh = tetrahedralize(input, { ...options, onWarning: (found) => warnings.push(found) });
  return { mesh, warnings };
}

test('a clean surface is kept without a warning, and rules name its faces', () => {
  const surface = toSoup(ballTriangles(4));
  const patches = [{ name: 'top', where: 'z > 0' }];
  const { mesh, warnings } = meshed(surface, { keepSurface: true, patches });
  expect(warnings).toEqual([]);
  expect(mesh.boundary.triangles).toHaveLength(surface.triangles.length);
  expect(Object.values(mesh.boundary.patchNames)).toContain('top');
  const [{ volume, inputVolume }] = mesh.audit.materials;
  expect(volume).toBeCloseTo(inputVolume, 10);
});

test('a slim triangle is named as the cause of poor tets', () => {
  const { warnings } = meshed(toSoup(boxTriangles([0, 0, 0], [1, 1, 0.02])), { keepSurface: true });
  expect(warnings).toEqual([
    {
      code: 'poor-angles',
      message: expect.stringMatching(/a kept triangle there has an angle of 1.1°/),
    },
  ]);
});

test('places far from the origin are told apart, though there is no size', () => {
  const { warnings } = meshed(toSoup(boxTriangles([1e6, 0, 0], [1e6 + 1, 1, 0.02])), {
    keepSurface: true,
  });
  expect(warnings[0].message).toMatch(/at \(1000000\.\d/);
});

test('layers may grow on kept triangles, but not slide along them', () => {
  const triangles = boxTriangles([0, 0, 0], [1, 1, 1], 2);
  const patches = Int32Array.from(triangles, (corners) =>
    corners.every((p) => p[2] === 0) ? 1 : 2,
  );
  const surface = { ...toSoup(triangles), patches, patchNames: { 1: 'floor', 2: 'rest' } };
  const options = { keepSurface: true, layers: 2, firstLayer: 0.01 };
  expect(tetrahedralizeWithLayers(surface, options).walls).toHaveLength(2);
  expect(() => tetrahedralizeWithLayers(surface, { ...options, layersOn: ['floor'] })).toThrow(
    /would change the kept triangle/,
  );
});

test('only a surface has triangles to keep', () => {
  const options = { keepSurface: true };
  expect(() => tetrahedralize(sphere(1), options)).toThrow(/keepSurface/);
  expect(() => tetrahedralize(sphere(1), { ...options, method: 'envelope' })).toThrow(
    /only a surface/,
  );
});
