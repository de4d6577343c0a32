import { cellShape, cellVolume, hybridBlock } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { errorNorms, functionSpace, solveMixedPoisson, solvePoisson } from '@tetkit/fem';
import { describe, expect, test } from 'vitest';
import { hybrid } from '@tetkit/core/fixtures';
import { triples } from '@tetkit/elements/fixtures';
import { jittered, labelled, moved, pointsOf, shuffled, warningsOf } from '../meshes.fixture.js';

const block = labelled(shuffled(hybridBlock(2)));
const fluxesOf = ({ patchFluxes }) => patchFluxes.map(({ flux }) => flux);
const closeTo = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

/** The block with patch 4 on its faces in the plane where a coordinate is `level`, facing up that axis. */
function withSection(axis, level) {
  const positions = triples(block.points);
  const faces = [...block.cellTypes.keys()].flatMap((cell) => {
    const own = pointsOf(block, cell);
    if (own.some((v) => positions[v][axis] > level)) return [];
    return cellShape(block.cellTypes[cell])
      .faces.map((face) => face.map((corner) => own[corner]))
      .filter((face) => face.every((v) => positions[v][axis] === level));
  });
  const cells = faces.map((face) => [face.length === 3 ? 'triangle' : 'quad', ...face]);
  return appendCells(block, {
    ...hybrid(positions, cells),
    labels: new Int32Array(faces.length).fill(4),
  });
}

describe.each([
  ['H1', solvePoisson],
  [
    'H1 with the Bernstein basis',
    (mesh, problem) => solvePoisson(mesh, { ...problem, basis: 'bernstein' }),
  ],
  ['the mixed form', solveMixedPoisson],
])('in %s', (_, solve) => {
  test('a wall of two layers between two fluids has the flux of its resistances in series', () => {
    const found = solve(withSection(0, 0.5), {
      order: 2,
      coefficient: { soft: 2, hard: 8 },
      robin: { left: { transfer: 4, ambient: 100 }, right: { transfer: () => 16, ambient: 20 } },
    });
    const flux = 80 / (1 / 4 + 0.5 / 2 + 0.5 / 8 + 1 / 16);
    expect(found.patchFluxes).toEqual([
      { patch: 1, name: 'left', area: expect.closeTo(1, 12), flux: expect.closeTo(-flux, 9) },
      { patch: 2, name: 'right', area: expect.closeTo(1, 12), flux: expect.closeTo(flux, 9) },
      { patch: 3, name: 'rest', area: expect.closeTo(4, 12), flux: expect.closeTo(0, 9) },
      { patch: 4, area: expect.closeTo(1, 12), flux: expect.closeTo(flux, 9) },
    ]);
    const value = (x) => 100 - flux * (1 / 4 + (x < 0.5 ? x / 2 : 0.25 + (x - 0.5) / 8));
    expect(errorNorms(found.potential ?? found, { value }).l2).toBeLessThan(1e-10);
  });

  test('Dirichlet patches that touch each get their own flux, and a section that along its normal', () => {
    const found = solve(withSection(1, 0.5), {
      order: 2,
      source: -6,
      dirichlet: (x, y) => x * x + 3 * x + 2 * y * y,
    });
    expect(fluxesOf(found)).toEqual(closeTo([3, -5, -4, -2]));
  });

  test('on warped cells, all that is made leaves', () => {
    const mesh = jittered(block, 0.08);
    const volume = [...mesh.cellTypes.keys()].reduce(
      (sum, cell) => sum + cellVolume(mesh, cell),
      0,
    );
    for (const order of [1, 2]) {
      const found = solve(mesh, {
        order,
        source: 5,
        coefficient: Math.exp,
        dirichlet: { left: (x, y) => y },
        neumann: { right: 3 },
        robin: { transfer: (x) => Math.max(0, x - 0.3), ambient: (x, y, z) => z },
      });
      const [left, right, rest] = fluxesOf(found);
      expect(left + right + rest).toBeCloseTo(5 * volume, 10);
      expect(right / found.patchFluxes[1].area).toBeCloseTo(-3, 4);
    }
  });

  test('a small piece of copper in still air is as warm as its heat balance says', () => {
    const size = 1e-4;
    const mesh = moved(block, (...at) => at.map((x) => size * x));
    const found = solve(mesh, {
      order: 1,
      coefficient: 400,
      source: 3e6,
      robin: { transfer: 5, ambient: 20 },
    });
    const error = errorNorms(found.potential ?? found, { value: 20 + (3e6 * size) / 6 / 5 }).l2;
    expect(error / size ** 1.5).toBeLessThan(1e-5);
  });
});

test('the flux at order 1 is that of the equations, not of the gradient', () => {
  const mesh = withSection(0, 0.5);
  const found = solvePoisson(mesh, { order: 1, source: 2, dirichlet: { left: 0 } });
  expect(fluxesOf(found)).toEqual(closeTo([2, 0, 0, -1]));
});

test('an inner patch with a condition has what it takes from both sides', () => {
  const mesh = withSection(0, 0.5);
  const problem = { order: 2, source: 2 };
  for (const condition of [
    { dirichlet: { 4: 0 } },
    { robin: { 4: { transfer: 3, ambient: 1 } } },
  ]) {
    expect(fluxesOf(solvePoisson(mesh, { ...problem, ...condition }))).toEqual(
      closeTo([0, 0, 0, 2]),
    );
    expect(() => solveMixedPoisson(mesh, { ...problem, ...condition })).toThrow(
      'patch 4 lies inside',
    );
  }
});

test('the boundary that is in no patch comes last, and a face in two patches is told of', () => {
  const cube = hybridBlock(1, ['hexahedron']);
  const base = hybrid(triples(cube.points), [['quad', 0, 1, 3, 2]]);
  const mesh = appendCells(cube, { ...base, labels: Int32Array.of(7) });
  expect(solvePoisson(mesh, { order: 1, dirichlet: (x, y, z) => z }).patchFluxes).toEqual([
    { patch: 7, area: expect.closeTo(1, 12), flux: expect.closeTo(1, 12) },
    { area: expect.closeTo(5, 12), flux: expect.closeTo(-1, 12) },
  ]);
  const twice = appendCells(mesh, { ...base, labels: Int32Array.of(8) });
  expect(warningsOf((task) => functionSpace(twice, { space: 'H1', order: 1, ...task }))).toEqual([
    {
      code: 'patch-overlap',
      message: expect.stringContaining('cell 1 of patch 7, which counts for 8'),
    },
  ]);
});

test('a patch that is partly on the boundary has only what leaves the mesh', () => {
  const mesh = withSection(0, 0.5);
  const joined = { ...mesh, labels: mesh.labels.map((label) => (label === 4 ? 2 : label)) };
  expect(fluxesOf(solvePoisson(joined, { order: 1, dirichlet: (x) => x }))).toEqual(
    closeTo([1, -1, 0]),
  );
});

test('an inner patch whose faces point opposite ways is told of', () => {
  const mesh = withSection(1, 0.5);
  const warningsOn = () =>
    warningsOf((task) => solvePoisson(mesh, { order: 1, source: 1, ...task }));
  expect(warningsOn()).toEqual([]);
  mesh.cells.subarray(mesh.cellOffsets.at(-2)).reverse();
  expect(warningsOn()).toMatchObject([{ code: 'patch-orientation' }]);
});
