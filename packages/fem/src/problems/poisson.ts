import { TetkitError, type HybridMesh, type TetMesh } from '@tetkit/core';
import { addScaled, requireChoice, sequence } from '@tetkit/core/internal';
import { conjugateGradients, type IterationOptions } from '../algebra/conjugate-gradients.js';
import { factorize, solveRefined } from '../algebra/factorize.js';
import { constrain } from '../algebra/sparse.js';
import { assembleMatrix, assembleVector, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads, type OnSides } from '../boundary.js';
import {
  functionSpace,
  type DiscreteField,
  type FunctionSpace,
  type SpaceOptions,
} from '../function-space.js';
import { positiveRange, type ByLabel, type Given } from '../given.js';

/** The problem -div(k grad u) = f. */
export interface PoissonProblem extends Pick<SpaceOptions, 'order'>, AssemblyOptions {
  /** k, which must be positive. Default: 1. */
  coefficient?: ByLabel<Given>;
  /** f. Default: 0. */
  source?: ByLabel<Given>;
  /** u on the named patches, or on all of the boundary that is not in `neumann`. Default: 0. */
  dirichlet?: ByLabel<Given>;
  /** k ∂u/∂n on the named patches. Where neither is given it is 0. */
  neumann?: Readonly<Record<string | number, Given>>;
}

/** Options of {@link solvePoisson}. */
export interface PoissonOptions extends PoissonProblem, IterationOptions {
  /** Default: `hierarchical`. */
  basis?: 'hierarchical' | 'bernstein';
  /** Default: `direct` for a small problem, and otherwise `iterative`, which is conjugate gradients. */
  solver?: 'direct' | 'iterative';
}

/** The result of {@link solvePoisson}. */
export interface PoissonSolution extends DiscreteField {
  /** Those of conjugate gradients; 0 for the direct solver. */
  iterations: number;
}

/** The direct solver's time grows with the square of the size, and that of conjugate gradients with the order. */
const DIRECT_UNKNOWNS_PER_ORDER = 5000;

/** Throws `bad-option` if some connected part has no Dirichlet side, and so no one solution. */
export function requireAnchored(
  { size, dofs, dofOffsets, sides }: FunctionSpace,
  dirichlet: OnSides,
): void {
  const parents = sequence(size);
  function rootOf(dof: number): number {
    while (parents[dof] !== dof) dof = parents[dof] = parents[parents[dof]];
    return dof;
  }
  const solids = sequence(dofOffsets.length - 1).filter(
    (cell) => dofOffsets[cell + 1] > dofOffsets[cell],
  );
  for (const cell of solids) {
    for (let at = dofOffsets[cell]; at < dofOffsets[cell + 1]; at++) {
      if (dofs[at] >= 0) parents[rootOf(dofs[at])] = rootOf(dofs[dofOffsets[cell]]);
    }
  }
  const anchored = new Set(
    sides
      .filter((side) => dirichlet(side) !== undefined)
      .map(({ cell }) => rootOf(dofs[dofOffsets[cell]])),
  );
  const loose = solids.find((cell) => !anchored.has(rootOf(dofs[dofOffsets[cell]])));
  if (loose !== undefined) {
    throw new TetkitError(
      'bad-option',
      `the part of the mesh with cell ${loose} has no Dirichlet condition, so its solution is not unique; give one on some patch of it`,
    );
  }
}

/** Solves Poisson's equation in H1. */
export function solvePoisson(mesh: HybridMesh | TetMesh, options: PoissonOptions): PoissonSolution {
  const { coefficient = 1, source = 0, dirichlet = 0, neumann = {} } = options;
  const space = functionSpace(mesh, { ...options, space: 'H1' });
  const small =
    space.size <= DIRECT_UNKNOWNS_PER_ORDER * space.orders.reduce((a, b) => Math.max(a, b));
  const solver = requireChoice('solver', options.solver ?? (small ? 'direct' : 'iterative'), [
    'direct',
    'iterative',
  ]);
  const fixedSides = onSides(space, dirichlet, neumann);
  requireAnchored(space, fixedSides);
  positiveRange(space.mesh, 'the coefficient', coefficient);
  const matrix = assembleMatrix(space, { stiffness: coefficient }, options);
  const load = assembleVector(space, source, options);
  addScaled(load, 1, sideLoads(space, onSides(space, neumann), options));
  const constraints = sideConstraints(space, fixedSides);
  const rest = constrain(matrix, load, constraints);
  const { solution, iterations } =
    solver === 'direct'
      ? { solution: solveRefined(matrix, factorize(matrix, space, options), rest), iterations: 0 }
      : conjugateGradients(matrix, rest, options);
  addScaled(solution, 1, constraints.values);
  return { space, coefficients: solution, iterations };
}
