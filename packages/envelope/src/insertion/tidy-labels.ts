import { IntList } from '@tetkit/core/internal';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/remesh/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import type { LayerQueries } from '@tetkit/surface/internal';
import { liesWithin, thicknessOf } from './classify.js';

const MAX_PASSES = 8;

/** How far the walls at a vertex are from a manifold: the number of groups of like tets round it, beyond one for each label. */
function pinchesAt({ mesh }: Workpiece, v: number, star: IntList, group: IntList): number {
  const { marks, labels, opposite } = mesh,
    seen: number[] = [];
  let pinches = 0;
  mesh.star(v, star);
  for (let n = 0; n < star.length; n++) {
    const first = star.data[n] >> 2;
    if (marks[first] !== 0) continue;
    if (seen.includes(labels[first])) pinches++;
    seen.push(labels[first]);
    group.length = 0;
    group.push(first);
    marks[first] = 1;
    for (let at = 0; at < group.length; at++) {
      for (let h = 4 * group.data[at], end = h + 4; h < end; h++) {
        const next = opposite[h] >> 2;
        if (mesh.tets[h] === v || marks[next] !== 0 || labels[next] !== labels[first]) continue;
        marks[next] = 1;
        group.push(next);
      }
    }
  }
  for (let n = 0; n < star.length; n++) marks[star.data[n] >> 2] = 0;
  return pinches;
}

/**
 * A flat tet in the plane of one triangle can reach past the side of another without being cut, and so get the wrong
 * label. If one of its edges is clear of the surface, the thickest tet round that edge has the right one.
 */
function mendOverhangs(work: Workpiece, suspects: number[], within: LayerQueries): void {
  const { mesh } = work,
    { labels, opposite, tets, points } = mesh,
    left = new Set(suspects),
    queue = suspects.slice();
  const faces = new IntList(),
    apexes = new IntList(),
    middle = new Float64Array(3);
  for (const t of queue) {
    if (!left.has(t) || [0, 1, 2, 3].every((k) => labels[opposite[4 * t + k] >> 2] === labels[t]))
      continue;
    for (let e = 0; e < 6 && left.has(t); e++) {
      const a = tets[4 * t + EDGE_STARTS[e]],
        b = tets[4 * t + EDGE_ENDS[e]];
      for (let k = 0; k < 3; k++) middle[k] = (points[3 * a + k] + points[3 * b + k]) / 2;
      if (within.nearest(middle, within.layer.reach / 4) >= 0) continue;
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

/** Gives a tet that is thinner than `thin`, and lies in a layer, a neighbour's label, if that makes the walls more nearly a manifold, or else fewer. */
export function tidyLabels(work: Workpiece, thin: number, within: LayerQueries): void {
  const { mesh } = work,
    { labels, opposite, tets } = mesh,
    star = new IntList(),
    group = new IntList(),
    suspects: number[] = [];
  for (let t = 0; t < mesh.slots; t++)
    if (mesh.isSolid(t) && thicknessOf(work, t) < thin) suspects.push(t);
  mendOverhangs(work, suspects, within);
  const pinches = (t: number): number =>
    [0, 1, 2, 3].reduce((sum, k) => sum + pinchesAt(work, tets[4 * t + k], star, group), 0);
  for (let pass = 0, changes = 1; pass < MAX_PASSES && changes > 0; pass++) {
    changes = 0;
    for (const t of suspects) {
      const own = labels[t],
        around = [0, 1, 2, 3].map((k) => labels[opposite[4 * t + k] >> 2]),
        other = around.find((label) => label !== own && label >= 0);
      if (other === undefined) continue;
      const before = pinches(t),
        fewer =
          around.filter((label) => label === other).length >
          around.filter((label) => label === own).length;
      if (before === 0 && !fewer) continue;
      labels[t] = other;
      if (pinches(t) < before + (fewer ? 1 : 0) && liesWithin(work, t, within)) changes++;
      else labels[t] = own;
    }
  }
}
