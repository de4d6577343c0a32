import { TetkitError } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { estimateVolume, suggestSize, type Placement } from '@tetkit/lattice/internal';
import { TETS_PER_CUBE } from './cube-tables.js';

/** Half-face numbers, four to a tet, must fit 31 bits. */
const HARD_MAX_TETS = 2 ** 29 - 1;

export function tetLimit(maxTets: number): number {
  return Math.min(requirePositive('maxTets', maxTets), HARD_MAX_TETS);
}

/** Throws if a count of tets, which grows as size to the power `-dimension`, passes the limit. */
export function requireTets(count: number, maxTets: number, size: number, dimension = 3): void {
  if (count <= maxTets) return;
  const words = (n: number): string => n.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  throw new TetkitError(
    'limit-exceeded',
    `size ${Number(size.toPrecision(3))} gives about ${words(count)} tets, over the limit of ${words(maxTets)}; use a size of ${suggestSize(1.1 * size * (count / maxTets) ** (1 / dimension))} or more, or raise the tet limit`,
  );
}

/** Refuses, after a few thousand probes, a uniform mesh that would clearly pass the limit. */
export function refuseHugeMesh(
  sampler: Sampler,
  { bounds, size }: Placement,
  maxTets: number,
): void {
  const tetsIn = (volume: number): number => (TETS_PER_CUBE * volume) / (size * size * size);
  if (
    tetsIn((bounds[3] - bounds[0]) * (bounds[4] - bounds[1]) * (bounds[5] - bounds[2])) <= maxTets
  )
    return;
  const { volume, error } = estimateVolume(sampler, bounds);
  if (tetsIn(volume - error) > maxTets) requireTets(tetsIn(volume), maxTets, size);
}
