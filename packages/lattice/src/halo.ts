import { BLOCK_POINTS, BLOCK_SHIFT, localIndex, neighbourIndex, type Lattice } from './lattice.js';

/** A row of the halo along x has the corner and the centre of ten cubes. */
export const ROW_POINTS = 20;
export const HALO_ROWS = 100;

function placeOf(x: number, y: number, z: number): number {
  return x + 2 + 20 * ((y >> 1) + 1) + 200 * ((z >> 1) + 1);
}

function listSources(): Int32Array {
  return new Int32Array(HALO_ROWS * ROW_POINTS).map((_, place) => {
    const x = (place % 20) - 2;
    const y = 2 * (Math.floor(place / 20) % 10) - 2;
    const z = 2 * Math.floor(place / 200) - 2;
    return (neighbourIndex(x >> 4, y >> 4, z >> 4) << BLOCK_SHIFT) + localIndex(x, y, z);
  });
}

/** For each place in the halo: which of the 27 blocks it is in, then its index there, packed like a point. */
const SOURCES = /* @__PURE__ */ listSources();

function listOwnPlaces(): Int32Array {
  return new Int32Array(BLOCK_POINTS).map((_, local) =>
    placeOf(local & 15, (local >> 3) & 14, (local >> 6) & 14),
  );
}

/** The place in the halo of each of the block's own points. */
const OWN_PLACES = /* @__PURE__ */ listOwnPlaces();

/**
 * A block with one layer of cubes round it, as a dense array of 10×10×10 cubes. There a neighbour is
 * a constant step away, so an inner loop needs no case for the sides of the block. An index into the
 * array is called a place: a cube's centre follows its lowest corner, and the next cube along x, y
 * or z is 2, 20 or 200 places on.
 */
export class BlockHalo {
  /** The sign at each of the 2,000 places, for the block that was last gathered. */
  readonly signs: Int8Array = new Int8Array(SOURCES.length);
  private readonly neighbours: Int32Array;
  private readonly latticeSigns: Int8Array;

  /** One halo serves all the blocks of a lattice, in turn. */
  constructor(lattice: Lattice) {
    this.neighbours = lattice.neighbours;
    this.latticeSigns = lattice.signs;
  }

  /** The place of the point at x, y, z half cubes from the block's lowest corner, each from -2 to 17. */
  static placeOf(x: number, y: number, z: number): number {
    return placeOf(x, y, z);
  }

  /** The place of a point in the halo of its own block. */
  static placeOfOwn(point: number): number {
    return OWN_PLACES[point & (BLOCK_POINTS - 1)];
  }

  /** The point at a place in the halo of `block`, or -1 if it is in a block that is wholly outside. */
  pointAt(block: number, place: number): number {
    const source = SOURCES[place];
    const owner = this.neighbours[27 * block + (source >> BLOCK_SHIFT)];
    return owner < 0 ? -1 : (owner << BLOCK_SHIFT) + (source & (BLOCK_POINTS - 1));
  }

  /** Copies the signs of a block and its halo into {@link signs}. */
  gatherSigns(block: number): void {
    const { signs, latticeSigns } = this;
    let place = 0;
    while (place < signs.length) {
      // Each row has a run of 2 points from one block, 16 from the next and 2 from a third.
      const count = place % ROW_POINTS === 2 ? 16 : 2;
      const first = this.pointAt(block, place);
      if (first >= 0 && first < latticeSigns.length) {
        for (let n = 0; n < count; n++) signs[place + n] = latticeSigns[first + n];
      } else {
        const sign = first < 0 ? 1 : -1;
        for (let n = 0; n < count; n++) signs[place + n] = sign;
      }
      place += count;
    }
  }
}
