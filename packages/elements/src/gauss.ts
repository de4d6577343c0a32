import { exp, log } from '@tetkit/core/internal';
import { recurrence, requireCount, requireExponents } from './jacobi.js';

/** A quadrature rule. */
export interface Rule {
  /** The coordinates of each point in turn: one on the interval [0, 1], three in a cell. */
  points: Float64Array;
  /** The weight of each point. */
  weights: Float64Array;
}

function logGamma(x: number): number {
  if (x < 16) return logGamma(x + 1) - log(x);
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
  if (!(Number.isInteger(beta) && beta < 1000)) {
    return exp(logGamma(alpha + 1) + logGamma(beta + 1) - logGamma(alpha + beta + 2));
  }
  let total = 1 / (alpha + 1);
  for (let m = 1; m <= beta; m++) total *= m / (alpha + m + 1);
  return total;
}

/** The rule of `count` points for the weight (1-x)^alpha x^beta on [0, 1]. It is exact to degree 2 `count` - 1. */
export function gaussJacobi(count: number, alpha: number, beta: number): Rule {
  requireCount('the number of points', count, 1);
  requireExponents(alpha, beta);
  // The points are the eigenvalues of the recurrence's tridiagonal matrix, which bisection finds for any count.
  const steps = Array.from({ length: count }, (_, n) => recurrence(n + 1, alpha, beta));
  const diagonal = steps.map(([a, b]) => (1 - b / a) / 2);
  const squares = steps.map(([a, , c], n) => (n === 0 ? 0 : c / (4 * a * steps[n - 1][0])));
  function countBelow(x: number): number {
    let below = 0;
    for (let n = 0, pivot = 1; n < count; n++) {
      pivot = diagonal[n] - x - squares[n] / pivot;
      if (pivot < 0) below++;
    }
    return below;
  }
  const points = new Float64Array(count).map((_, index) => {
    let low = 0;
    for (let high = 1, middle = 0.5; middle > low && middle < high; middle = (low + high) / 2) {
      if (countBelow(middle) > index) high = middle;
      else low = middle;
    }
    return low;
  });
  const total = totalWeight(alpha, beta);
  const weights = points.map((x) => {
    let sum = 1;
    for (let n = 1, before = 0, value = 1; n < count; n++) {
      [before, value] = [
        value,
        ((x - diagonal[n - 1]) * value - Math.sqrt(squares[n - 1]) * before) /
          Math.sqrt(squares[n]),
      ];
      sum += value * value;
    }
    return total / sum;
  });
  return { points, weights };
}

/** The rule of `count` points on [0, 1] that is exact to degree 2 `count` - 1. */
export function gaussLegendre(count: number): Rule {
  return gaussJacobi(count, 0, 0);
}

/** The rule of `count` points on [0, 1], with both ends, that is exact to degree 2 `count` - 3. */
export function gaussLobatto(count: number): Rule {
  requireCount('the number of points', count, 2);
  const { points, weights } =
    count > 2 ? gaussJacobi(count - 2, 1, 1) : { points: [], weights: [] };
  const end = 1 / (count * (count - 1));
  return {
    points: Float64Array.of(0, ...points, 1),
    weights: Float64Array.of(end, ...Array.from(points, (x, n) => weights[n] / (x * (1 - x))), end),
  };
}
