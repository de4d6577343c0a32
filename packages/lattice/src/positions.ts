import { sequence } from '@tetkit/core/internal';
import { cutPosition, isLive, pointPosition, type Lattice } from './lattice.js';

/** x, y, z of each point that has an entry in `lattice.signs`, where warping has left it. */
export function latticePoints(lattice: Lattice): Float64Array {
  const points = new Float64Array(3 * lattice.signs.length);
  for (let point = 0; point < lattice.signs.length; point++) {
    pointPosition(lattice, point, points, 3 * point);
  }
  return points;
}

/** x, y, z of each cut that still counts. */
export function cutPoints(lattice: Lattice): Float64Array {
  const live = sequence(lattice.cuts.inside.length).filter((cut) => isLive(lattice, cut));
  const points = new Float64Array(3 * live.length);
  live.forEach((cut, n) => cutPosition(lattice, cut, points, 3 * n));
  return points;
}
