import { checkpoint, squaredDistanceBetween } from '@tetkit/core/internal';
import { Collapser, type CollapseFilter, type Editor } from '@tetkit/editing';
import { Sweeps, Toolbox } from '@tetkit/remesh/internal';
import type { ExactVertices } from '../insertion/exact.js';
import type { Job } from '../soup/job.js';
import { roundWhereSafe } from './rounding.js';
import { CLEARING } from './schedule.js';

/**
 * Collapses edges that are so short that rounding made them. A vertex of the soup outlives one that a cut added.
 * @param soupVertices - The vertices below this are the soup's.
 */
export function collapseSpecks({ snap }: Job, editor: Editor, soupVertices: number): void {
  const { mesh } = editor;
  const collapser = new Collapser(editor);
  const length = CLEARING.speckLength * snap;
  const isSpeck: CollapseFilter = ({ vertex }, target) =>
    (vertex >= soupVertices || target < soupVertices) &&
    squaredDistanceBetween(mesh.points, vertex, target) < length * length;
  // One collapse may unblock another that has had its turn.
  for (let pass = 0; pass < 2; pass++) {
    for (let v = mesh.vertexCount - 1; v >= 0; v--) collapser.remove(v, 0, isSpeck);
  }
}

/**
 * Takes out the vertices that the cuts added, the newest first, and flips flat tets away.
 * @param firstCut - The first of those vertices.
 */
export function clearDebris(
  job: Job,
  editor: Editor,
  exact: ExactVertices,
  firstCut: number,
): void {
  const { mesh } = editor;
  const tools = new Toolbox(editor);
  const sweeps = new Sweeps(tools);
  const longest = CLEARING.longestSquared * job.sizing.most * job.sizing.most;
  const isShort: CollapseFilter = ({ vertex }, target) =>
    squaredDistanceBetween(mesh.points, vertex, target) < longest;

  let lastPassAt = 0;
  for (let pass = 0; pass < CLEARING.maxPasses && !job.isLate(); pass++) {
    checkpoint(job.options, 'clearing', pass / CLEARING.maxPasses);
    const start = editor.clock;
    let changes = 0;
    for (let v = mesh.vertexCount - 1; v >= firstCut; v--) {
      if (editor.changedAt[v] <= lastPassAt) continue;
      if (tools.collapser.removeIfBetter(v, isShort, CLEARING.passable) >= 0) changes++;
    }
    lastPassAt = start;
    changes += sweeps.flip(CLEARING.flat);
    roundWhereSafe(editor, exact);
    if (changes < CLEARING.idleShare * editor.solidCount) break;
  }
}
