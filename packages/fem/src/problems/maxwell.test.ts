import { hybridBlock } from '@tetkit/core';
import { FAMILIES } from '@tetkit/elements';
import {
  cavityModes,
  errorNorms,
  evaluateAtPoints,
  functionSpace,
  interpolate,
  solveMaxwell,
} from '@tetkit/fem';
import { expect, test } from 'vitest';
import { largestGap } from '@tetkit/elements/fixtures';
import { jittered, labelled, moved, rate, shuffled } from '../meshes.fixture.js';

const { sin, cos, PI } = Math;
/** Its double curl is twice itself. */
const E = (x, y, z) => [sin(y + z), cos(x - z), sin(x + y)];
const curlE = (x, y, z) => [
  cos(x + y) - sin(x - z),
  cos(y + z) - cos(x + y),
  -sin(x - z) - cos(y + z),
];

/** The mean error in H(curl) on 48 pyramids that shrink, which behaves as on a refined mesh at a fraction of the work. */
function shrinkingRate(family, order, warp) {
  const block = hybridBlock(2, ['pyramid'], warp);
  return rate(
    [0.04, 0.02].map((h) => {
      const mesh = { ...block, points: block.points.map((x) => order * h * x + 0.4) };
      return (
        errorNorms(solveMaxwell(mesh, { family, order, omega: 1, source: E, dirichlet: E }), {
          value: E,
          derivative: curlE,
        }).full /
        h ** 1.5
      );
    }),
  );
}

test.each([1, 2, 3, 4])(
  'at order %i the three families converge as Bergot and Duruflé say',
  (order) => {
    expect(FAMILIES.map((family) => shrinkingRate(family, order, 0))).toEqual(
      [order, order, order].map((wanted) => expect.closeTo(wanted, 0.6)),
    );
    expect(FAMILIES.map((family) => shrinkingRate(family, order, 0.35))).toEqual(
      [order, order - 1, 0].map((wanted) => expect.closeTo(wanted, 0.6)),
    );
  },
);

test.each([1, 2])(
  'at order %i the optimal family and its interpolant keep their order where the boundary is warped too',
  (order) => {
    const exact = { value: E, derivative: curlE };
    for (const kind of ['hexahedron', 'prism', 'mixed']) {
      const block = jittered(shuffled(hybridBlock(2, [kind])), 0.1);
      const errors = [0.02, 0.01].map((h) => {
        const mesh = moved(block, (...at) => at.map((x) => order * h * x + 0.4));
        const solved = solveMaxwell(mesh, { order, omega: 1, source: E, dirichlet: E });
        const interpolated = interpolate(solved.space, { value: E });
        return [solved, interpolated].map((field) => errorNorms(field, exact).full / h ** 1.5);
      });
      for (const k of [0, 1]) {
        expect(rate(errors.map((pair) => pair[k])), kind).toBeCloseTo(order, 1);
      }
    }
  },
);

test('the interpolant of a gradient is the gradient of the interpolant, on warped cells', () => {
  const mesh = jittered(shuffled(hybridBlock(2)), 0.1);
  const potential = {
    value: (x, y, z) => x * x * y * z - y ** 4,
    derivative: (x, y, z) => [2 * x * y * z, x * x * z - 4 * y ** 3, x * x * y],
  };
  const [scalar, vector] = [
    interpolate(functionSpace(mesh, { space: 'H1', order: 2 }), potential),
    interpolate(functionSpace(mesh, { space: 'Hcurl', order: 2 }), {
      value: potential.derivative,
      derivative: 0,
    }),
  ].map((field) => evaluateAtPoints(field));
  expect(largestGap(vector.values, scalar.derivatives)).toBeLessThan(1e-10);
});

test('the optimal family converges on a refined mesh of all four cells, warped, with natural conditions', () => {
  const traction = (x, y, z, n) =>
    [1, 2, 0].map((k) => curlE(x, y, z)[k] * n[(k + 1) % 3] - curlE(x, y, z)[(k + 1) % 3] * n[k]);
  for (const basis of ['hierarchical', 'nodal']) {
    const errors = [2, 4].map((n) => {
      const mesh = labelled(shuffled(hybridBlock(n, undefined, 0.2)));
      return errorNorms(
        solveMaxwell(mesh, {
          order: 2,
          basis,
          omega: 2,
          permittivity: 0.25,
          source: E,
          dirichlet: E,
          neumann: { rest: traction },
        }),
        { value: E },
      ).full;
    });
    expect(rate(errors)).toBeCloseTo(2, 0.3);
  }
});

test.each(FAMILIES)('the cube has its first 17 modes in the %s family, and no others', (family) => {
  const modes = cavityModes(shuffled(hybridBlock(3, undefined, family === 'optimal' ? 0.2 : 0)), {
    family,
    order: 2,
    count: 18,
  });
  expect(modes.map(({ eigenvalue }) => Math.round(eigenvalue / PI ** 2))).toEqual([
    2, 2, 2, 3, 3, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 8,
  ]);
});

test('a variable order has no spurious mode either, and materials and magnetic walls shift the modes', () => {
  const mesh = labelled(shuffled(hybridBlock(2)));
  const order = mesh.cellTypes.map((_, cell) => 3 + (cell % 2));
  const modes = cavityModes(mesh, {
    order,
    count: 3,
    magnetic: ['right'],
    permittivity: 4,
    permeability: { soft: 0.5, hard: 0.5 },
  });
  expect(modes.map(({ eigenvalue }) => (2 * eigenvalue) / PI ** 2)).toEqual(
    [1.25, 1.25, 2.25].map((wanted) => expect.closeTo(wanted, 2)),
  );
});

test('a resonance, and more modes than there are, are named', () => {
  const mesh = hybridBlock(2, ['hexahedron']);
  const options = { family: 'first', order: 1 };
  const [{ eigenvalue }] = cavityModes(mesh, { ...options, count: 1 });
  expect(() =>
    solveMaxwell(mesh, { ...options, omega: Math.sqrt(eigenvalue), source: [1, 0, 0] }),
  ).toThrow('resonance');
  expect(() => cavityModes(mesh, { ...options, count: 6 })).toThrow('only 5 modes');
});
