/* Estimates of the count of tets, made early enough to refuse a request before it takes time or memory. */
import { TetkitError, type Box } from '@tetkit/core';
import { inSlices, requireTets, type Slices } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Placement } from '@tetkit/lattice/internal';
import { TETS_PER_CUBE } from './portable/cube.js';

/** A grid of this many probes a side takes about 14,000 calls of the field, and finds a ball's volume within 3%. */
const PROBES_A_SIDE = 24;

/** The first three powers of 1/g, where g⁴ = g + 1. Their multiples spread evenly, so probes do not line up with a periodic field. */
const SCATTER = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

/** A graded mesh has at least this many tets for each block near its surface. It is on the low side, so as to refuse only what cannot fit. */
const TETS_PER_SURFACE_BLOCK = 500;

function boxVolume(box: Box): number {
  return (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
}

function tetsIn(volume: number, size: number): number {
  return (TETS_PER_CUBE * volume) / (size * size * size);
}

/** The volume of a shape, from one scattered probe in each cell of a coarse grid, with its likely error. */
function* estimateVolume(sampler: Sampler, bounds: Box): Slices<{ volume: number; error: number }> {
  const count = PROBES_A_SIDE * PROBES_A_SIDE * PROBES_A_SIDE;
  const points = new Float64Array(3 * count);
  for (let probe = 0; probe < count; probe++) {
    let rest = probe;
    for (let axis = 0; axis < 3; axis++) {
      const withinCell = ((probe + 1) * SCATTER[axis]) % 1;
      const share = ((rest % PROBES_A_SIDE) + withinCell) / PROBES_A_SIDE;
      points[3 * probe + axis] = bounds[axis] + share * (bounds[axis + 3] - bounds[axis]);
      rest = Math.floor(rest / PROBES_A_SIDE);
    }
  }
  const signs = new Int8Array(count);
  yield* inSlices(count, PROBES_A_SIDE * PROBES_A_SIDE, (from, to) =>
    sampler.signs(points.subarray(3 * from), to - from, signs.subarray(from)),
  );
  const hits = signs.reduce((sum, sign) => sum + (sign < 0 ? 1 : 0), 0);
  const cell = boxVolume(bounds) / count;
  return { volume: hits * cell, error: 2 * Math.sqrt(hits) * cell };
}

/** Refuses a uniform mesh that would clearly pass the limit: at once by probing, or with seeds as the walk goes. */
export function* limitVolume(
  sampler: Sampler,
  placement: Placement,
  maxTets: number,
): Slices<Placement> {
  const { bounds, size, seeds } = placement;
  if (!seeds && tetsIn(boxVolume(bounds), size) > maxTets) {
    const { volume, error } = yield* estimateVolume(sampler, bounds);
    if (tetsIn(volume - error, size) > maxTets) requireTets(tetsIn(volume, size), maxTets, size);
  }
  return {
    ...placement,
    forecast({ insidePoints = 0 }) {
      if ((insidePoints * TETS_PER_CUBE) / 2 <= maxTets) return;
      throw new TetkitError(
        'limit-exceeded',
        `the part round the seeds has over ${maxTets.toLocaleString('en-US')} tets and may have no end; give bounds, or use a larger size`,
      );
    },
  };
}

/** Refuses a uniform mesh of a whole box. */
export function limitBox(placement: Placement, box: Box, maxTets: number): Placement {
  requireTets(tetsIn(boxVolume(box), placement.size), maxTets, placement.size);
  return placement;
}

/** Refuses a mesh whose size follows its surface, as soon as the blocks on that can be foreseen. */
export function limitArea(placement: Placement, maxTets: number): Placement {
  return {
    ...placement,
    forecast: ({ surfaceBlocks = 0 }) =>
      requireTets(surfaceBlocks * TETS_PER_SURFACE_BLOCK, maxTets, placement.size, 2),
  };
}
