import { TripleTable } from '@tetkit/core/internal';
import type { Lattice } from './lattice.js';
import { BLOCK_SHIFT, localIndex } from './portable/places.js';
import { pointPosition } from './portable/queries.js';

/** x, y, z of each point that has an entry in `lattice.signs`, where warping has left it. */
export function latticePoints(lattice: Lattice): Float64Array {
  const points = new Float64Array(3 * lattice.signs.length);
  for (let point = 0; point < lattice.signs.length; point++) {
    pointPosition(lattice, point, points, 3 * point);
  }
  return points;
}

/**
 * Returns a function from the coordinates of a point to its number, or to -1 if the lattice has no
 * block there. Coordinates are in half cubes from the origin, and must be all even or all odd.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { pointCoordinate, pointFinder, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const find = pointFinder(lattice);
 * console.log(pointCoordinate(lattice, find(3, 1, 1), 0)); // 3
 * ```
 */
export function pointFinder(lattice: Lattice): (x: number, y: number, z: number) => number {
  const { blocks } = lattice;
  const table = new TripleTable(blocks.length / 3);
  for (let at = 0; at < blocks.length; at += 3) {
    table.add(blocks[at], blocks[at + 1], blocks[at + 2]);
  }
  // Points are mostly asked for next to one another, so the last block is tried before the table.
  let block = -1;
  return (x, y, z) => {
    const i = x >> 4;
    const j = y >> 4;
    const k = z >> 4;
    const at = 3 * block;
    if (block < 0 || blocks[at] !== i || blocks[at + 1] !== j || blocks[at + 2] !== k) {
      block = table.find(i, j, k);
    }
    return block < 0 ? -1 : (block << BLOCK_SHIFT) + localIndex(x, y, z);
  };
}
