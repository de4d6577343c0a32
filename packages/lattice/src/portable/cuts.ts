import { lowestBit } from '@tetkit/core/internal';
import type { Lattice } from '../lattice.js';
import { outsideBits } from '../sign-runs.js';
import { gatherSigns, HALO_ROWS, ROW_POINTS } from './halo.js';
import { BLOCK_SHIFT, DIRECTION_COUNT, neighbourOf, restPosition } from './places.js';

/** The steps in a halo to the 14 neighbours of a corner, then of a centre. */
// prettier-ignore
const NEIGHBOUR_STEPS: readonly number[] = [
  -2, 2, -20, 20, -200, 200, -221, -219, -201, -199, -21, -19, -1, 1,
  -2, 2, -20, 20, -200, 200, -1, 1, 19, 21, 199, 201, 219, 221,
];

/** The marking of the cuts of one block. */
export interface CutMarker {
  lattice: Lattice;
  /** The signs of its halo. */
  signs: Int8Array;
  /** For each row of the halo, a bit for each point that is outside. */
  rows: Int32Array;
}

/** The listing of the cuts of one block. */
export interface CutLister {
  lattice: Lattice;
  /** The position of the inside end of each. */
  from: Float64Array;
  /** The position of the outside end of each. */
  to: Float64Array;
}

/**
 * A bit for each of the block's 16 points in a row of the halo that is not outside, but within two
 * half cubes of a point that is. Only those can have cuts, and they are few.
 */
function nearOutside(rows: Int32Array, row: number): number {
  const own = rows[row];
  const below = rows[row - 11] | rows[row - 10] | rows[row - 1];
  const above = rows[row + 1] | rows[row + 10] | rows[row + 11];
  const beside = below | own | above;
  const near = beside | (beside << 1) | (beside >> 1) | (own << 2) | (own >> 2);
  return ((near & ~own) >> 2) & 0xffff;
}

/** Counts the cuts of a block, and leaves in `cutOf` a bit for each cut direction of each point. */
export function markBlockCuts(marker: CutMarker, block: number): number {
  const { lattice, signs, rows } = marker;
  gatherSigns(lattice, block, signs);
  for (let row = 0; row < HALO_ROWS; row++) {
    const first = ROW_POINTS * row;
    rows[row] = outsideBits(signs, first) | (outsideBits(signs, first + 4) << 4);
  }
  let count = 0;
  for (let ownRow = 0; ownRow < 64; ownRow++) {
    const row = 11 + (ownRow & 7) + 10 * (ownRow >> 3);
    for (let left = nearOutside(rows, row); left !== 0; left &= left - 1) {
      const x = lowestBit(left);
      const place = ROW_POINTS * row + 2 + x;
      if (signs[place] === 0) continue;
      const firstStep = DIRECTION_COUNT * (x & 1);
      let directions = 0;
      for (let direction = 0; direction < DIRECTION_COUNT; direction++) {
        const isOutside = (signs[place + NEIGHBOUR_STEPS[firstStep + direction]] + 1) >> 1;
        directions |= isOutside << direction;
        count += isOutside;
      }
      // Memory that is never written is never touched.
      if (directions !== 0) lattice.cutOf[(block << BLOCK_SHIFT) + 16 * ownRow + x] = directions;
    }
  }
  lattice.cuts.starts[block] = count;
  return count;
}

/** Lists the marked cuts of a block, and returns how many they are. */
export function listBlockCuts(lister: CutLister, block: number): number {
  const { lattice, from, to } = lister;
  const { cutOf } = lattice;
  const { starts, inside, outside, directions } = lattice.cuts;
  const start = starts[block];
  const end = starts[block + 1];
  let cut = start;
  for (let point = block << BLOCK_SHIFT; cut < end; point++) {
    const marked = cutOf[point];
    if (marked === 0) continue;
    cutOf[point] = cut + 1;
    for (let left = marked; left !== 0; left &= left - 1) {
      const direction = lowestBit(left);
      const other = neighbourOf(lattice, point, direction);
      inside[cut] = point;
      outside[cut] = other;
      directions[cut] = direction;
      restPosition(lattice, point, from, 3 * (cut - start));
      restPosition(lattice, other, to, 3 * (cut - start));
      cut++;
    }
  }
  return end - start;
}
