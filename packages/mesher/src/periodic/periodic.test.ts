import { findPeriodicSides, periodicAxesOf, toTetMesh, validate } from '@tetkit/core';
import { skinOf, tetGrid } from '@tetkit/core/fixtures';
import { box } from '@tetkit/fields';
import { qualityReport } from '@tetkit/quality';
import { simplify } from '@tetkit/remesh';
import { expect, test } from 'vitest';
import { tetrahedralize } from '../index.js';

const CELL = [0, 0, 0, 1, 1, 1];
const wrapped = (offset) => offset - Math.round(offset);

function boxOf(corners) {
  const { points, triangles } = skinOf(tetGrid(1));
  return { points: points.map((x, at) => corners[(at % 3) + 3 * x]), triangles };
}

function imageOf(n, labelAt) {
  const place = (v, step) => ((Math.floor(v / step) % n) + 0.5) / n;
  const values = Uint8Array.from({ length: n ** 3 }, (_, v) =>
    labelAt(place(v, 1), place(v, n), place(v, n * n)),
  );
  return { values, shape: [n, n, n], affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
}

/** Meshes a cell, and checks that it is valid, well shaped and paired to the last bit, with no warning. */
function meshed(input, options) {
  const warnings = [];
  const mesh = tetrahedralize(input, { ...options, onWarning: (found) => warnings.push(found) });
  expect(warnings).toEqual([]);
  expect(validate(mesh).faults).toEqual([]);
  const corners = toTetMesh(mesh);
  expect(qualityReport(corners).measures.dihedral.min).toBeGreaterThan(18);
  expect(periodicAxesOf(mesh)).toBe(options.periodic);
  for (const { axis, pairs } of mesh.periodic) {
    const across = (v) => [...mesh.points.subarray(3 * v, 3 * v + 3)].toSpliced(axis, 1);
    const [low, high] = [0, 1].map((end) => [...pairs].filter((_, at) => at % 2 === end));
    expect(high.map(across)).toEqual(low.map(across));
  }
  return mesh;
}

test('layers that are materials of their own are paired, far from the origin too', () => {
  const layers = [
    [0, 0, 0, 1, 1, 0.3],
    [0, 0, 0.3, 1, 1, 1],
  ].map((corners) => boxOf(corners.map((x) => 1e4 + x)));
  const { audit } = meshed(layers, { size: 0.4, periodic: 'xyz' });
  audit.materials.forEach(({ volume }, n) => expect(volume).toBeCloseTo([0.3, 0.7][n], 9));
});

test('a field with a hole through its sides gets curved nodes in pairs', () => {
  const field = (x, y) => 0.3 - Math.hypot(wrapped(x - 0.1), y - 0.5);
  const bounds = [0, 0, 0, 1, 1, 0.4];
  const { points, periodic } = meshed(field, { bounds, size: 0.45, periodic: 'xz', order: 2 });
  const depths = [...periodic[1].pairs].map((v) => field(points[3 * v], points[3 * v + 1]));
  expect(depths.filter((depth) => Math.abs(depth) < 1e-6).length).toBeGreaterThan(10);
});

test('a field that ends at its own box keeps its edges there', () => {
  const { audit } = meshed(box([0, 0, 0, 1, 1, 0.5]), { size: 0.7, periodic: 'xyz' });
  expect(audit.materials[0].volume).toBeCloseTo(0.5, 9);
});

test('a label map with pores is paired, and stays so when it is simplified', () => {
  const image = imageOf(10, (x, y, z) => {
    if (Math.hypot(wrapped(x - 0.1), wrapped(y - 0.2), wrapped(z - 0.5)) < 0.33) return 0;
    return Math.abs(wrapped(x + z)) < 0.25 ? 1 : 2;
  });
  const mesh = meshed(image, { periodic: 'xyz', size: 2.5 });
  const coarse = simplify(mesh, { tets: Math.round(mesh.tets.length / 8) });
  expect(coarse.reached).toBe(true);
  expect(periodicAxesOf(coarse.mesh)).toBe('xyz');
  expect(findPeriodicSides(coarse.mesh, 'x')[0].pairs.length).toBeLessThan(
    0.9 * mesh.periodic[0].pairs.length,
  );
});

test('sides that differ are refused, with the place', () => {
  const rod = boxOf([-1, 0.4, 0.4, 0.5, 0.6, 0.6]);
  const options = { bounds: CELL, size: 0.5, periodic: 'x', outside: 'add' };
  expect(() => tetrahedralize(rod, options)).toThrow(/sides differ along x.* at \(0, 0\.[456]/);
  const cone = imageOf(12, (x, y, z) => (Math.hypot(y - 0.5, z - 0.5) < 0.45 * (1 - x) ? 2 : 1));
  expect(() => tetrahedralize(cone, { periodic: 'x' })).toThrow(/sides differ along x.* at \(0, /);
});

test('a method that cannot pair sides refuses to', () => {
  const options = { bounds: CELL, periodic: 'x', method: 'stuff' };
  expect(() => tetrahedralize((x) => x - 2, options)).toThrow(/no option periodic/);
});
