import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint, dot, requirePositive } from '@tetkit/core/internal';
import type { SymmetricMatrix } from './sparse.js';

/** Options of {@link conjugateGradients}. */
export interface IterationOptions extends TaskOptions {
  /** How far the preconditioned residual must fall. Default: 1e-12. */
  tolerance?: number;
  /** Default: 10,000. */
  maxIterations?: number;
}

/** The over-relaxation of the preconditioner, which must lie between 0 and 2. At 1 it is symmetric Gauss-Seidel. */
const RELAXATION = 1.3;

/** Overwrites `x` with (D + L)⁻¹ x. */
function sweepDown(
  { rowStarts, columns, values }: SymmetricMatrix,
  diagonal: Float64Array,
  x: Float64Array,
): void {
  for (let row = 0; row < x.length; row++) {
    let sum = x[row];
    const last = rowStarts[row + 1] - 1;
    for (let at = rowStarts[row]; at < last; at++) {
      sum -= values[at] * x[columns[at]];
    }
    x[row] = sum / diagonal[row];
  }
}

/** Overwrites `x` with (D + Lᵀ)⁻¹ x. */
function sweepUp(
  { rowStarts, columns, values }: SymmetricMatrix,
  diagonal: Float64Array,
  x: Float64Array,
): void {
  for (let row = x.length - 1; row >= 0; row--) {
    const own = x[row] / diagonal[row];
    x[row] = own;
    const last = rowStarts[row + 1] - 1;
    for (let at = rowStarts[row]; at < last; at++) {
      x[columns[at]] -= values[at] * own;
    }
  }
}

function indefinite(): TetkitError {
  return new TetkitError(
    'not-converged',
    'conjugate gradients broke down, since the matrix is not positive definite; check the signs of the coefficients',
  );
}

/**
 * Eisenstat's trick. Sets `move` to (D + Lᵀ)⁻¹ times the direction, and `rest` so that `move + rest` is
 * (D + L)⁻¹ A (D + Lᵀ)⁻¹ times the direction. That takes two sweeps, and no product with A.
 */
function applyPreconditioned(
  matrix: SymmetricMatrix,
  diagonal: Float64Array,
  direction: Float64Array,
  move: Float64Array,
  rest: Float64Array,
): void {
  move.set(direction);
  sweepUp(matrix, diagonal, move);
  for (let i = 0; i < rest.length; i++) {
    rest[i] = direction[i] - (2 - RELAXATION) * diagonal[i] * move[i];
  }
  sweepDown(matrix, diagonal, rest);
}

/**
 * Solves a positive definite system, preconditioned by symmetric over-relaxation. In Eisenstat's form
 * the two sweeps give the product with the matrix too. Throws `not-converged`.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, assembleVector, conjugateGradients, functionSpace } from '@tetkit/fem';
 *
 * // -div(grad u) + u = 5 with an insulated boundary, whose solution is 5.
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const matrix = assembleMatrix(space, { stiffness: 1, mass: 1 });
 * const { solution } = conjugateGradients(matrix, assembleVector(space, 5));
 * console.log(solution[0].toFixed(3)); // 5.000
 * ```
 */
export function conjugateGradients(
  matrix: SymmetricMatrix,
  load: Float64Array,
  options: IterationOptions = {},
): { solution: Float64Array; iterations: number } {
  const { maxIterations = 10_000 } = options;
  const tolerance = requirePositive('tolerance', options.tolerance ?? 1e-12);
  const diagonal = load.map((_, row) => matrix.values[matrix.rowStarts[row + 1] - 1] / RELAXATION);
  if (!diagonal.every((entry) => entry > 0)) throw indefinite();

  const residual = load.slice();
  sweepDown(matrix, diagonal, residual);
  const direction = residual.map((entry, row) => entry * diagonal[row]);
  const solution = new Float64Array(load.length);
  const move = new Float64Array(load.length);
  const rest = new Float64Array(load.length);

  // The energy is the squared norm of the preconditioned residual.
  const firstEnergy = dot(residual, direction);
  let energy = firstEnergy;
  let iterations = 0;
  while (!(energy <= tolerance * tolerance * firstEnergy)) {
    const reached = Math.sqrt(energy / firstEnergy);
    if (!(iterations < maxIterations)) {
      throw new TetkitError(
        'not-converged',
        `conjugate gradients did not converge: after ${iterations} iterations the residual is ${reached.toPrecision(2)} of the first, not ${tolerance}; allow more iterations, or use the direct solver`,
      );
    }
    checkpoint(options, 'solving', Math.max(0, Math.log(reached) / Math.log(tolerance)));

    // Go to the minimum along the direction.
    applyPreconditioned(matrix, diagonal, direction, move, rest);
    const step = energy / (dot(direction, rest) + dot(direction, move));
    if (!(step > 0)) throw indefinite();
    let nextEnergy = 0;
    for (let i = 0; i < solution.length; i++) {
      solution[i] += step * move[i];
      residual[i] -= step * (rest[i] + move[i]);
      nextEnergy += diagonal[i] * residual[i] * residual[i];
    }

    // Make the next direction conjugate to this one.
    const share = nextEnergy / energy;
    for (let i = 0; i < direction.length; i++) {
      direction[i] = diagonal[i] * residual[i] + share * direction[i];
    }
    energy = nextEnergy;
    iterations++;
  }
  return { solution, iterations };
}
