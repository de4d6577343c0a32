import { cellShape, cellVolume, hybridBlock } from '@tetkit/core';
import { entityChart } from '@tetkit/elements';
import {
  errorNorms,
  evaluate,
  evaluateAtPoints,
  functionSpace,
  interpolate,
  solveMixedPoisson,
} from '@tetkit/fem';
import { vertexMap } from '@tetkit/pyramid-fe';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, triples } from '@tetkit/elements/fixtures';
import {
  jittered,
  moved,
  pointsOf,
  rate,
  secondOrder,
  shuffled,
  warningsOf,
} from '../meshes.fixture.js';

const warpedBlock = (seed) => jittered(shuffled(hybridBlock(2), seed), 0.08, seed);

test('a constant is exact on warped and curved cells of every type, at any scale and place', () => {
  const places = fc.constantFrom([1, 0], [1e-6, 0], [1e6, 0], [1, 1e6]);
  fc.assert(
    fc.property(
      fc.integer(),
      fc.constantFrom(1, 2),
      places,
      fc.boolean(),
      (seed, order, [scale, shift], isCurved) => {
        const block = isCurved
          ? jittered(secondOrder(warpedBlock(seed)), 0.005)
          : warpedBlock(seed);
        const mesh = moved(block, (...at) => at.map((x) => scale * x + shift));
        const { potential } = solveMixedPoisson(mesh, { order, dirichlet: 300 });
        for (const u of evaluateAtPoints(potential).values) expect(u).toBeCloseTo(300, 9);
      },
    ),
    { seed: 1, numRuns: 6 },
  );
});

/** The integral of a field's normal component over the faces of a cell. */
function outflow(field, cell) {
  const { mesh } = field.space;
  const { name, faces } = cellShape(mesh.cellTypes[cell]);
  const corners = pointsOf(mesh, cell).flatMap((v) => [...mesh.points.subarray(3 * v, 3 * v + 3)]);
  let sum = 0;
  for (const face of faces) {
    const { rule, toCell, normal } = entityChart(name, face);
    const { points, weights } = rule(1);
    const cofactors = triples(vertexMap(name, toCell(points))(corners).cofactors);
    for (const [q, value] of triples(evaluate(field, cell, toCell(points)).values).entries()) {
      sum +=
        weights[q] *
        dot(
          normal,
          cofactors.slice(3 * q, 3 * q + 3).map((row) => dot(row, value)),
        );
    }
  }
  return sum;
}

test.each([1, 2])('at order %i what leaves each warped cell is its source', (order) => {
  const mesh = warpedBlock(order);
  const { flux } = solveMixedPoisson(mesh, {
    order,
    source: 7,
    coefficient: Math.exp,
    dirichlet: (x, y) => 300 + x * y,
  });
  for (const cell of mesh.cellTypes.keys()) {
    expect(outflow(flux, cell)).toBeCloseTo(7 * cellVolume(mesh, cell), 11);
  }
});

test('L2 holds the polynomials of its order on warped cells', () => {
  const exact = { value: (x, y, z) => 3 + x - 2 * y + z };
  const field = interpolate(functionSpace(warpedBlock(3), { space: 'L2', order: 2 }), exact);
  expect(errorNorms(field, exact).l2).toBeLessThan(1e-12);
});

test.each([
  ['Hdiv', 'optimal', 1, ['2 cells are hexahedra', '8 cells are prisms', '10 cells are pyramids']],
  ['Hdiv', 'optimal', 2, ['10 cells are pyramids']],
  ['Hcurl', 'first', 1, ['2 cells are hexahedra', '8 cells are prisms', '10 cells are pyramids']],
  ['Hcurl', 'first', 2, []],
  ['Hcurl', 'nigam-phillips', 2, ['10 cells are pyramids']],
  ['Hcurl', 'optimal', 1, []],
  ['H1', 'optimal', 1, []],
])(
  '%s, %s, of order %i counts the cells on which it cannot converge',
  (space, family, order, wanted) => {
    const warningsOn = (mesh) =>
      warningsOf((task) => functionSpace(mesh, { space, family, order, ...task }));
    const found = warningsOn(warpedBlock(1)).map(({ code, message }) => `${code}: ${message}`);
    expect(found).toEqual(wanted.map((words) => expect.stringContaining(`warped-cells: ${words}`)));
    const sheared = moved(hybridBlock(2), (x, y, z) =>
      [x + 3 * y, y / 50 + z, z + x].map(Math.fround),
    );
    expect(warningsOn(sheared)).toEqual([]);
  },
);

test.each([
  ['hexahedron', 1, 0],
  ['hexahedron', 2, 1],
  ['prism', 1, 0],
  ['prism', 2, 1],
  ['pyramid', 2, 0],
])(
  'on a warped %s the flux of order %i converges at the rate %i, and warns if that is 0',
  (kind, order, wanted) => {
    const block = jittered(hybridBlock(2, [kind]), 0.08);
    const errors = [0.002, 0.001].map((h) => {
      const mesh = moved(block, (...at) => at.map((x) => h * x + 0.4));
      const problem = { order, dirichlet: (x, y) => Math.exp(x) * Math.sin(y) };
      const warnings = [];
      const { flux } = solveMixedPoisson(mesh, {
        ...problem,
        onWarning: ({ code }) => warnings.push(code),
      });
      expect(warnings).toEqual(wanted === 0 ? ['warped-cells'] : []);
      const value = (x, y) => [-Math.exp(x) * Math.sin(y), -Math.exp(x) * Math.cos(y), 0];
      return errorNorms(flux, { value }).l2 / h ** 1.5;
    });
    expect(rate(errors)).toBeCloseTo(wanted, 1);
  },
);

test('extruded cells are warned of only for a flux along the extrusion, which is the one that they miss', () => {
  const mesh = moved(hybridBlock(2, ['hexahedron']), (x, y, z) => [x * (1 + y), y, z]);
  for (const [dirichlet, value, isMissed] of [
    [300, 0, false],
    [(x, y) => x + y, [-1, -1, 0], false],
    [(x, y, z) => z, [0, 0, -1], true],
  ]) {
    const warnings = [];
    const onWarning = ({ message }) => warnings.push(message);
    const { flux } = solveMixedPoisson(mesh, { order: 1, dirichlet, onWarning });
    expect(errorNorms(flux, { value }).l2 > 1e-10).toBe(isMissed);
    expect(warnings).toEqual(isMissed ? [expect.stringMatching(/^8 cells are hexahedra/)] : []);
  }
});
