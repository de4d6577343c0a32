import { orient, TetkitError } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS, squaredDistanceBetween } from '@tetkit/core/internal';
import { combineGuards, Splitter, type Editor } from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';
import { sixVolumesOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';

/** Tets keep under this share of the limit, so that a reader of the mesh that rounds otherwise still finds them under it. */
const MARGIN = 1 - 1e-6;

/** Halves the longest edge of a tet that can be split, and returns whether there was one. */
function bisect(editor: Editor, splitter: Splitter, t: number): boolean {
  const { points, tets } = editor.mesh;
  return [0, 1, 2, 3, 4, 5]
    .map((e) => [tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]]])
    .sort(
      ([a, b], [c, d]) =>
        squaredDistanceBetween(points, c, d) - squaredDistanceBetween(points, a, b),
    )
    .some(([a, b]) => splitter.splitEdge(t, a, b) >= 0);
}

/** Splits the tets that are over the job's limit on volume, until none is. */
export function splitLargeTets({ maxVolume }: Pick<Job, 'maxVolume'>, editor: Editor): void {
  if (maxVolume === Infinity) return;
  const splitter = new Splitter(editor);
  const isLarge = (t: number): boolean =>
    editor.isSolid(t) && sixVolumesOf(editor, t) > 6 * MARGIN * maxVolume;
  let hasSplit = true;
  while (hasSplit) {
    hasSplit = false;
    for (let t = 0; t < editor.mesh.slots; t++) {
      if (!isLarge(t)) continue;
      hasSplit = bisect(editor, splitter, t) || splitter.proposeTet(t).commit(0);
      if (!hasSplit) {
        throw new TetkitError('not-converged', 'a tet over maxVolume could not be split');
      }
    }
  }
}

/** Splits the tets that are over the job's limit on volume, and returns an editor that makes no new ones. */
export function holdVolumes(job: Pick<Job, 'maxVolume'>, editor: Editor): Editor {
  if (job.maxVolume === Infinity) return editor;
  splitLargeTets(job, editor);
  const most = 6 * MARGIN * job.maxVolume;
  const guard = combineGuards(editor.guard, {
    admitsTets(points, { data, length }, labels) {
      for (let at = 0; at < length; at += 4) {
        if (labels.data[at >> 2] === FILLER) continue;
        if (orient(points, data[at], data[at + 1], data[at + 2], data[at + 3]) > most) return false;
      }
      return true;
    },
  });
  return editor.with({ guard });
}
