import { TetkitError } from '@tetkit/core';
import { addScaled } from '@tetkit/core/internal';
import { multiply, type SymmetricMatrix } from './sparse.js';

/** A correction of this share of the solution is only rounding, so refinement stops. */
const ROUNDING = 1e-14;

/** The most that the last correction may be, as a share of the solution. More means that the matrix is nearly singular. */
const ACCEPTED = 1e-6;

/** The largest magnitude. */
export function largest(values: Float64Array, units?: Float64Array): number {
  return values.reduce((most, value, n) => Math.max(most, Math.abs(value) * (units?.[n] ?? 1)), 0);
}

/**
 * Solves with the factorization of the matrix, or of one near it, and corrects until rounding is all that is left. Throws `not-converged`.
 *
 * @param units - For unknowns of several kinds, the factors that make them comparable. Default: 1 for each.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, assembleVector, factorize, functionSpace, solveRefined } from '@tetkit/fem';
 *
 * // -div(grad u) + u = 5 with an insulated boundary, whose solution is 5.
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const matrix = assembleMatrix(space, { stiffness: 1, mass: 1 });
 * const solution = solveRefined(matrix, factorize(matrix, space), assembleVector(space, 5));
 * console.log(solution[0].toFixed(3)); // 5.000
 * ```
 */
export function solveRefined(
  matrix: SymmetricMatrix,
  solve: (load: Float64Array) => Float64Array,
  load: Float64Array,
  units?: Float64Array,
): Float64Array {
  const solution = solve(load);
  let previousChange = Infinity;
  let change = 1;
  // Go on while each correction is under half of the one before.
  while (change < previousChange / 2 && change > ROUNDING) {
    const residual = multiply(matrix, solution).map((image, row) => load[row] - image);
    const correction = solve(residual);
    addScaled(solution, 1, correction);
    previousChange = change;
    // A solution of 0 needs no correction, and must not divide.
    change = largest(correction, units) / Math.max(largest(solution, units), Number.MIN_VALUE);
  }
  if (change <= ACCEPTED) return solution;
  throw new TetkitError(
    'not-converged',
    'the direct solver did not converge, since the matrix is singular or nearly so; check the boundary conditions, and that the frequency is no resonance',
  );
}
