import { TetkitError } from '@tetkit/core';
import { addScaled } from '@tetkit/core/internal';
import { multiply, type SymmetricMatrix } from './sparse.js';

/** A correction of this share of the solution is only rounding, so refinement stops. */
const ROUNDING = 1e-14;

/** The most that the last correction may be, as a share of the solution. More means that the matrix is nearly singular. */
const ACCEPTED = 1e-6;

/** The largest magnitude, but never 0, so that it can divide. */
function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
}

/** Solves with the factorization of the matrix, or of one near it, and corrects until rounding is all that is left. Throws `not-converged`. */
export function solveRefined(
  matrix: SymmetricMatrix,
  solve: (load: Float64Array) => Float64Array,
  load: Float64Array,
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
    change = largest(correction) / largest(solution);
  }
  if (change <= ACCEPTED) return solution;
  throw new TetkitError(
    'not-converged',
    'the direct solver did not converge, since the matrix is singular or nearly so; check the boundary conditions, and that the frequency is no resonance',
  );
}
