import type { Lattice } from './lattice.js';
import { gatherSigns, HALO_POINTS, placeOf, placeOfOwn, pointAt } from './portable/halo.js';

/**
 * A block with one layer of cubes round it, as a dense array of 10×10×10 cubes. There a neighbour is
 * a constant step away, so an inner loop needs no case for the sides of the block. An index into the
 * array is called a place: a cube's centre follows its lowest corner, and the next cube along x, y
 * or z is 2, 20 or 200 places on.
 */
export class BlockHalo {
  /** The sign at each of the 2,000 places, for the block that was last gathered. */
  readonly signs: Int8Array = new Int8Array(HALO_POINTS);
  private readonly lattice: Lattice;

  /** One halo serves all the blocks of a lattice, in turn. */
  constructor(lattice: Lattice) {
    this.lattice = lattice;
  }

  /** The place of the point at x, y, z half cubes from the block's lowest corner, each from -2 to 17. */
  static placeOf(x: number, y: number, z: number): number {
    return placeOf(x, y, z);
  }

  /** The place of a point in the halo of its own block. */
  static placeOfOwn(point: number): number {
    return placeOfOwn(point);
  }

  /** The point at a place in the halo of `block`, or -1 if it is in a block that is wholly outside. */
  pointAt(block: number, place: number): number {
    return pointAt(this.lattice, block, place);
  }

  /** Copies the signs of a block and its halo into {@link signs}. */
  gatherSigns(block: number): void {
    gatherSigns(this.lattice, block, this.signs);
  }
}
