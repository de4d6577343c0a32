import { sequence } from '@tetkit/core/internal';
import { DIRECTION_COUNT, EDGE_DIRECTIONS } from './bcc.js';
import { pointCoordinate, type Lattice } from './lattice.js';

/** Whether a cut still counts: neither of its ends has been warped. */
export function isLiveCut(lattice: Lattice, cut: number): boolean {
  const { signs, cuts } = lattice;
  return signs[cuts.inside[cut]] !== 0 && signs[cuts.outside[cut]] !== 0;
}

/**
 * The cut on the edge from a point of sign -1 to a neighbour of sign 1, or -1 if there is no such edge.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { cutBetween, cutPosition, pointFinder, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const find = pointFinder(lattice);
 * // The corners at x = 0.8 and x = 1.2 are 4 and 6 half cubes from the origin.
 * const position = [0, 0, 0];
 * cutPosition(lattice, cutBetween(lattice, find(4, 0, 0), find(6, 0, 0)), position, 0);
 * console.log(position[0].toFixed(3)); // 1.000
 * ```
 */
export function cutBetween(lattice: Lattice, inside: number, outside: number): number {
  const { cutOf, cuts } = lattice;
  const first = cutOf[inside] - 1;
  for (let cut = first; cut < first + DIRECTION_COUNT; cut++) {
    if (cuts.outside[cut] === outside) return cuts.inside[cut] === inside ? cut : -1;
  }
  return -1;
}

/**
 * Writes x, y, z of a cut to `out`, from index `at`.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { cutPosition, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const position = [0, 0, 0];
 * cutPosition(lattice, 0, position, 0);
 * console.log(Math.hypot(...position).toFixed(3)); // 1.000
 * ```
 */
export function cutPosition(
  lattice: Lattice,
  cut: number,
  out: Float64Array | number[],
  at: number,
): void {
  const { origin, size, cuts } = lattice;
  const point = cuts.inside[cut];
  const direction = 3 * cuts.directions[cut];
  const fraction = cuts.fractions[cut];
  for (let axis = 0; axis < 3; axis++) {
    const step = fraction * EDGE_DIRECTIONS[direction + axis];
    out[at + axis] = origin[axis] + (size / 2) * (pointCoordinate(lattice, point, axis) + step);
  }
}

/**
 * x, y, z of each cut that still counts.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { cutPoints, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * console.log(Math.hypot(...cutPoints(lattice).subarray(0, 3)).toFixed(3)); // 1.000
 * ```
 */
export function cutPoints(lattice: Lattice): Float64Array {
  const live = sequence(lattice.cuts.inside.length).filter((cut) => isLiveCut(lattice, cut));
  const points = new Float64Array(3 * live.length);
  live.forEach((cut, n) => cutPosition(lattice, cut, points, 3 * n));
  return points;
}
