import type { EditableMesh } from './editable-mesh.js';
import { IntList } from '../collections/int-list.js';

const MAX_PASSES = 8;

/** How far the walls at a vertex are from a manifold: the number of groups of like tets round it, beyond one for each label. */
export function pinchesAt(mesh: EditableMesh, v: number, star: IntList, group: IntList): number {
  const { marks, labels, opposite } = mesh;
  const seen: number[] = [];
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

/** Gives each of some tets a neighbour's label, if it `mayChange` and that makes the walls more nearly a manifold, or else fewer. */
export function unpinch(
  mesh: EditableMesh,
  suspects: Iterable<number>,
  mayChange: (t: number) => boolean = () => true,
): void {
  const { labels, opposite, tets } = mesh;
  const star = new IntList();
  const group = new IntList();
  const pinches = (t: number): number =>
    [0, 1, 2, 3].reduce((sum, k) => sum + pinchesAt(mesh, tets[4 * t + k], star, group), 0);
  for (let pass = 0, changes = 1; pass < MAX_PASSES && changes > 0; pass++) {
    changes = 0;
    for (const t of suspects) {
      const own = labels[t];
      const around = [0, 1, 2, 3].map((k) => labels[opposite[4 * t + k] >> 2]);
      const other = around.find((label) => label !== own && label >= 0);
      if (other === undefined) continue;
      const before = pinches(t);
      const fewer =
        around.filter((label) => label === other).length >
        around.filter((label) => label === own).length;
      if (before === 0 && !fewer) continue;
      labels[t] = other;
      if (pinches(t) < before + (fewer ? 1 : 0) && mayChange(t)) changes++;
      else labels[t] = own;
    }
  }
}
