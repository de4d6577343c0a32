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

/** The over-relaxation of the preconditioner. */
const RELAXATION = 1.3;

/** Overwrites `x` with (D + L)⁻¹ x. */
function sweepDown(
  { rowStarts, columns, values }: SymmetricMatrix,
  diagonal: Float64Array,
  x: Float64Array,
): void {
  for (let row = 0; row < x.length; row++) {
    let sum = x[row];
    for (let at = rowStarts[row], last = rowStarts[row + 1] - 1; at < last; at++) {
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
    const own = (x[row] /= diagonal[row]);
    for (let at = rowStarts[row], last = rowStarts[row + 1] - 1; at < last; at++) {
      x[columns[at]] -= values[at] * own;
    }
  }
}

/**
 * Solves a positive definite system, preconditioned by symmetric over-relaxation. In Eisenstat's form
 * the two sweeps give the product with the matrix too. Throws `not-converged`.
 */
export function conjugateGradients(
  matrix: SymmetricMatrix,
  load: Float64Array,
  options: IterationOptions = {},
): { solution: Float64Array; iterations: number } {
  const { maxIterations = 10_000 } = options;
  const tolerance = requirePositive('tolerance', options.tolerance ?? 1e-12);
  const diagonal = load.map((_, row) => matrix.values[matrix.rowStarts[row + 1] - 1] / RELAXATION);
  const indefinite = (): TetkitError =>
    new TetkitError(
      'not-converged',
      'conjugate gradients broke down, since the matrix is not positive definite; check the signs of the coefficients',
    );
  if (!diagonal.every((entry) => entry > 0)) throw indefinite();
  const residual = load.slice();
  sweepDown(matrix, diagonal, residual);
  const direction = residual.map((r, row) => r * diagonal[row]);
  const [solution, half, image] = [0, 1, 2].map(() => new Float64Array(load.length));
  const first = dot(residual, direction);
  let iterations = 0;
  for (let energy = first; !(energy <= tolerance * tolerance * first); iterations++) {
    const reached = Math.sqrt(energy / first);
    if (!(iterations < maxIterations)) {
      throw new TetkitError(
        'not-converged',
        `conjugate gradients did not converge: after ${iterations} iterations the residual is ${reached.toPrecision(2)} of the first, not ${tolerance}; allow more iterations, or use the direct solver`,
      );
    }
    checkpoint(options, 'solving', Math.max(0, Math.log(reached) / Math.log(tolerance)));
    half.set(direction);
    sweepUp(matrix, diagonal, half);
    for (let i = 0; i < image.length; i++) {
      image[i] = direction[i] - (2 - RELAXATION) * diagonal[i] * half[i];
    }
    sweepDown(matrix, diagonal, image);
    const step = energy / (dot(direction, image) + dot(direction, half));
    const before = energy;
    if (!(step > 0)) throw indefinite();
    energy = 0;
    for (let i = 0; i < image.length; i++) {
      solution[i] += step * half[i];
      residual[i] -= step * (image[i] + half[i]);
      energy += diagonal[i] * residual[i] * residual[i];
    }
    for (let i = 0, share = energy / before; i < image.length; i++) {
      direction[i] = diagonal[i] * residual[i] + share * direction[i];
    }
  }
  return { solution, iterations };
}
