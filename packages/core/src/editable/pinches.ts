import type { EditableMesh } from './editable-mesh.js';
import { IntList } from '../collections/int-list.js';

/** Each pass can only undo pinches that the one before left, so a few are enough; this bounds the rare cycle. */
const MAX_PASSES = 8;

/** Marks the tets at vertex `v` that have the label of `first`, and are joined to it through faces at `v`. */
function markGroup(mesh: EditableMesh, v: number, first: number, group: IntList): void {
  const { marks, labels, opposite, tets } = mesh;
  group.length = 0;
  group.push(first);
  marks[first] = 1;
  for (let at = 0; at < group.length; at++) {
    const t = group.data[at];
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const next = opposite[h] >> 2;
      if (tets[h] === v || marks[next] !== 0 || labels[next] !== labels[first]) continue;
      marks[next] = 1;
      group.push(next);
    }
  }
}

/**
 * How far the walls at a vertex are from a manifold: the number of groups of like tets round it,
 * beyond one for each label. The two lists are scratch space.
 */
export function pinchesAt(mesh: EditableMesh, v: number, star: IntList, group: IntList): number {
  const { marks, labels } = mesh;
  const seen: number[] = [];
  let pinches = 0;
  mesh.star(v, star);
  for (let n = 0; n < star.length; n++) {
    const first = star.data[n] >> 2;
    if (marks[first] !== 0) continue;
    if (seen.includes(labels[first])) pinches++;
    seen.push(labels[first]);
    markGroup(mesh, v, first, group);
  }
  for (let n = 0; n < star.length; n++) marks[star.data[n] >> 2] = 0;
  return pinches;
}

/**
 * Gives each of some tets a neighbour's label, if it `mayChange` and that makes the walls more nearly
 * a manifold, or leaves fewer walls and no more pinches.
 */
export function unpinch(
  mesh: EditableMesh,
  suspects: Iterable<number>,
  mayChange: (t: number) => boolean = () => true,
): void {
  const { labels, opposite, tets } = mesh;
  const star = new IntList();
  const group = new IntList();

  // For each vertex: its pinches, or -1 if they are not known; and the last pass that relabelled one of its tets.
  const known = new Int32Array(mesh.vertexCount).fill(-1);
  const changedIn = new Int32Array(mesh.vertexCount).fill(-1);

  const pinchesBefore = (t: number): number => {
    let sum = 0;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (known[tets[h]] < 0) known[tets[h]] = pinchesAt(mesh, tets[h], star, group);
      sum += known[tets[h]];
    }
    return sum;
  };

  const hasPinchesUpTo = (t: number, most: number): boolean => {
    let sum = 0;
    for (let h = 4 * t; h < 4 * t + 4 && sum <= most; h++) {
      sum += pinchesAt(mesh, tets[h], star, group);
    }
    return sum <= most;
  };

  const relabel = (t: number): boolean => {
    const own = labels[t];
    const around = [0, 1, 2, 3].map((k) => labels[opposite[4 * t + k] >> 2]);
    const other = around.find((label) => label !== own && label >= 0);
    if (other === undefined) return false;
    const countOf = (wanted: number): number => around.filter((label) => label === wanted).length;
    const leavesFewerWalls = countOf(other) > countOf(own);
    const most = leavesFewerWalls ? pinchesBefore(t) : pinchesBefore(t) - 1;
    labels[t] = other;
    if (hasPinchesUpTo(t, most) && mayChange(t)) return true;
    labels[t] = own;
    return false;
  };

  const hasChangedSince = (t: number, pass: number): boolean => {
    for (let h = 4 * t; h < 4 * t + 4; h++) if (changedIn[tets[h]] >= pass) return true;
    return false;
  };

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    let changes = 0;
    for (const t of suspects) {
      if (!hasChangedSince(t, pass - 1) || !relabel(t)) continue;
      changes++;
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        known[tets[h]] = -1;
        changedIn[tets[h]] = pass;
      }
    }
    if (changes === 0) break;
  }
}
