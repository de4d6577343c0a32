import { hybridBlock, toHybridMesh } from '@tetkit/core';
import { mapPoints, tetGrid, withMaterials } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { errorNorms, solvePeriodicPoisson } from '../index.js';
import { shuffled } from '../meshes.fixture.js';

/** A box of 2 × 1 × 1 whose lowest third is material 2. */
const laminate = (cubes) =>
  withMaterials(
    mapPoints(tetGrid(cubes), (x, y, z) => [(2 * x) / cubes, y / cubes, z / cubes]),
    (x, y, z) => (z < 1 / 3 ? 2 : 1),
  );

test.each([1, 3])('a laminate has the means of its layers at order %i', (order) => {
  const mesh = shuffled(toHybridMesh(laminate(3)));
  const found = solvePeriodicPoisson(mesh, {
    order,
    coefficient: { 1: 1, 2: 10 },
    meanGradient: [1, 0, 2],
  });
  const [along, across] = [2 / 3 + 10 / 3, 1 / (2 / 3 + 1 / 30)];
  const wanted = [along, 0, 0, 0, along, 0, 0, 0, across];
  found.conductivity.flat().forEach((k, n) => expect(k).toBeCloseTo(wanted[n], 10));
  found.meanFlux.forEach((q, n) => expect(q).toBeCloseTo([-along, 0, -2 * across][n], 10));
});

// Layers at a slant make the periodic part vary on every side, so edges and faces must be joined the right way round.
test('slanted smooth layers have the means of their conductivity along and across them', () => {
  const mesh = shuffled(toHybridMesh(mapPoints(tetGrid(3), (x, y, z) => [x / 3, y / 3, z / 3])));
  const coefficient = (x, y) => 1 / (2 + Math.sin(2 * Math.PI * (x - y)));
  const { conductivity } = solvePeriodicPoisson(mesh, {
    order: 4,
    coefficient,
    solver: 'iterative',
    rule: 6,
  });
  const [across, along] = [1 / 2, 1 / Math.sqrt(3)];
  expect(conductivity[0][0]).toBeCloseTo((along + across) / 2, 3);
  expect(conductivity[0][1]).toBeCloseTo((along - across) / 2, 3);
  expect(conductivity[2][2]).toBeCloseTo(along, 3);
});

test('a cell of one hexahedron, whose corners are all one unknown, has a linear solution', () => {
  const u = solvePeriodicPoisson(hybridBlock(1, ['hexahedron']), {
    order: 3,
    coefficient: 3,
    periodic: 'yz',
  });
  expect(u.conductivity.map((row, n) => Number(row[n].toFixed(10)))).toEqual([0, 3, 3]);
  expect(errorNorms(u, { value: (x, y) => y }).l2).toBeLessThan(1e-10);
});

test('sides that do not match, and a gradient along an insulated axis, are refused', () => {
  const sheared = mapPoints(tetGrid(2), (x, y, z) => [x, y + 0.1 * x, z]);
  expect(() => solvePeriodicPoisson(sheared, { order: 1 })).toThrow(
    /not periodic along x.*face at \(0, /,
  );
  const options = { order: 1, periodic: 'x', meanGradient: [0, 1, 0] };
  expect(() => solvePeriodicPoisson(tetGrid(2), options)).toThrow(/mean gradient/);
});
