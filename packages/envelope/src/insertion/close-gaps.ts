import { crossOf, IntList } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { trianglesWithin, type SurfaceEnvelope } from '@tetkit/surface';
import type { Job, Sheets } from '../soup/job.js';
import { insideByWindings } from '../soup/materials.js';
import { shellsOf } from '../soup/shells.js';
import { FILLER } from './background.js';
import type { Crossings } from './crossings.js';
import { centroidOf, liesWithin, thicknessOf } from './tet-geometry.js';

/** Faces that close a gap stay within this share of the tolerance from the inserted soup, which leaves them in the envelope. */
export const GAP = 0.2;

/**
 * Fills the hairline gaps between separate shells, such as a shaft and its bore that were given different
 * triangles, so that parts that touch are joined. Returns whether it filled any.
 */
export function closeGaps(
  job: Job,
  editor: Editor,
  soup: Sheets,
  within: SurfaceEnvelope,
  crossings: Crossings,
): boolean {
  const shells = shellsOf(soup);
  if (shells.every((shell) => shell === shells[0])) return false;

  const { mesh } = editor;
  const { bvh } = within;
  const { points, triangles } = soup;
  const widestGap = 2 * GAP * job.epsilon;
  const nearby = new IntList();
  const centroid = new Float64Array(3);
  const normal = new Float64Array(3);

  const isNearTwoShells = (point: Float64Array): boolean => {
    trianglesWithin(bvh, point, 0, widestGap, nearby);
    for (let n = 1; n < nearby.length; n++) {
      if (shells[bvh.order[nearby.data[n]]] !== shells[bvh.order[nearby.data[0]]]) return true;
    }
    return false;
  };

  const materialAlong = (point: Float64Array, direction: Float64Array, step: number): number => {
    const x = point[0] + step * direction[0];
    const y = point[1] + step * direction[1];
    const z = point[2] + step * direction[2];
    return job.materialOf(insideByWindings(crossings.count(x, y, z)));
  };

  /** The material behind the nearest triangle, if there is also one across the gap from it; otherwise filler. */
  const materialForGap = (point: Float64Array): number => {
    const at = 3 * within.nearest(point);
    const length = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    const step = widestGap / length;
    const behind = materialAlong(point, normal, -step);
    if (behind === FILLER || materialAlong(point, normal, step) === FILLER) return FILLER;
    return behind;
  };

  let filled = false;
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t) || mesh.labels[t] !== FILLER || thicknessOf(editor, t) > widestGap)
      continue;
    centroidOf(editor, t, centroid);
    if (!isNearTwoShells(centroid)) continue;
    const material = materialForGap(centroid);
    if (material === FILLER || !liesWithin(editor, t, within)) continue;
    mesh.labels[t] = material;
    filled = true;
  }
  return filled;
}
