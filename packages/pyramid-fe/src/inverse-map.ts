import { requirePoints } from '@tetkit/core/internal';
import type { Solid } from '@tetkit/elements';
import { pullBack } from './piola.js';
import { vertexMap, type MappedPoints } from './vertex-map.js';

/** Newton's method needs a handful of steps for a point in the cell. One that takes this many is given up. */
const MAX_NEWTON_STEPS = 50;

/** A point is found when its image is within this share of the cell's size: a few dozen roundings. */
const TOLERANCE = 1e-14;

/** The points at which some coordinate misses by more than the tolerance, or is not a number. */
function unsettledPoints(misses: Float64Array, tolerance: number): number[] {
  const unsettled: number[] = [];
  for (let p = 0; 3 * p < misses.length; p++) {
    const isSettled = misses
      .subarray(3 * p, 3 * p + 3)
      .every((miss) => Math.abs(miss) <= tolerance);
    if (!isSettled) unsettled.push(p);
  }
  return unsettled;
}

/** Moves some of the reference points by the inverse Jacobian times their misses. */
function takeNewtonStep(
  reference: Float64Array,
  unsettled: number[],
  misses: Float64Array,
  map: MappedPoints,
): void {
  // The inverse Jacobian is the pull-back of H(div), over the determinant.
  const moves = pullBack('Hdiv', { values: misses }, map).values;
  for (const p of unsettled) {
    for (let at = 3 * p; at < 3 * p + 3; at++) {
      const next = reference[at] + moves[at] / map.determinants[p];
      if (Number.isFinite(next)) reference[at] = next;
    }
  }
}

/**
 * The reference points that a cell's vertex map takes to the given ones; NaN for one so far outside that none is found.
 *
 * @example
 * ```ts
 * import { inverseMap } from '@tetkit/pyramid-fe';
 *
 * const corners = [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 4];
 * const reference = inverseMap('pyramid', corners, [1, 1, 2]);
 * console.log(Array.from(reference, (x) => x.toFixed(2)).join(' ')); // 0.25 0.25 0.50
 * ```
 */
export function inverseMap(
  cell: Solid,
  corners: ArrayLike<number>,
  points: ArrayLike<number>,
): Float64Array {
  // Measuring from the first corner keeps the digits of a cell that is far from the origin.
  const fromFirstCorner = (values: ArrayLike<number>): Float64Array =>
    requirePoints(values).map((x, at) => x - corners[at % 3]);
  const localCorners = fromFirstCorner(corners);
  const targets = fromFirstCorner(points);
  const tolerance = TOLERANCE * Math.max(...localCorners.map(Math.abs));

  // Every search starts well inside the cell.
  const reference = new Float64Array(targets.length).fill(cell === 'hexahedron' ? 0.5 : 0.25);
  for (let step = 0; ; step++) {
    const map = vertexMap(cell, reference)(localCorners);
    const misses = targets.map((x, at) => x - map.points[at]);
    const unsettled = unsettledPoints(misses, tolerance);
    if (unsettled.length === 0 || step === MAX_NEWTON_STEPS) {
      for (const p of unsettled) reference.fill(NaN, 3 * p, 3 * p + 3);
      return reference;
    }
    takeNewtonStep(reference, unsettled, misses, map);
  }
}
