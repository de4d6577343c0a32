import { boxDiagonal, TetkitError, type Box } from '@tetkit/core';
import { suggestSize } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';

/** The default limit on the working memory of a lattice: 4 GiB. */
export const DEFAULT_MAX_BYTES = 2 ** 32;

/** Throws unless positions on the lattice are exact enough for its angles to mean anything. */
export function requireResolvable(bounds: Box, size: number): void {
  const least = Math.max(1e-9 * Math.max(...bounds.map(Math.abs)), 1e-7 * boxDiagonal(bounds));
  if (size >= least) return;
  throw new TetkitError(
    'limit-exceeded',
    `size ${Number(size.toPrecision(3))} is below what 64-bit coordinates resolve within these bounds; use a size well above ${suggestSize(least)}, or move the shape nearer the origin`,
  );
}

const PROBES_A_SIDE = 24;

/** The volume of a shape, from one scattered probe in each cell of a coarse grid, with its likely error. */
export function estimateVolume(sampler: Sampler, bounds: Box): { volume: number; error: number } {
  const n = PROBES_A_SIDE;
  const count = n * n * n;
  const scatter = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    for (let axis = 0, rest = i; axis < 3; axis++, rest = Math.floor(rest / n)) {
      const share = ((rest % n) + (((i + 1) * scatter[axis]) % 1)) / n;
      points[3 * i + axis] = bounds[axis] + share * (bounds[axis + 3] - bounds[axis]);
    }
  }
  const signs = new Int8Array(count);
  sampler.signs(points, count, signs);
  const hits = signs.reduce((sum, sign) => sum + (sign < 0 ? 1 : 0), 0);
  const cell =
    ((bounds[3] - bounds[0]) * (bounds[4] - bounds[1]) * (bounds[5] - bounds[2])) / count;
  return { volume: hits * cell, error: 2 * Math.sqrt(hits) * cell };
}
