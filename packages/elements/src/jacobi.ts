import { TetkitError } from '@tetkit/core';
import { requireCount } from '@tetkit/core/internal';

/** The highest degree or number of points. It only stops a mistake from taking all memory. */
export const MAX_COUNT = 10_000;

/** Throws `bad-option` unless the weight with these exponents has a finite integral. */
export function requireExponents(alpha: number, beta: number): void {
  if (!(alpha > -1 && beta > -1 && alpha + beta < Infinity)) {
    throw new TetkitError(
      'bad-option',
      `alpha and beta must be finite and above -1, not ${alpha} and ${beta}`,
    );
  }
}

/** The a, b and c for which P(n) = (a x + b) P(n-1) - c P(n-2). */
export function recurrence(n: number, alpha: number, beta: number): [number, number, number] {
  const sum = alpha + beta;
  const twice = 2 * n + sum;
  if (n === 1) return [(sum + 2) / 2, (alpha - beta) / 2, 0];
  const divisor = 2 * n * (n + sum) * (twice - 2);
  return [
    ((twice - 1) * twice * (twice - 2)) / divisor,
    ((twice - 1) * (alpha - beta) * sum) / divisor,
    (2 * (n + alpha - 1) * (n + beta - 1) * twice) / divisor,
  ];
}

/**
 * The Jacobi polynomial of degree `n`, orthogonal on [-1, 1] with the weight (1-x)^alpha (1+x)^beta, or one of its derivatives.
 *
 * @example
 * ```ts
 * import { jacobi } from '@tetkit/elements';
 *
 * // Legendre's polynomial (3x² - 1) / 2, and its derivative.
 * console.log(jacobi(2, 0, 0, 0.5), jacobi(2, 0, 0, 0.5, 1)); // -0.125 1.5
 * ```
 */
export function jacobi(n: number, alpha: number, beta: number, x: number, derivative = 0): number {
  requireCount('the degree', n, 0, MAX_COUNT);
  requireExponents(alpha, beta);
  requireCount('derivative', derivative, 0, MAX_COUNT);
  if (derivative > n) return 0;

  // Each derivative is a multiple of the polynomial of one degree less, with both exponents one higher.
  let previous = 0;
  let value = 1;
  for (let m = 1; m <= n - derivative; m++) {
    const [a, b, c] = recurrence(m, alpha + derivative, beta + derivative);
    const next = (a * x + b) * value - c * previous;
    previous = value;
    value = next;
  }
  for (let m = 1; m <= derivative; m++) value *= (n + alpha + beta + m) / 2;
  return value;
}
