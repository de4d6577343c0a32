import { EDGE_ENDS, EDGE_STARTS, IntList, unpinch } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import type { SurfaceEnvelope } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import type { Tolerances } from '../soup/tolerances.js';
import type { Leeway } from './leeway.js';
import { thicknessOf } from './tet-geometry.js';

/** A tet thinner than this many snapping distances may lie in the surface, and its label is in doubt. */
const DOUBTFUL_THICKNESS = 8;

/** An edge is clear of the surface if its midpoint is further off than this many tolerances. */
const CLEARANCE = 0.05;

function hasWall({ mesh: { labels, opposite } }: Editor, t: number): boolean {
  for (let h = 4 * t; h < 4 * t + 4; h++) if (labels[opposite[h] >> 2] !== labels[t]) return true;
  return false;
}

/** The ends of an edge of a tet that is clear of the surface, if it has one. */
function findClearEdge(
  { mesh: { points, tets } }: Editor,
  t: number,
  near: SurfaceEnvelope,
  tolerances: Tolerances,
): [number, number] | undefined {
  const midpoint = new Float64Array(3);
  for (let e = 0; e < 6; e++) {
    const a = tets[4 * t + EDGE_STARTS[e]];
    const b = tets[4 * t + EDGE_ENDS[e]];
    for (let k = 0; k < 3; k++) midpoint[k] = (points[3 * a + k] + points[3 * b + k]) / 2;
    if (near.nearest(midpoint, CLEARANCE * tolerances.at(midpoint, 0)) < 0) return [a, b];
  }
  return undefined;
}

/** The thickest of the tets to which some half-faces belong, other than ghosts. */
function thickestOf(editor: Editor, faces: IntList): number {
  const tets = Array.from(faces.data.subarray(0, faces.length), (face) => face >> 2);
  return tets
    .filter((t) => editor.mesh.isSolid(t))
    .reduce((best, t) => (thicknessOf(editor, t) > thicknessOf(editor, best) ? t : best));
}

/**
 * A flat tet in the plane of one triangle can reach past the side of another without being cut, and so get the wrong
 * label. If one of its edges is clear of the surface, the thickest tet round that edge has the right one.
 */
function mendOverhangs(
  editor: Editor,
  suspects: number[],
  near: SurfaceEnvelope,
  tolerances: Tolerances,
): void {
  const { mesh } = editor;
  const { labels, opposite } = mesh;
  const unmended = new Set(suspects);
  const queue = suspects.slice();
  const faces = new IntList();
  const apexes = new IntList();
  for (const t of queue) {
    if (!unmended.has(t) || !hasWall(editor, t)) continue;
    const edge = findClearEdge(editor, t, near, tolerances);
    if (!edge) continue;
    mesh.ring(t, edge[0], edge[1], faces, apexes);
    labels[t] = labels[thickestOf(editor, faces)];
    unmended.delete(t);
    // The new label may give its neighbours a wall.
    for (let k = 0; k < 4; k++) queue.push(opposite[4 * t + k] >> 2);
  }
}

/** Mends the labels of the flat tets that lie in the surface. `near` is an envelope of the inserted soup. */
export function tidyLabels(job: Job, editor: Editor, near: SurfaceEnvelope, leeway: Leeway): void {
  const { mesh } = editor;
  const thin = DOUBTFUL_THICKNESS * job.snap;
  const suspects: number[] = [];
  for (let t = 0; t < mesh.slots; t++) {
    if (mesh.isSolid(t) && thicknessOf(editor, t) < thin) suspects.push(t);
  }
  mendOverhangs(editor, suspects, near, job.tolerances);
  unpinch(mesh, suspects, (t) => [0, 1, 2, 3].every((k) => leeway.admits(mesh, 4 * t + k)));
}
