import { COEFFICIENT_OF, TRIPLES } from './jacobian-coefficients.js';

/** The search ends when the least value is known to within this. */
const TOLERANCE = 1e-4;
/** Or at this many bisections of a piece. Three of them divide the error by 4, so only a wild cubic gets there. */
const MAX_DEPTH = 30;
/** The step in a triple's number from one corner to the next, for each of its three places. */
const STRIDES = [1, 4, 16];
/** The triple that is one corner three times has this times the corner as its number. Its coefficient is the value there. */
const DIAGONAL_STRIDE = 21;

/** The blossom on a piece whose corners are the midpoints of the given pairs of corners (de Casteljau's algorithm). */
function restrict(blossom: Float64Array, corners: number[][]): Float64Array {
  let values = blossom;
  for (const stride of STRIDES) {
    const before = values;
    values = new Float64Array(TRIPLES);
    for (let n = 0; n < TRIPLES; n++) {
      const corner = Math.floor(n / stride) & 3;
      const [a, b] = corners[corner];
      values[n] = (before[n + stride * (a - corner)] + before[n + stride * (b - corner)]) / 2;
    }
  }
  return values;
}

/** The corners of the two halves of a piece in Maubach's bisection, which keeps the pieces well shaped. */
function halves(depth: number): number[][][] {
  const end = 3 - (depth % 3);
  const kept = [0, 1, 2, 3].map((corner) => [corner, corner]);
  const middle = [0, end];
  const rest = kept.slice(end + 1);
  return [
    [...kept.slice(0, end), middle, ...rest],
    [...kept.slice(1, end + 1), middle, ...rest],
  ];
}

/**
 * The least value of a cubic on a tet, from its Bernstein coefficients. A piece cannot go below its
 * least coefficient, so only those pieces are halved that might beat the least value seen at a corner.
 */
export function leastOfCubic(coefficients: Float64Array): number {
  const whole = new Float64Array(TRIPLES);
  for (let n = 0; n < TRIPLES; n++) whole[n] = coefficients[COEFFICIENT_OF[n]];
  const pieces: { blossom: Float64Array; depth: number }[] = [{ blossom: whole, depth: 0 }];
  let least = Infinity;
  for (const { blossom, depth } of pieces) {
    for (let corner = 0; corner < 4; corner++) {
      least = Math.min(least, blossom[DIAGONAL_STRIDE * corner]);
    }
    let bound = Infinity;
    for (let n = 0; n < TRIPLES; n++) bound = Math.min(bound, blossom[n]);
    const mightBeLess = bound < least - TOLERANCE * Math.max(1, -least);
    if (!mightBeLess || depth === MAX_DEPTH) continue;
    for (const corners of halves(depth)) {
      pieces.push({ blossom: restrict(blossom, corners), depth: depth + 1 });
    }
  }
  return least;
}
