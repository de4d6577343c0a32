import { CUBE_TETS } from './bcc.js';
import { BlockHalo } from './halo.js';
import type { Lattice } from './lattice.js';
import { BLOCK_POINTS, BLOCK_SHIFT, pointCoordinate } from './portable/places.js';

/** A positive tet of a lattice. It lists its two cube corners, then its two cube centres. */
export interface LatticeTet {
  /** The numbers of its four points. */
  points: number[];
  /** Their signs: -1 inside, 0 on the surface, 1 outside. */
  signs: number[];
  /** x, y, z of each before warping, in half cubes from the origin. */
  coordinates: number[][];
}

/**
 * Each tet that may hold some of the shape: it has a vertex inside, or all four on the surface.
 * This makes an object for each; where speed matters, go through the blocks with a {@link BlockHalo}.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { latticeTets, sampleLattice } from '@tetkit/lattice';
 *
 * const lattice = sampleLattice(sphere(1), { size: 0.4, origin: [0, 0, 0] });
 * const cut = [...latticeTets(lattice)].filter(({ signs }) => signs.includes(1));
 * console.log(cut.every(({ signs }) => signs.includes(-1))); // true
 * ```
 */
export function* latticeTets(lattice: Lattice): Generator<LatticeTet, void, void> {
  const halo = new BlockHalo(lattice);
  const home = BlockHalo.placeOf(0, 0, 0);
  const steps = CUBE_TETS.map((tet) => tet.map(([x, y, z]) => BlockHalo.placeOf(x, y, z) - home));
  const coordinatesOf = (point: number): number[] =>
    [0, 1, 2].map((axis) => pointCoordinate(lattice, point, axis));
  for (let block = 0; block < lattice.blocks.length / 3; block++) {
    halo.gatherSigns(block);
    for (let corner = 0; corner < BLOCK_POINTS; corner += 2) {
      const place = BlockHalo.placeOfOwn((block << BLOCK_SHIFT) + corner);
      for (const tet of steps) {
        const signs = tet.map((step) => halo.signs[place + step]);
        if (signs.includes(1) && !signs.includes(-1)) continue;
        const points = tet.map((step) => halo.pointAt(block, place + step));
        yield { points, signs, coordinates: points.map(coordinatesOf) };
      }
    }
  }
}
