import { exp, log, requireCount } from '@tetkit/core/internal';
import { MAX_COUNT, recurrence, requireExponents } from './jacobi.js';

/** A quadrature rule. */
export interface Rule {
  /** The coordinates of each point in turn: one on the interval [0, 1], three in a cell. */
  points: Float64Array;
  /** The weight of each point. */
  weights: Float64Array;
}

/** From here on, five terms of Stirling's series are right to rounding. */
const STIRLING_FROM = 16;

/** Up to this whole exponent the total weight is a product with that many factors. Beyond it, logarithms are quicker. */
const MAX_PRODUCT_FACTORS = 1000;

/** The logarithm of the gamma function, by Stirling's series. */
function logGamma(x: number): number {
  if (x < STIRLING_FROM) return logGamma(x + 1) - log(x);
  const y = 1 / (x * x);
  return (
    (x - 0.5) * log(x) -
    x +
    log(2 * Math.PI) / 2 +
    (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x
  );
}

/** The integral of the weight over [0, 1], to the last digit for whole exponents. */
function totalWeight(alpha: number, beta: number): number {
  if (!(Number.isInteger(beta) && beta < MAX_PRODUCT_FACTORS)) {
    return exp(logGamma(alpha + 1) + logGamma(beta + 1) - logGamma(alpha + beta + 2));
  }
  let total = 1 / (alpha + 1);
  for (let m = 1; m <= beta; m++) total *= m / (alpha + m + 1);
  return total;
}

/** The symmetric tridiagonal matrix of the recurrence of the orthonormal polynomials on [0, 1]. */
interface JacobiMatrix {
  diagonal: number[];
  /** The square of the entry to the left of the diagonal in each row; 0 in the first. */
  squares: number[];
}

function jacobiMatrix(count: number, alpha: number, beta: number): JacobiMatrix {
  const steps = Array.from({ length: count }, (_, n) => recurrence(n + 1, alpha, beta));
  return {
    diagonal: steps.map(([a, b]) => (1 - b / a) / 2),
    squares: steps.map(([a, , c], n) => (n === 0 ? 0 : c / (4 * a * steps[n - 1][0]))),
  };
}

/** Sturm's count: there are as many eigenvalues below x as the matrix less x has negative pivots. */
function eigenvaluesBelow({ diagonal, squares }: JacobiMatrix, x: number): number {
  let below = 0;
  let pivot = 1;
  for (let n = 0; n < diagonal.length; n++) {
    pivot = diagonal[n] - x - squares[n] / pivot;
    if (pivot < 0) below++;
  }
  return below;
}

/** The eigenvalue that has `rank` others below it, by bisection to the last bit. */
function eigenvalue(matrix: JacobiMatrix, rank: number): number {
  let low = 0;
  let high = 1;
  let middle = 0.5;
  while (middle > low && middle < high) {
    if (eigenvaluesBelow(matrix, middle) > rank) high = middle;
    else low = middle;
    middle = (low + high) / 2;
  }
  return low;
}

/** The sum of the squares of the orthonormal polynomials at x, scaled so that the first is 1. */
function sumOfSquares({ diagonal, squares }: JacobiMatrix, x: number): number {
  let sum = 1;
  let previous = 0;
  let value = 1;
  for (let n = 1; n < diagonal.length; n++) {
    const scaled = (x - diagonal[n - 1]) * value - Math.sqrt(squares[n - 1]) * previous;
    previous = value;
    value = scaled / Math.sqrt(squares[n]);
    sum += value * value;
  }
  return sum;
}

/**
 * The rule of `count` points for the weight (1-x)^alpha x^beta on [0, 1]. It is exact to degree 2 `count` - 1.
 *
 * @example
 * ```ts
 * import { gaussJacobi } from '@tetkit/elements';
 *
 * // The integral of x with the weight (1 - x)² is 1/12.
 * const { points, weights } = gaussJacobi(1, 2, 0);
 * console.log((weights[0] * points[0]).toFixed(4)); // 0.0833
 * ```
 */
export function gaussJacobi(count: number, alpha: number, beta: number): Rule {
  requireCount('the number of points', count, 1, MAX_COUNT);
  requireExponents(alpha, beta);
  // The points are the eigenvalues of the Jacobi matrix, and the weights are Christoffel's numbers.
  const matrix = jacobiMatrix(count, alpha, beta);
  const points = new Float64Array(count).map((_, rank) => eigenvalue(matrix, rank));
  const total = totalWeight(alpha, beta);
  const weights = points.map((x) => total / sumOfSquares(matrix, x));
  return { points, weights };
}

/**
 * The rule of `count` points on [0, 1] that is exact to degree 2 `count` - 1.
 *
 * @example
 * ```ts
 * import { gaussLegendre } from '@tetkit/elements';
 *
 * const { points, weights } = gaussLegendre(2);
 * console.log(weights.reduce((sum, weight, q) => sum + weight * points[q] ** 3, 0).toFixed(4)); // 0.2500
 * ```
 */
export function gaussLegendre(count: number): Rule {
  return gaussJacobi(count, 0, 0);
}

/**
 * The rule of `count` points on [0, 1], with both ends, that is exact to degree 2 `count` - 3.
 *
 * @example
 * ```ts
 * import { gaussLobatto } from '@tetkit/elements';
 *
 * console.log(Array.from(gaussLobatto(3).points, (x) => x.toFixed(1)).join(' ')); // 0.0 0.5 1.0
 * ```
 */
export function gaussLobatto(count: number): Rule {
  requireCount('the number of points', count, 2, MAX_COUNT);
  const { points, weights } =
    count > 2 ? gaussJacobi(count - 2, 1, 1) : { points: [], weights: [] };
  const end = 1 / (count * (count - 1));
  return {
    points: Float64Array.of(0, ...points, 1),
    weights: Float64Array.of(end, ...Array.from(points, (x, n) => weights[n] / (x * (1 - x))), end),
  };
}
