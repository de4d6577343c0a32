import type { Surface } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';
import { intersectSegment, type SegmentHits } from './intersect-segment.js';

/** Two surfaces that each stray by less than this share of the gap between them cannot cross. */
const SHARE_OF_GAP = 0.4;

/** A triangle is probed near its corners too if twice its area is over this many squares of a probe's length. */
const LARGE_TRIANGLE = 16;
/** Those probes start this share of the way from the middle to a corner, clear of the neighbours there. */
const TOWARDS_CORNER = 0.7;
/** Probes 0, 1 and 2 are those of the corners, and this is the one from the middle. */
const MIDDLE_PROBE = 3;

function shareVertex(triangles: Int32Array, t: number, other: number): boolean {
  for (let at = 3 * other; at < 3 * other + 3; at++) {
    const v = triangles[at];
    if (v === triangles[3 * t] || v === triangles[3 * t + 1] || v === triangles[3 * t + 2]) {
      return true;
    }
  }
  return false;
}

/** One coordinate of the point of a triangle at which a probe starts. */
function probeStart(
  { points, triangles }: Surface,
  t: number,
  probe: number,
  axis: number,
): number {
  const a = points[3 * triangles[3 * t] + axis];
  const b = points[3 * triangles[3 * t + 1] + axis];
  const c = points[3 * triangles[3 * t + 2] + axis];
  const middle = (a + b + c) / 3;
  if (probe === MIDDLE_PROBE) return middle;
  return middle + TOWARDS_CORNER * (points[3 * triangles[3 * t + probe] + axis] - middle);
}

/**
 * How far each triangle may stray without meeting another part of the surface, for a {@link SurfaceEnvelope}.
 * Gaps are sampled along the normals, so a narrow one between the samples can be missed.
 *
 * @param surface - A welded surface.
 * @param bvh - Its hierarchy.
 * @param tolerance - What a triangle gets if no gap is near. Beside a gap it gets at most 0.4 of the gap's width.
 * @param least - The least that two triangles get for the gap between them, however narrow it is.
 * @param behindToo - Whether to look behind each triangle as well as in front.
 */
export function safeTolerances(
  surface: Surface,
  bvh: Bvh,
  tolerance: number,
  least: (t: number, other: number) => number,
  behindToo: boolean,
): Float64Array {
  const { points, triangles } = surface;
  const tolerances = new Float64Array(triangles.length / 3).fill(tolerance);
  const reach = tolerance / SHARE_OF_GAP;
  const back = behindToo ? reach : 0;
  const normal = new Float64Array(3);
  const from = new Float64Array(3);
  const to = new Float64Array(3);
  const hits: SegmentHits = { count: 0, fractions: [], triangles: [] };
  for (let t = 0; t < tolerances.length; t++) {
    const length = crossOf(
      points,
      triangles[3 * t],
      triangles[3 * t + 1],
      triangles[3 * t + 2],
      normal,
    );
    if (length === 0) continue;
    const isLarge = length > LARGE_TRIANGLE * reach * reach;
    for (let probe = isLarge ? 0 : MIDDLE_PROBE; probe <= MIDDLE_PROBE; probe++) {
      for (let k = 0; k < 3; k++) {
        const start = probeStart(surface, t, probe, k);
        from[k] = start - (back * normal[k]) / length;
        to[k] = start + (reach * normal[k]) / length;
      }
      intersectSegment(bvh, from, to, hits);
      for (let n = 0; n < hits.count; n++) {
        const other = hits.triangles[n];
        if (shareVertex(triangles, t, other)) continue;
        const gap = Math.abs(hits.fractions[n] * (reach + back) - back);
        const safe = Math.max(least(t, other), SHARE_OF_GAP * gap);
        tolerances[t] = Math.min(tolerances[t], safe);
        tolerances[other] = Math.min(tolerances[other], safe);
      }
    }
  }
  return tolerances;
}
