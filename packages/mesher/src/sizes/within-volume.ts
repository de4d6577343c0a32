import { orient, type TetMesh } from '@tetkit/core';
import { cbrt, requirePositive } from '@tetkit/core/internal';

/** No tet of a lattice or an octree has more than this share of its cube. */
const TET_PER_CUBE = 1 / 12;
/** Warping seldom makes a tet of stuffing larger by more than this factor. A higher one costs tets, and a lower one second tries. */
const USUAL_WARP = 1.9;
/** A further try is this much finer than would just have done, since its tets are warped in other ways. */
const RETRY_MARGIN = 0.97;
/** The cubes that are not warped keep this much under the limit, for rounding. */
const ROUNDING_MARGIN = 0.999;

/** The widths of cubes at which stuffing is likely to keep to a limit on volumes: `size` at the surface, and `maxSize` within. */
export function widthsForVolume(maxVolume: number): { size: number; maxSize: number } {
  const cube = requirePositive('maxVolume', maxVolume) / TET_PER_CUBE;
  return { size: cbrt(cube / USUAL_WARP), maxSize: ROUNDING_MARGIN * cbrt(cube) };
}

/** The size to try next if a mesh has a tet over the limit. */
export function sizeToRetry(
  { points, tets, size }: TetMesh & { size: number },
  maxVolume: number | undefined,
): number | undefined {
  if (maxVolume === undefined) return undefined;
  let largest = 0;
  for (let h = 0; h < tets.length; h += 4) {
    largest = Math.max(largest, orient(points, tets[h], tets[h + 1], tets[h + 2], tets[h + 3]) / 6);
  }
  return largest > maxVolume ? RETRY_MARGIN * size * cbrt(maxVolume / largest) : undefined;
}
