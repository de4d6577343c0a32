import { lowestBit } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { DIRECTION_COUNT, EDGE_DIRECTIONS } from './bcc.js';
import { BlockHalo, HALO_ROWS, ROW_POINTS } from './halo.js';
import { BLOCK_POINTS, BLOCK_SHIFT, restPosition, type Lattice } from './lattice.js';

function listSteps(): Int32Array {
  return new Int32Array(2 * DIRECTION_COUNT).map((_, n) => {
    const from = n < DIRECTION_COUNT ? 0 : 1;
    const [x, y, z] = EDGE_DIRECTIONS.slice(3 * (n % DIRECTION_COUNT));
    return BlockHalo.placeOf(from + x, from + y, from + z) - BlockHalo.placeOf(from, from, from);
  });
}

/** The steps in the halo to the 14 neighbours of a corner, then of a centre. */
const STEPS = /* @__PURE__ */ listSteps();

/** 1 for the sign of an outside point and 0 for the others, without a branch. */
function outsideBit(sign: number): number {
  return (sign + 1) >> 1;
}

/** For each row of the halo, writes a bit for each point that is outside. */
function findOutsideBits(signs: Int8Array, rows: Int32Array): void {
  for (let row = 0; row < HALO_ROWS; row++) {
    let bits = 0;
    for (let x = 0; x < ROW_POINTS; x++) bits |= outsideBit(signs[ROW_POINTS * row + x]) << x;
    rows[row] = bits;
  }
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

/** The kernel that counts the cuts of a block, and leaves in `cutOf` a bit for each cut direction of each point. */
export function markCuts(_: Sampler, lattice: Lattice): (block: number) => void {
  const { cutOf, cuts } = lattice;
  const halo = new BlockHalo(lattice);
  const { signs } = halo;
  const rows = new Int32Array(HALO_ROWS);
  return (block) => {
    halo.gatherSigns(block);
    findOutsideBits(signs, rows);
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
          const bit = outsideBit(signs[place + STEPS[firstStep + direction]]);
          directions |= bit << direction;
          count += bit;
        }
        cutOf[(block << BLOCK_SHIFT) + 16 * ownRow + x] = directions;
      }
    }
    cuts.starts[block] = count;
  };
}

/** The kernel that lists the marked cuts of a block and finds where the surface crosses each (section 3.1.2). */
export function locateCuts(sampler: Sampler, lattice: Lattice): (block: number) => void {
  const { cutOf, cuts } = lattice;
  const { starts, inside, outside, directions, fractions } = cuts;
  const halo = new BlockHalo(lattice);
  const from = new Float64Array(3 * DIRECTION_COUNT * BLOCK_POINTS);
  const to = new Float64Array(from.length);
  const found = new Float64Array(DIRECTION_COUNT * BLOCK_POINTS);
  return (block) => {
    const start = starts[block];
    const end = starts[block + 1];
    if (start === end) return;
    let cut = start;
    for (let point = block << BLOCK_SHIFT; cut < end; point++) {
      const marked = cutOf[point];
      if (marked === 0) continue;
      cutOf[point] = cut + 1;
      const place = BlockHalo.placeOfOwn(point);
      const firstStep = DIRECTION_COUNT * (point & 1);
      for (let left = marked; left !== 0; left &= left - 1) {
        const direction = lowestBit(left);
        inside[cut] = point;
        outside[cut] = halo.pointAt(block, place + STEPS[firstStep + direction]);
        directions[cut] = direction;
        restPosition(lattice, point, from, 3 * (cut - start));
        restPosition(lattice, outside[cut], to, 3 * (cut - start));
        cut++;
      }
    }
    sampler.cuts(from, to, end - start, found);
    for (let n = start; n < end; n++) fractions[n] = found[n - start];
  };
}
