import type { HybridMeshLike, TetMeshLike } from '@tetkit/core';
import { addScaled, requireChoice } from '@tetkit/core/internal';
import { conjugateGradients, type IterationOptions } from '../algebra/conjugate-gradients.js';
import { factorize } from '../algebra/factorize.js';
import { solveRefined } from '../algebra/refine.js';
import { constrain } from '../algebra/sparse.js';
import { assembleMatrix, assembleVector } from '../assemble.js';
import { sideConstraints, sideLoads } from '../boundary.js';
import { functionSpace, type DiscreteField, type FunctionSpace } from '../function-space.js';
import { requirePositiveCoefficient } from '../given.js';
import { balancedFluxes } from './balanced-fluxes.js';
import { requireAnchored, sideConditions } from './conditions.js';
import { patchFluxes, type PatchFlux } from './patch-fluxes.js';
import type { PoissonProblem } from './poisson-problem.js';
import { addRobinTerms, conductances } from './robin.js';

export type { PoissonProblem };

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
  /** What flows through each patch. Empty for a mesh that has none. */
  patchFluxes: PatchFlux[];
}

/**
 * The direct solver is the default up to this many unknowns times the order. Its time grows with the
 * square of the size, and that of conjugate gradients with the order.
 */
const DIRECT_UNKNOWNS_PER_ORDER = 5000;

export function defaultSolver({ size, orders }: FunctionSpace): 'direct' | 'iterative' {
  const highestOrder = orders.reduce((a, b) => Math.max(a, b));
  return size <= DIRECT_UNKNOWNS_PER_ORDER * highestOrder ? 'direct' : 'iterative';
}

/**
 * Solves Poisson's equation in H1.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { evaluateAtPoints, solvePoisson } from '@tetkit/fem';
 *
 * // -div(grad u) = 2, whose solution with these boundary values is x(1 - x).
 * const u = solvePoisson(hybridBlock(2), { order: 2, source: 2, dirichlet: (x) => x * (1 - x) });
 * console.log(Math.max(...evaluateAtPoints(u).values).toFixed(3)); // 0.250
 * ```
 */
export function solvePoisson(
  mesh: HybridMeshLike | TetMeshLike,
  options: PoissonOptions,
): PoissonSolution {
  const { coefficient = 1, source = 0 } = options;
  const space = functionSpace(mesh, { ...options, space: 'H1' });
  const solver = requireChoice('solver', options.solver ?? defaultSolver(space), [
    'direct',
    'iterative',
  ]);
  const conditions = sideConditions(space, options);
  const transferring = conductances(space, conditions, options);
  requireAnchored(
    space,
    (side) => transferring.has(side) || conditions.dirichlet(side) !== undefined,
  );
  requirePositiveCoefficient(space.mesh, 'the coefficient', coefficient);

  const matrix = assembleMatrix(space, { stiffness: coefficient }, options);
  const load = assembleVector(space, source, options);
  addScaled(load, 1, sideLoads(space, conditions.neumann, options));
  addRobinTerms(space, transferring.keys(), conditions, { matrices: [matrix], load }, options);

  // Solve for what u has beyond its values on the boundary, and add those back.
  const constraints = sideConstraints(space, conditions.dirichlet);
  const rest = constrain(matrix, load, constraints);
  const { solution, iterations } =
    solver === 'direct'
      ? { solution: solveRefined(matrix, factorize(matrix, space, options), rest), iterations: 0 }
      : conjugateGradients(matrix, rest, options);
  addScaled(solution, 1, constraints.values);
  const u = { space, coefficients: solution };
  const fluxes = patchFluxes(
    space,
    conditions,
    () => balancedFluxes(u, conditions, options),
    options,
  );
  return { ...u, iterations, patchFluxes: fluxes };
}
