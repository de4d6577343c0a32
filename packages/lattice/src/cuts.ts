import { sequence } from '@tetkit/core/internal';
import type { Lattice } from './lattice.js';
import { cutPosition, isLiveCut } from './portable/queries.js';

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
