import {
  EDGE_ENDS,
  EDGE_STARTS,
  sineOfDegrees,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import type { Job } from '../soup/job.js';
import { FINISHING } from './schedule.js';

/** A poor tet is in a knot if it has an edge under this many tolerances long. Refining never goes that far. */
const SHORTEST_EDGE = 0.1;
/** More poor tets than this are no accident of cutting. */
const MOST_POOR = 12;
/** A mesh of more tets than this takes too long to make again. */
const MOST_TETS = 50_000;
/** The second mesh has this share of the size. Any small change puts the cuts elsewhere. */
const OTHER_SIZE = 0.98;

/** Whether a mesh's only poor tets are a few that cutting has tied into a knot, too small for any edit to undo. */
function hasOnlyKnots({ tolerances }: Job, editor: Editor): boolean {
  const { points, tets } = editor.mesh;
  const poor = editor.tetsBelow(sineOfDegrees(FINISHING.unusable)).filter((t) => editor.isSolid(t));
  if (poor.length === 0 || poor.length > MOST_POOR) return false;
  const corners = tets.subarray(4 * poor[0]);
  const shortest = SHORTEST_EDGE * tolerances.at(points, corners[0]);
  return [0, 1, 2, 3, 4, 5].some(
    (e) =>
      squaredDistanceBetween(points, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]) <
      shortest * shortest,
  );
}

/** Meshes a job. If that leaves a knot, which is a matter of chance, it meshes once more with other cuts and keeps the better mesh. */
export function avoidKnots<Filled extends { editor: Editor }>(
  job: Job,
  fill: (job: Job) => Filled,
): Filled {
  const first = fill(job);
  if (first.editor.solidCount > MOST_TETS || job.isLate() || !hasOnlyKnots(job, first.editor)) {
    return first;
  }
  const second = fill({ ...job, sizing: { ...job.sizing, most: OTHER_SIZE * job.sizing.most } });
  return second.editor.worst() > first.editor.worst() && !job.isLate() ? second : first;
}
