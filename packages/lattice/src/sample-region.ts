import type { Box } from '@tetkit/core';
import { atOnce, growWithin, PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Steps } from '@tetkit/workers';
import { blockRange } from './classify.js';
import type { Lattice } from './lattice.js';
import type { Placement } from './placement.js';
import { BLOCK_SPAN, pointCoordinate } from './portable/places.js';
import { EITHER_END, violatedEnd } from './portable/warp.js';
import { sampleLatticeSteps } from './sample-lattice.js';
import { beginWarping, type WarpOptions } from './warp.js';

/** A point at least this many half cubes within a region has all its edges there, and so all its cuts. */
const RIM = 3;

/** The tets of a box, and the judging of those with four zeros, look this many half cubes beyond it. */
const TET_REACH = 4;

/** Boxes of blocks, each within the next. */
interface Nest {
  wanted: Box;
  sampled: Box;
  whole: Box;
}

/** Whether a point is at most `reach` half cubes outside a box of blocks. Sides that are those of the whole do not count. */
function isNear(lattice: Lattice, point: number, box: Box, reach: number, whole: Box): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const x = pointCoordinate(lattice, point, axis);
    if (box[axis] !== whole[axis] && x < BLOCK_SPAN * box[axis] - reach) return false;
    if (box[axis + 3] !== whole[axis + 3] && x > BLOCK_SPAN * box[axis + 3] + reach) return false;
  }
  return true;
}

/**
 * Whether ordered warping of the sampled blocks does to the wanted ones what that of the whole would. Points at
 * the rim may lack cuts, and doubt spreads from a point to each one that a cut between them violates.
 */
function isWarpSettled(lattice: Lattice, options: WarpOptions, nest: Nest): boolean {
  const { wanted, sampled, whole } = nest;
  const { violations } = atOnce(beginWarping(PLAIN_ENGINE, lattice, options));
  const cuts: number[] = [];
  for (let cut = 0; cut < violations.length; cut++) if (violations[cut] !== 0) cuts.push(cut);
  const otherEnd = (cut: number): number => violatedEnd(lattice, cut, violations[cut] ^ EITHER_END);
  const doubtful = new Uint8Array(lattice.signs.length);
  for (const cut of cuts) {
    const other = otherEnd(cut);
    if (!isNear(lattice, other, sampled, -RIM, whole)) doubtful[other] = 1;
  }
  let hasSpread = true;
  while (hasSpread) {
    hasSpread = false;
    for (const cut of cuts) {
      const point = violatedEnd(lattice, cut, violations[cut]);
      if (doubtful[point] || !doubtful[otherEnd(cut)]) continue;
      if (isNear(lattice, point, wanted, TET_REACH, whole)) return false;
      doubtful[point] = 1;
      hasSpread = true;
    }
  }
  return true;
}

/**
 * Samples a box of blocks, and enough round it for warping to treat the box as it would in the whole lattice.
 * Plain warping has four phases, each of which looks one cube far, and a tet and its judging reach two more, so a
 * margin of one block of eight cubes is enough. Ordered warping has no such bound, and the margin doubles until it is seen to be enough.
 */
export function* sampleRegionSteps(
  sampler: Sampler,
  engine: Engine,
  placement: Placement,
  wanted: Box,
  options: WarpOptions,
): Steps<Lattice> {
  const whole = blockRange(placement).box;
  for (let margin = 1; ; margin *= 2) {
    const sampled = growWithin(wanted, margin, whole);
    const lattice = yield* sampleLatticeSteps(sampler, engine, { ...placement, region: sampled });
    if (!options.ordered || isWarpSettled(lattice, options, { wanted, sampled, whole })) {
      return lattice;
    }
  }
}
