import { hybridBlock } from '@tetkit/core';
import { errorNorms, evaluateAtPoints, solveMixedPoisson, solvePoisson } from '@tetkit/fem';
import { expect, test } from 'vitest';
import { largestGap, triples } from '@tetkit/elements/fixtures';
import { labelled, rate, shuffled } from '../meshes.fixture.js';

const { sin, cos, exp } = Math;
const u = (x, y, z) => sin(x + 2 * y - z);
const coefficient = (x) => exp(x);
const PROBLEM = {
  coefficient,
  dirichlet: u,
  source: (x, y, z) => exp(x) * (6 * u(x, y, z) - cos(x + 2 * y - z)),
};
const flux = (x, y, z) => [-1, -2, 1].map((k) => k * exp(x) * cos(x + 2 * y - z));

test.each([1, 2, 3, 4])(
  'order %i converges at that rate in H1 and one more in L2, on all four cells',
  (order) => {
    const errors = (order > 2 ? [3, 6] : [6, 12]).map((n) =>
      errorNorms(solvePoisson(shuffled(hybridBlock(n)), { ...PROBLEM, order, rule: order }), {
        value: u,
      }),
    );
    expect(rate(errors.map(({ full }) => full))).toBeCloseTo(order, 0.5);
    expect(rate(errors.map(({ l2 }) => l2))).toBeCloseTo(order + 1, 0.5);
  },
);

test.each([1, 2, 3, 4])('the mixed form of order %i converges at that rate', (order) => {
  const errors = (order > 2 ? [2, 4] : [4, 8]).map((n) => {
    const found = solveMixedPoisson(
      shuffled(hybridBlock(n, ['mixed', order > 2 ? 'hexahedron' : 'prism'])),
      { ...PROBLEM, order },
    );
    return [
      errorNorms(found.potential, { value: u }).l2,
      errorNorms(found.flux, { value: flux }).full,
    ];
  });
  for (const k of [0, 1]) expect(rate(errors.map((pair) => pair[k]))).toBeCloseTo(order, 0.4);
});

test.each([{}, { solver: 'iterative' }, { basis: 'bernstein' }])(
  '%o reproduces a quadratic on warped cells, at any scale',
  (options) => {
    for (const [scale, shift] of [
      [1, 0],
      [1e-6, 0],
      [1, 1e4],
    ]) {
      const block = shuffled(hybridBlock(4, undefined, 0.25));
      const mesh = { ...block, points: block.points.map((x) => scale * x + shift) };
      const exact = (...at) =>
        at
          .slice(0, 3)
          .map((x) => (x - shift) / scale)
          .reduce((sum, x, k, all) => sum + x * (x + k * all[0]), 0);
      const { values } = evaluateAtPoints(
        solvePoisson(mesh, { ...options, order: 2, source: -6 / scale ** 2, dirichlet: exact }),
      );
      expect(
        largestGap(
          values,
          triples(mesh.points).map((at) => exact(...at)),
        ),
      ).toBeLessThan(1e-9);
    }
  },
);

test('coefficients go by material, and conditions by patch, in both forms', () => {
  const mesh = labelled(shuffled(hybridBlock(2)));
  const problem = {
    order: 2,
    coefficient: { soft: 2, 2: 8 },
    dirichlet: { left: 1 },
    neumann: { right: (x, y, z, normal) => 4 * normal[0] },
  };
  const exact = { value: (x) => 1 + (x < 0.5 ? 2 * x : 0.75 + x / 2) };
  const mixed = solveMixedPoisson(mesh, problem);
  expect(
    Math.max(
      errorNorms(solvePoisson(mesh, problem), exact).full,
      errorNorms(mixed.potential, exact).l2,
      errorNorms(mixed.flux, { value: [-4, 0, 0] }).full,
    ),
  ).toBeLessThan(1e-10);
});

test('a problem with no data, or with no free unknown, is solved', () => {
  const cube = hybridBlock(1, ['hexahedron']);
  expect(errorNorms(solvePoisson(cube, { order: 2 }), { value: 0 }).full).toBe(0);
  expect(errorNorms(solveMixedPoisson(cube, { order: 1 }).potential, { value: 0 }).l2).toBe(0);
  expect(errorNorms(solvePoisson(cube, { order: 1, dirichlet: 3 }), { value: 3 }).l2).toBeLessThan(
    1e-14,
  );
});

const block = labelled(hybridBlock(2));
const AIR = { transfer: 2, ambient: 20 };
test.each([
  [{ order: 11 }, 'limit-exceeded', 'order 11 is over the limit of 10'],
  [{ solver: 'iterative', maxIterations: 2 }, 'not-converged', 'after 2 iterations'],
  [{ dirichlet: { top: 0 } }, 'bad-option', 'no patch "top"; it has "left", "right", "rest"'],
  [{ dirichlet: {} }, 'bad-option', 'no Dirichlet condition'],
  [{ dirichlet: { left: 0 }, neumann: { 1: 0 } }, 'bad-option', 'two boundary conditions'],
  [{ neumann: { 1: 0 }, robin: { left: AIR } }, 'bad-option', 'two boundary conditions'],
  [{ dirichlet: 0, robin: AIR }, 'bad-option', 'both for the whole boundary'],
  [{ robin: { left: [1, 2] } }, 'bad-option', 'must have a `transfer` and an `ambient`'],
  [{ robin: { ...AIR, transfer: -1 } }, 'bad-field', 'must not be negative'],
  [{ robin: { ...AIR, transfer: () => 0 } }, 'bad-option', 'is not unique'],
  [{ coefficient: { soft: 1 } }, 'bad-option', 'no value for material "hard"'],
  [{ coefficient: (x) => x - 0.5 }, 'bad-field', 'must be positive'],
  [{ source: (x) => Math.log(x - 0.5) }, 'bad-field', 'the source is not a finite number at'],
  [{ maxBytes: 1000 }, 'limit-exceeded', 'the matrix needs'],
  [
    { mesh: hybridBlock(2, ['hexahedron'], 0.45) },
    'bad-mesh',
    /cell \d, a hexahedron, has a Jacobian that is not positive/,
  ],
])('bad problem %# is named', ({ mesh = block, ...options }, code, message) => {
  expect(() => solvePoisson(mesh, { order: 3, source: 1, ...options })).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});
