import type { Surface } from '@tetkit/core';
import { distanceBetween, nextSide } from '@tetkit/core/internal';
import { refineDelaunay, type DelaunayMesh } from '@tetkit/delaunay';
import type { SurfaceEnvelope } from '@tetkit/surface';
import type { Job } from '../soup/job.js';

/** Grading the inside of the background mesh. The values were found by trial on real models. */
export const GRADING = {
  /** A tet gets a point if its circumradius is over this many shortest edges. Lower adds points that are later collapsed; higher leaves the work to splits. */
  radiusEdge: 1.65,
  /** A new point keeps this share of that radius from the soup. Nearer ones would push the soup's triangles out of the mesh. */
  clearance: 0.5,
  /** An edge at a vertex of the soup counts as at least this share of the mean edge there. Shorter ones are about to be collapsed. */
  shareOfMeanEdge: 0.6,
  /** And as at least this many tolerances, since finer details may be rounded off. */
  leastInTolerances: 3,
} as const;

/** A Delaunay mesh has under this many tets for each point. */
const TETS_PER_POINT = 7;

/** The points of a background mesh. */
export interface BackgroundPoints {
  /** x, y, z of the soup's vertices, then of points inside the shape, then of points outside. */
  points: Float64Array;
  /** The first of those outside. */
  firstOuter: number;
}

/** For each point, the length below which its edges do not draw new points. Tets at outer points are filler, and get none. */
function spacingsOf(
  { tolerances }: Job,
  soup: Surface,
  background: BackgroundPoints,
): Float64Array {
  const { points, triangles } = soup;
  const spacings = new Float64Array(background.points.length / 3);
  const counts = new Int32Array(points.length / 3);
  for (let side = 0; side < triangles.length; side++) {
    spacings[triangles[side]] += distanceBetween(
      points,
      triangles[side],
      triangles[nextSide(side)],
    );
    counts[triangles[side]]++;
  }
  for (let v = 0; v < counts.length; v++) {
    spacings[v] = Math.max(
      (GRADING.shareOfMeanEdge * spacings[v]) / counts[v],
      GRADING.leastInTolerances * tolerances.at(points, v),
    );
  }
  return spacings.fill(Infinity, background.firstOuter);
}

/**
 * The Delaunay mesh of the background's points, refined inside the shape so that its tets grow gradually from the soup's
 * triangles to the lattice. A point costs far less here than the passes of splits, collapses and smoothing that would place it later.
 */
export function gradedDelaunay(
  job: Job,
  background: BackgroundPoints,
  shape: { soup: Surface; near: SurfaceEnvelope; isInside: (point: Float64Array) => boolean },
): DelaunayMesh {
  const { soup, near, isInside } = shape;
  let room = job.maxTets / TETS_PER_POINT - background.firstOuter;
  return refineDelaunay(background.points, {
    radiusEdge: GRADING.radiusEdge,
    spacings: spacingsOf(job, soup, background),
    admits(centre, radius) {
      if (room < 1 || !isInside(centre)) return false;
      if (near.nearest(centre, GRADING.clearance * radius) >= 0) return false;
      room--;
      return true;
    },
    signal: job.options.signal,
  });
}
