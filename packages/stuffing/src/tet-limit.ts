import { TetkitError, type Box } from '@tetkit/core';
import { requirePositive, requireTets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { estimateVolume, type Placement } from '@tetkit/lattice/internal';
import { TETS_PER_CUBE } from './cube-tables.js';

/** Half-face numbers, four to a tet, must fit 31 bits. */
const HARD_MAX_TETS = 2 ** 29 - 1;

export function tetLimit(maxTets: number): number {
  return Math.min(requirePositive('maxTets', maxTets), HARD_MAX_TETS);
}

function tetsIn(volume: number, size: number): number {
  return (TETS_PER_CUBE * volume) / (size * size * size);
}

function boxVolume(box: Box): number {
  return (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
}

/** Refuses, after a few thousand probes, a uniform mesh that would clearly pass the limit. */
export function limitVolume(sampler: Sampler, placement: Placement, maxTets: number): Placement {
  const { bounds, size, seeds } = placement;
  if (!seeds && tetsIn(boxVolume(bounds), size) > maxTets) {
    const { volume, error } = estimateVolume(sampler, bounds);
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

/** A graded mesh has at least this many tets for each block near its surface. */
const TETS_PER_SURFACE_BLOCK = 500;

/** Refuses a mesh whose size follows its surface, as soon as the blocks on that can be foreseen. */
export function limitArea(_: Sampler, placement: Placement, maxTets: number): Placement {
  return {
    ...placement,
    forecast: ({ surfaceBlocks = 0 }) =>
      requireTets(surfaceBlocks * TETS_PER_SURFACE_BLOCK, maxTets, placement.size, 2),
  };
}
