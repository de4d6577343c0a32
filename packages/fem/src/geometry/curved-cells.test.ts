import { cellShape, CellType, hybridBlock } from '@tetkit/core';
import { cellRule } from '@tetkit/elements';
import {
  errorNorms,
  evaluateAtPoints,
  functionSpace,
  solveMaxwell,
  solveMixedPoisson,
  solvePoisson,
} from '@tetkit/fem';
import { isoparametricMap, referenceNodes } from '@tetkit/pyramid-fe';
import { expect, test } from 'vitest';
import { largestGap, triples } from '@tetkit/elements/fixtures';
import {
  COMPLETE,
  jittered,
  labelled,
  moved,
  pointsOf,
  rate,
  secondOrder,
  SERENDIPITY,
  shuffled,
  warningsOf,
} from '../meshes.fixture.js';

const SOLID_TYPES = [...new Set([...SERENDIPITY, ...COMPLETE])].filter(
  (name) => cellShape(CellType[name]).dimension === 3,
);

test.each(SOLID_TYPES)('a %s passes through its nodes, and follows any quadratic map', (name) => {
  const reference = { points: referenceNodes(name) };
  const { points: nodes } = jittered(reference, 0.1);
  expect(largestGap(isoparametricMap(name, reference.points)(nodes).points, nodes)).toBeLessThan(
    1e-14,
  );

  const place = (x, y, z) => [x + y * z, y - x * x, z + x * y];
  const inside = cellRule(cellShape(cellShape(CellType[name]).linearType).name, 1);
  const { points, jacobians } = isoparametricMap(
    name,
    inside.points,
  )(moved(reference, place).points);
  const slopes = triples(inside.points).flatMap(([x, y, z]) => [1, -2 * x, y, z, 1, x, y, 0, 1]);
  expect(largestGap(points, moved(inside, place).points)).toBeLessThan(1e-14);
  expect(largestGap(jacobians, slopes)).toBeLessThan(1e-13);
});

/** A radian of a pipe whose wall runs from the patch `left` at radius 1 to `right` at 2. */
const pipe = (n, names, kinds) =>
  moved(secondOrder(labelled(shuffled(hybridBlock(n, kinds))), names), (x, y, z) => [
    (1 + x) * Math.cos(y),
    (1 + x) * Math.sin(y),
    z,
  ]);
const THROUGH_THE_WALL = { order: 2, dirichlet: { left: 0, right: Math.LN2 } };
const logarithm = { value: (x, y) => Math.log(Math.hypot(x, y)) };

test.each([
  [SERENDIPITY, ['hexahedron', 'prism', 'mixed']],
  [COMPLETE, ['hexahedron', 'prism']],
])(
  'on a pipe of %j the error falls at third order, and at second if the cells are taken straight',
  (names, kinds) => {
    const rateWith = (options) =>
      rate(
        [2, 4].map(
          (n) =>
            errorNorms(
              solvePoisson(pipe(n, names, kinds), { ...THROUGH_THE_WALL, ...options }),
              logarithm,
            ).l2,
        ),
      );
    const onWarning = ({ message }) => expect.fail(message);
    expect(rateWith({ onWarning })).toBeGreaterThan(2.8);
    expect(rateWith({ straight: true })).toBeLessThan(2.2);
  },
);

test('areas and fluxes are those of the curved faces, in both forms', () => {
  for (const solve of [solvePoisson, solveMixedPoisson]) {
    const [inner, outer] = solve(
      pipe(2, COMPLETE, ['hexahedron', 'prism']),
      THROUGH_THE_WALL,
    ).patchFluxes;
    expect(
      largestGap([inner.area, outer.area, inner.flux, outer.flux], [1, 2, 1, -1]),
    ).toBeLessThan(5e-4);
  }
});

test('linear fields are exact on curved cells, at their middle nodes too', () => {
  const mesh = jittered(secondOrder(shuffled(hybridBlock(2))), 0.01);
  const dirichlet = (x, y, z) => x - 2 * y + 3 * z;
  const { values } = evaluateAtPoints(solvePoisson(mesh, { order: 2, dirichlet }));
  expect(
    largestGap(
      values,
      triples(mesh.points).map((at) => dirichlet(...at)),
    ),
  ).toBeLessThan(1e-11);
  const field = solveMaxwell(mesh, {
    order: 2,
    omega: 1,
    source: [-1, -2, -3],
    dirichlet: [1, 2, 3],
  });
  expect(errorNorms(field, { value: [1, 2, 3] }).full).toBeLessThan(1e-10);
});

const warningsOn = (mesh) =>
  warningsOf((task) => functionSpace(mesh, { space: 'H1', order: 2, ...task }));

test('a cell that its curvature folds is made straight, with a warning', () => {
  const straight = secondOrder(hybridBlock(1, ['hexahedron']));
  const middle = pointsOf(straight, 0)[8];
  const folded = { ...straight, points: straight.points.with(3 * middle + 1, 2) };
  expect(warningsOn(folded)).toEqual([
    {
      code: 'straightened',
      message: expect.stringMatching(/^1 curved cells.*cell 0 at \(0.5, 0.5, 0.5\)/),
    },
  ]);
  expect(functionSpace(folded, { space: 'H1', order: 1 }).mesh.points).toEqual(straight.points);
  expect(folded.points[3 * middle + 1]).toBe(2);
});

test('curved cells beside straight ones leave gaps, which are told of', () => {
  const partly = secondOrder(hybridBlock(2), ['hexahedron20']);
  expect(warningsOn(partly)).toEqual([]);
  expect(warningsOn(jittered(partly, 0.01)).map(({ code }) => code)).toEqual(['curved-gaps']);
});
