import type { Lattice } from '../lattice.js';
import {
  BLOCK_SHIFT,
  DIRECTION_COUNT,
  EDGE_DIRECTIONS,
  pointCoordinate,
  restPosition,
} from './places.js';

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
 * -1 for a point that is inside, 0 on the surface, 1 outside. Point -1 stands for any of a block that is wholly outside.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { pointFinder, pointSign, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const find = pointFinder(lattice);
 * console.log(pointSign(lattice, find(4, 0, 0)), pointSign(lattice, find(6, 0, 0))); // -1 1
 * ```
 */
export function pointSign(lattice: Lattice, point: number): number {
  if (point < 0) return 1;
  return point >> BLOCK_SHIFT < lattice.sampledBlocks ? lattice.signs[point] : -1;
}

/**
 * Writes x, y, z of a point, where warping has left it, to `out` from index `at`.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { pointFinder, pointPosition, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const position = [0, 0, 0];
 * pointPosition(lattice, pointFinder(lattice)(1, 1, 1), position, 0); // The centre of a cube.
 * console.log(position); // [ 0.2, 0.2, 0.2 ]
 * ```
 */
export function pointPosition(
  lattice: Lattice,
  point: number,
  out: Float64Array | number[],
  at: number,
): void {
  const isWarped = pointSign(lattice, point) === 0 && lattice.cutOf[point] > 0;
  if (isWarped) cutPosition(lattice, lattice.cutOf[point] - 1, out, at);
  else restPosition(lattice, point, out, at);
}
