import type { Sampler } from '@tetkit/fields';
import { DIRECTION_COUNT, DIRECTIONS } from './bcc.js';
import { gatherSigns, HALO_POINTS, haloPoint, haloStep, OWN_PLACES } from './halo.js';
import { BLOCK_POINTS, BLOCK_SHIFT, restPosition, type Lattice } from './lattice.js';

/** The halo steps to the 14 neighbours of a corner, then of a centre. */
const STEPS = /* @__PURE__ */ new Int32Array(2 * DIRECTION_COUNT).map((_, n) => {
  const d = 3 * (n % DIRECTION_COUNT);
  return haloStep(n < DIRECTION_COUNT ? 0 : 1, DIRECTIONS[d], DIRECTIONS[d + 1], DIRECTIONS[d + 2]);
});

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** For each row of the halo, a bit for each point that is outside. */
function outsideBits(halo: Int8Array, rows: Int32Array): void {
  for (let row = 0, place = 0; row < rows.length; row++) {
    let bits = 0;
    for (let x = 0; x < 20; x++) bits |= ((halo[place++] + 1) >> 1) << x;
    rows[row] = bits;
  }
}

/** The kernel that counts the cuts of a block, and leaves in `cutOf` a bit for each cut direction of each point. */
export function markCuts(
  _: Sampler,
  { neighbours, signs, cutOf, cuts }: Lattice,
): (block: number) => void {
  const halo = new Int8Array(HALO_POINTS);
  const rows = new Int32Array(HALO_POINTS / 20);
  return (block) => {
    gatherSigns(neighbours, signs, block, halo);
    outsideBits(halo, rows);
    let count = 0;
    for (let row = 0; row < 64; row++) {
      // Only points within two half cubes of an outside one are looked at, which is few of them.
      const r = 11 + (row & 7) + 10 * (row >> 3);
      const beside =
        rows[r - 11] |
        rows[r - 10] |
        rows[r - 1] |
        rows[r] |
        rows[r + 1] |
        rows[r + 10] |
        rows[r + 11];
      const near = beside | (beside << 1) | (beside >> 1) | (rows[r] << 2) | (rows[r] >> 2);
      for (let left = ((near & ~rows[r]) >> 2) & 0xffff; left !== 0; left &= left - 1) {
        const x = lowestBit(left);
        const place = 20 * r + 2 + x;
        if (halo[place] === 0) continue;
        let mask = 0;
        for (let d = 0, step = DIRECTION_COUNT * (x & 1); d < DIRECTION_COUNT; d++, step++) {
          const outside = (halo[place + STEPS[step]] + 1) >> 1;
          mask |= outside << d;
          count += outside;
        }
        cutOf[(block << BLOCK_SHIFT) + 16 * row + x] = mask;
      }
    }
    cuts.starts[block] = count;
  };
}

/** The kernel that lists the marked cuts of a block and finds where the surface crosses each (section 3.1.2). */
export function locateCuts(sampler: Sampler, lattice: Lattice): (block: number) => void {
  const { neighbours, cutOf, cuts } = lattice;
  const { starts, inside, outside, directions, fractions } = cuts;
  const from = new Float64Array(3 * DIRECTION_COUNT * BLOCK_POINTS);
  const to = new Float64Array(from.length);
  const found = new Float64Array(DIRECTION_COUNT * BLOCK_POINTS);
  return (block) => {
    const start = starts[block];
    const end = starts[block + 1];
    if (start === end) return;
    for (let local = 0, cut = start; cut < end; local++) {
      const point = (block << BLOCK_SHIFT) + local;
      let mask = cutOf[point];
      if (mask === 0) continue;
      cutOf[point] = cut + 1;
      for (; mask !== 0; mask &= mask - 1, cut++) {
        const d = lowestBit(mask);
        inside[cut] = point;
        outside[cut] = haloPoint(
          neighbours,
          block,
          OWN_PLACES[local] + STEPS[DIRECTION_COUNT * (local & 1) + d],
        );
        directions[cut] = d;
        restPosition(lattice, point, from, 3 * (cut - start));
        restPosition(lattice, outside[cut], to, 3 * (cut - start));
      }
    }
    sampler.cuts(from, to, end - start, found);
    for (let cut = start; cut < end; cut++) fractions[cut] = found[cut - start];
  };
}
