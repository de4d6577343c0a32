import { IntList, unpinch } from '@tetkit/core/internal';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/remesh/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import type { SurfaceEnvelope } from '@tetkit/surface';
import { liesWithin, thicknessOf } from './classify.js';

/**
 * A flat tet in the plane of one triangle can reach past the side of another without being cut, and so get the wrong
 * label. If one of its edges is clear of the surface, the thickest tet round that edge has the right one.
 */
function mendOverhangs(work: Workpiece, suspects: number[], within: SurfaceEnvelope): void {
  const { mesh } = work;
  const { labels, opposite, tets, points } = mesh;
  const left = new Set(suspects);
  const queue = suspects.slice();
  const faces = new IntList();
  const apexes = new IntList();
  const middle = new Float64Array(3);
  for (const t of queue) {
    if (!left.has(t) || [0, 1, 2, 3].every((k) => labels[opposite[4 * t + k] >> 2] === labels[t])) {
      continue;
    }
    for (let e = 0; e < 6 && left.has(t); e++) {
      const a = tets[4 * t + EDGE_STARTS[e]];
      const b = tets[4 * t + EDGE_ENDS[e]];
      for (let k = 0; k < 3; k++) middle[k] = (points[3 * a + k] + points[3 * b + k]) / 2;
      if (within.nearest(middle, within.reach / 4) >= 0) continue;
      mesh.ring(t, a, b, faces, apexes);
      const around = Array.from(faces.data.subarray(0, faces.length), (face) => face >> 2).filter(
        (other) => mesh.isSolid(other),
      );
      labels[t] =
        labels[
          around.reduce((best, other) =>
            thicknessOf(work, other) > thicknessOf(work, best) ? other : best,
          )
        ];
      left.delete(t);
      for (let k = 0; k < 4; k++) queue.push(opposite[4 * t + k] >> 2);
    }
  }
}

/** Mends the labels of tets that are thinner than `thin`, where that keeps the walls within a layer. */
export function tidyLabels(work: Workpiece, thin: number, within: SurfaceEnvelope): void {
  const suspects: number[] = [];
  for (let t = 0; t < work.mesh.slots; t++) {
    if (work.mesh.isSolid(t) && thicknessOf(work, t) < thin) suspects.push(t);
  }
  mendOverhangs(work, suspects, within);
  unpinch(work.mesh, suspects, (t) => liesWithin(work, t, within));
}
