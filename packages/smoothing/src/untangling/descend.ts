import { addScaled, dot } from '@tetkit/core/internal';
import type { RegionEnergy } from './region-energy.js';

/** The effort of the descent. */
const DESCENT = {
  /** How many past steps shape the next. Each costs two passes over the region; 5 to 10 is usual for L-BFGS. */
  memory: 8,
  /** The first step moves no vertex by more than this share of its edges, since nothing is known of the curvature yet. */
  firstStride: 0.1,
  /** What a step that does not lower the energy is multiplied by. */
  retreat: 0.3,
  /** The most tries for one step. They shorten it by ten orders of magnitude, so after them the minimum has been reached. */
  maxTries: 20,
} as const;

/** A past step, the change of the gradient over it, and their dot product. */
interface Pair {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

/** The two-loop recursion of L-BFGS, whose first guess at the inverse Hessian is `stride` times the scales. */
function findStep(
  gradient: Float64Array,
  pairs: Pair[],
  stride: number,
  scales: Float64Array,
): Float64Array {
  const step = gradient.map((slope) => -slope);
  const shares: number[] = [];
  for (let n = pairs.length - 1; n >= 0; n--) {
    shares[n] = dot(pairs[n].step, step) / pairs[n].curvature;
    addScaled(step, -shares[n], pairs[n].change);
  }
  for (let at = 0; at < step.length; at++) step[at] *= stride * scales[at];
  for (let n = 0; n < pairs.length; n++) {
    addScaled(step, shares[n] - dot(pairs[n].change, step) / pairs[n].curvature, pairs[n].step);
  }
  return step;
}

function firstStride(gradient: Float64Array, scales: Float64Array): number {
  const steepest = gradient.reduce(
    (most, slope, at) => Math.max(most, slope * slope * scales[at]),
    0,
  );
  return DESCENT.firstStride / Math.sqrt(steepest);
}

/**
 * Lowers an energy by limited-memory BFGS, moving the points in place. Returns its first and last value, and the least determinant at the end.
 * @param scales - The squared length by which each coordinate should move.
 */
export function descend(
  energy: RegionEnergy,
  points: Float64Array,
  scales: Float64Array,
  iterations: number,
): { before: number; after: number; least: number } {
  const pairs: Pair[] = [];
  const trial = points.slice();
  let gradient = new Float64Array(points.length);
  const before = energy.evaluate(points, gradient).value;
  let value = before;
  let stride = firstStride(gradient, scales);

  for (let iteration = 0; iteration < iterations; iteration++) {
    // Shorten the step until it lowers the energy.
    const step = findStep(gradient, pairs, stride, scales);
    const nextGradient = new Float64Array(points.length);
    let found = Infinity;
    for (let tries = 0; tries < DESCENT.maxTries && !(found < value); tries++) {
      for (let at = 0; at < step.length; at++) {
        if (tries > 0) step[at] *= DESCENT.retreat;
        trial[at] = points[at] + step[at];
      }
      found = energy.evaluate(trial, nextGradient).value;
    }
    if (!(found < value)) break;

    // Only a step along which the energy curves upward says anything about its Hessian.
    const change = nextGradient.map((slope, at) => slope - gradient[at]);
    const curvature = dot(step, change);
    if (curvature > 0) {
      pairs.push({ step, change, curvature });
      if (pairs.length > DESCENT.memory) pairs.shift();
      stride = curvature / change.reduce((sum, slope, at) => sum + slope * slope * scales[at], 0);
    }
    points.set(trial);
    gradient = nextGradient;
    value = found;
  }
  const { value: after, least } = energy.evaluate(points, gradient);
  return { before, after, least };
}
