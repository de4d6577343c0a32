import type { Background } from './background.js';

/** The other corners of a simplex lie within two half cubes of its lowest: that is 62 places, or none. */
const PLACES = 63;
/** An id for each lattice point, and for each simplex whose lowest corner it is. */
export const IDS_PER_CUBE = 2 * PLACES * PLACES * PLACES;

/** Numbers the vertices of a uniform grid, and then its interface points, by where they are in the whole. */
export function globalIds({ lattice, extents }: Background, simplices: Int32Array): Float64Array {
  const first = lattice.length / 3;
  const ids = new Float64Array(first + simplices.length / 4);
  const row = extents[0] / 2 + 1;
  const column = extents[1] / 2 + 1;
  const places = new Int32Array(4);
  // A cube's corner has the first half of its ids, and its centre the second.
  for (let v = 0; v < first; v++) {
    const at = 3 * v;
    const cube =
      (lattice[at] >> 1) + row * ((lattice[at + 1] >> 1) + column * (lattice[at + 2] >> 1));
    ids[v] = IDS_PER_CUBE * (cube + (lattice[at] & 1) / 2);
  }
  // An interface point is named by its simplex's lowest corner, and the sorted steps from there to the others.
  const step = (from: number, to: number): number =>
    lattice[3 * to] -
    lattice[3 * from] +
    5 * (lattice[3 * to + 1] - lattice[3 * from + 1]) +
    25 * (lattice[3 * to + 2] - lattice[3 * from + 2]);
  for (let at = 0; at < simplices.length; at += 4) {
    let lowest = simplices[at];
    for (let k = at + 1; k < at + 4 && simplices[k] >= 0; k++) {
      if (step(lowest, simplices[k]) < 0) lowest = simplices[k];
    }
    for (let k = 0; k < 4; k++) {
      places[k] = simplices[at + k] < 0 ? 0 : step(lowest, simplices[at + k]);
    }
    places.sort();
    ids[first + at / 4] = ids[lowest] + places[3] + PLACES * (places[2] + PLACES * places[1]);
  }
  return ids;
}
