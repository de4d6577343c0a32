import type { Surface } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';
import { intersectSegment, type SegmentHits } from './intersect-segment.js';

/** Two surfaces that each stray by less than this share of the gap between them cannot cross. */
const SHARE_OF_GAP = 0.4;

/**
 * How far each triangle may stray without meeting another part of the surface: `tolerance`, or less
 * beside a narrow gap, but no less than `least` says. Gaps are sampled along the normals, in front and, if `behindToo`, behind.
 */
export function safeTolerances(
  { points, triangles }: Surface,
  bvh: Bvh,
  tolerance: number,
  least: (t: number, other: number) => number,
  behindToo: boolean,
): Float64Array {
  const tolerances = new Float64Array(triangles.length / 3).fill(tolerance);
  const reach = tolerance / SHARE_OF_GAP;
  const back = behindToo ? reach : 0;
  const normal = new Float64Array(3);
  const from = new Float64Array(3);
  const to = new Float64Array(3);
  const hits: SegmentHits = { count: 0, fractions: [], triangles: [] };
  for (let t = 0; t < tolerances.length; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const length = crossOf(points, a, b, c, normal);
    if (length === 0) continue;
    // A large triangle is probed near each corner too.
    for (let probe = length > 16 * reach * reach ? 0 : 3; probe < 4; probe++) {
      for (let k = 0; k < 3; k++) {
        const middle = (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3;
        const start =
          probe === 3 ? middle : middle + 0.7 * (points[3 * triangles[3 * t + probe] + k] - middle);
        from[k] = start - (back * normal[k]) / length;
        to[k] = start + (reach * normal[k]) / length;
      }
      intersectSegment(bvh, from, to, hits);
      for (let n = 0; n < hits.count; n++) {
        const other = hits.triangles[n];
        let touches = false;
        for (let at = 3 * other; at < 3 * other + 3; at++) {
          touches ||= triangles[at] === a || triangles[at] === b || triangles[at] === c;
        }
        if (touches) continue;
        const safe = Math.max(
          least(t, other),
          SHARE_OF_GAP * Math.abs(hits.fractions[n] * (reach + back) - back),
        );
        tolerances[t] = Math.min(tolerances[t], safe);
        tolerances[other] = Math.min(tolerances[other], safe);
      }
    }
  }
  return tolerances;
}
