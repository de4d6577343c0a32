import { crossOf, IntList } from '@tetkit/core/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import { trianglesWithin, type SurfaceEnvelope } from '@tetkit/surface';
import type { Job, Sheets } from '../soup/job.js';
import { shellsOf } from '../soup/shells.js';
import { FILLER } from './background.js';
import { centroidOf, liesWithin, thicknessOf } from './classify.js';
import type { Crossings } from './crossings.js';

/** Faces that close a gap stay within this share of the tolerance from the inserted soup, which leaves them in the envelope. */
export const GAP = 0.2;

/**
 * Fills the hairline gaps between separate shells, such as a shaft and its bore that were given different
 * triangles, so that parts that touch are joined. Returns whether it filled any.
 */
export function closeGaps(
  job: Job,
  work: Workpiece,
  soup: Sheets,
  within: SurfaceEnvelope,
  crossings: Crossings,
): boolean {
  const { mesh } = work;
  const { triangles } = soup;
  const shells = shellsOf(soup);
  const reach = GAP * job.epsilon;
  const { bvh } = within;
  if (shells.every((shell) => shell === shells[0])) return false;
  const found = new IntList();
  const middle = new Float64Array(3);
  const normal = new Float64Array(3);
  const shellOf = (place: number): number => shells[bvh.order[place]];
  const materialAt = (step: number): number =>
    job.materialOf(
      Array.from(
        crossings.count(
          middle[0] + step * normal[0],
          middle[1] + step * normal[1],
          middle[2] + step * normal[2],
        ),
        (winding) => winding > 0,
      ),
    );
  let filled = false;
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t) || mesh.labels[t] !== FILLER || thicknessOf(work, t) > 2 * reach) continue;
    trianglesWithin(bvh, centroidOf(work, t, middle), 0, 2 * reach, found);
    if (
      found.data
        .subarray(0, found.length)
        .every((place) => shellOf(place) === shellOf(found.data[0]))
    ) {
      continue;
    }
    const nearest = 3 * within.nearest(middle);
    const step =
      (2 * reach) /
      crossOf(
        soup.points,
        triangles[nearest],
        triangles[nearest + 1],
        triangles[nearest + 2],
        normal,
      );
    const material = materialAt(-step);
    if (material === FILLER || materialAt(step) === FILLER || !liesWithin(work, t, within)) {
      continue;
    }
    mesh.labels[t] = material;
    filled = true;
  }
  return filled;
}
