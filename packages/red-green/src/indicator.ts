import { distanceBetween } from '@tetkit/core/internal';
import { levelSetAt, principalCurvatures, type LevelSet } from '@tetkit/fields';
import type { RefinementIndicator } from '@tetkit/lattice';

/** The lattice starts this many levels coarser than the size, and stays so deep inside. More would save tets, but grade more steeply. */
export const INNER_LEVELS = 2;
/** Down to the size, a tet is refined if its centroid is within this many of its radii from the surface. Over 1, it misses no tet that is cut. */
const REACH_FOR_SIZE = 1.1;
/** The same for refining by curvature. It is less, which leaves out tets that the surface only grazes. */
const REACH_FOR_CURVATURE = 0.8;
/** The curvature is measured only at points within this many widths of the surface, since further off it is not the surface's. */
const SAMPLE_REACH = 0.25;
/** It is measured by differences over half a width, but over no fewer grid spacings than this, below which it would be noise. */
const LEAST_STEP = 1.5;
/** A tet is refined while its width is over this many radii of curvature, 1 / (|k1| + |k2|). Less fits better, with more tets. */
const MAX_BEND = 0.9;

/** Where the centroid's coordinates are in the list of a tet's points, after those of its four corners. */
const CENTROID = 12;

/** Whether the surface bends too much for a tet of some width: at its centroid, or a third of the way from there to a corner. */
function isTooCurved(set: LevelSet, points: Float64Array, width: number): boolean {
  const step = Math.max(LEAST_STEP * set.spacing[0], width / 2);
  for (let at = 0; at < points.length; at += 3) {
    const x = (points[at] + 2 * points[CENTROID]) / 3;
    const y = (points[at + 1] + 2 * points[CENTROID + 1]) / 3;
    const z = (points[at + 2] + 2 * points[CENTROID + 2]) / 3;
    if (Math.abs(levelSetAt(set, x, y, z)) > SAMPLE_REACH * width) continue;
    const [first, second] = principalCurvatures(set, x, y, z, step);
    if (width * (Math.abs(first) + Math.abs(second)) > MAX_BEND) return true;
  }
  return false;
}

/** Refines by distance down to the size, and by curvature for `levels` more (Bridson et al., sections 5 and 6). */
export function indicatorOf(set: LevelSet, size: number, levels: number): RefinementIndicator {
  const points = new Float64Array(CENTROID + 3);
  return (corners, level) => {
    if (level >= INNER_LEVELS + levels) return false;
    points.set(corners);
    for (let k = 0; k < 3; k++) {
      points[CENTROID + k] = (corners[k] + corners[3 + k] + corners[6 + k] + corners[9 + k]) / 4;
    }
    const radius = distanceBetween(points, 0, CENTROID / 3);
    const distance = Math.abs(
      levelSetAt(set, points[CENTROID], points[CENTROID + 1], points[CENTROID + 2]),
    );
    const isAboveSize = level < INNER_LEVELS;
    const reach = isAboveSize ? REACH_FOR_SIZE : REACH_FOR_CURVATURE;
    if (distance > radius * reach) return false;
    if (isAboveSize) return true;
    const width = (size * (1 << INNER_LEVELS)) / (1 << level);
    return isTooCurved(set, points, width);
  };
}
