import { TetkitError, type HybridMesh, type TetMesh } from '@tetkit/core';
import { addScaled, requireChoice, UnionFind } from '@tetkit/core/internal';
import { conjugateGradients, type IterationOptions } from '../algebra/conjugate-gradients.js';
import { factorize } from '../algebra/factorize.js';
import { solveRefined } from '../algebra/refine.js';
import { cellsWithUnknowns, constrain } from '../algebra/sparse.js';
import { assembleMatrix, assembleVector, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads, type OnSides } from '../boundary.js';
import {
  functionSpace,
  type DiscreteField,
  type FunctionSpace,
  type SpaceOptions,
} from '../function-space.js';
import { requirePositiveCoefficient, type ByLabel, type Given } from '../given.js';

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

/**
 * The direct solver is the default up to this many unknowns times the order. Its time grows with the
 * square of the size, and that of conjugate gradients with the order.
 */
const DIRECT_UNKNOWNS_PER_ORDER = 5000;

function defaultSolver({ size, orders }: FunctionSpace): 'direct' | 'iterative' {
  const highestOrder = orders.reduce((a, b) => Math.max(a, b));
  return size <= DIRECT_UNKNOWNS_PER_ORDER * highestOrder ? 'direct' : 'iterative';
}

/** Throws `bad-option` if some connected part has no Dirichlet side, and so no one solution. */
export function requireAnchored(space: FunctionSpace, dirichlet: OnSides): void {
  const { dofs, dofOffsets } = space;
  const solids = cellsWithUnknowns(space);
  const parts = new UnionFind(space.size);
  for (const cell of solids) {
    const first = dofs[dofOffsets[cell]];
    for (let at = dofOffsets[cell] + 1; at < dofOffsets[cell + 1]; at++) {
      if (dofs[at] >= 0) parts.join(first, dofs[at]);
    }
  }
  const partOf = (cell: number): number => parts.find(dofs[dofOffsets[cell]]);
  const fixedSides = space.sides.filter((side) => dirichlet(side) !== undefined);
  const anchored = new Set(fixedSides.map(({ cell }) => partOf(cell)));
  const loose = solids.find((cell) => !anchored.has(partOf(cell)));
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
  const solver = requireChoice('solver', options.solver ?? defaultSolver(space), [
    'direct',
    'iterative',
  ]);
  const fixedSides = onSides(space, dirichlet, neumann);
  requireAnchored(space, fixedSides);
  requirePositiveCoefficient(space.mesh, 'the coefficient', coefficient);

  const matrix = assembleMatrix(space, { stiffness: coefficient }, options);
  const load = assembleVector(space, source, options);
  addScaled(load, 1, sideLoads(space, onSides(space, neumann), options));

  // Solve for what u has beyond its values on the boundary, and add those back.
  const constraints = sideConstraints(space, fixedSides);
  const rest = constrain(matrix, load, constraints);
  const { solution, iterations } =
    solver === 'direct'
      ? { solution: solveRefined(matrix, factorize(matrix, space, options), rest), iterations: 0 }
      : conjugateGradients(matrix, rest, options);
  addScaled(solution, 1, constraints.values);
  return { space, coefficients: solution, iterations };
}
