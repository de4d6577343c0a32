import { TetkitError } from '@tetkit/core';

/** A degree or a number of points; the limit only stops a mistake from taking all memory. */
const MAX_COUNT = 10_000;

export function requireCount(name: string, value: number, least: number, most = MAX_COUNT): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new TetkitError(
    'bad-option',
    `${name} must be a whole number from ${least} to ${most}, not ${value}`,
  );
}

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

/** The Jacobi polynomial of degree `n`, orthogonal on [-1, 1] with the weight (1-x)^alpha (1+x)^beta, or one of its derivatives. */
export function jacobi(n: number, alpha: number, beta: number, x: number, derivative = 0): number {
  requireCount('the degree', n, 0);
  requireExponents(alpha, beta);
  if (requireCount('derivative', derivative, 0) > n) return 0;
  let [before, value] = [0, 1];
  for (let m = 1; m <= n - derivative; m++) {
    const [a, b, c] = recurrence(m, alpha + derivative, beta + derivative);
    [before, value] = [value, (a * x + b) * value - c * before];
  }
  for (let m = 1; m <= derivative; m++) value *= (n + alpha + beta + m) / 2;
  return value;
}
