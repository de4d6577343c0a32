import { boxDiagonal, type Box } from '@tetkit/core';
import { compactPoints, Growable, growBox, toEditable } from '@tetkit/core/internal';
import { delaunay } from '@tetkit/delaunay';
import {
  NOWHERE,
  OpenGuard,
  PINNED,
  Workpiece,
  type ShapeMeasure,
} from '@tetkit/smoothing/internal';
import type { SurfaceEnvelope } from '@tetkit/surface';
import type { Job, Sheets } from '../soup/job.js';
import type { Crossings } from './crossings.js';

/** The tag of the hull's faces, and the label of tets that are in no material. */
export const HULL = 1;
export const FILLER = 0;
/** Outside, points only keep the cuts local, so they are this share of the diagonal apart. */
const OUTER_SPACING = 0.08;
const MAX_LATTICE_POINTS = 4e6;

function forLattice(box: Box, spacing: number, visit: (point: Float64Array) => void): void {
  const counts = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / spacing));
  const point = new Float64Array(3);
  for (const shift of [0, 0.5]) {
    for (let n = 0; n < (counts[0] + 1) * (counts[1] + 1) * (counts[2] + 1); n++) {
      for (let k = 0, rest = n; k < 3; rest = Math.floor(rest / (counts[k++] + 1))) {
        point[k] =
          (box[k] + box[k + 3]) / 2 + spacing * ((rest % (counts[k] + 1)) + shift - counts[k] / 2);
      }
      visit(point);
    }
  }
}

/**
 * The Delaunay mesh of a soup's vertices and of lattice points that are not near it (Hu et al. 2018, section 3.4),
 * within a box. Returns the soup's triangles in its numbering, in which the soup's vertices come first.
 */
export function backgroundMesh(
  job: Job,
  soup: Sheets,
  near: SurfaceEnvelope,
  crossings: Crossings,
  measure: ShapeMeasure,
): { work: Workpiece; triangles: Int32Array; given: number } {
  const { box, sizing } = job;
  const own = compactPoints({ points: soup.points }, soup.triangles);
  const points = new Growable(Float64Array);
  const outer = OUTER_SPACING * boxDiagonal(box);
  points.append(own.points);
  let inner = 1.1 * sizing.most;
  while (
    [0, 1, 2].reduce((count, k) => count * (1 + (box[k + 3] - box[k]) / inner), 2) >
    MAX_LATTICE_POINTS
  ) {
    inner *= 2;
  }
  const isInside = (p: Float64Array): boolean =>
    job.materialOf(Array.from(crossings.count(p[0], p[1], p[2]), (winding) => winding > 0)) > 0;
  forLattice(
    box,
    inner,
    (p) => isInside(p) && near.nearest(p, 0.5 * inner) < 0 && points.append(p),
  );
  forLattice(
    growBox(box, outer / 2),
    1.3 * outer,
    (p) => !isInside(p) && near.nearest(p, 0.5 * outer) < 0 && points.append(p),
  );
  const hull = growBox(box, 4 * outer);
  for (let corner = 0; corner < 8; corner++) {
    points.push3(
      hull[3 * (corner & 1)],
      hull[1 + 3 * ((corner >> 1) & 1)],
      hull[2 + 3 * (corner >> 2)],
    );
  }

  const { pointMap, ...tets } = delaunay(points.finish(), { signal: job.options.signal });
  const mesh = toEditable(tets, 2);
  const work = new Workpiece(mesh, measure);
  for (let t = tets.tets.length / 4; t < mesh.slots; t++) {
    mesh.labels[t] = NOWHERE;
    mesh.setTag(4 * t, HULL);
  }
  work.kinds.fill(PINNED, mesh.vertexCount - 8, mesh.vertexCount);
  work.guard = new OpenGuard();
  return {
    work,
    triangles: own.indices.map((v) => pointMap[v]),
    given: pointMap[own.points.length / 3 - 1] + 1,
  };
}
