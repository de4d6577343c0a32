import type { EditableMesh } from '@tetkit/core';
import { checkpoint, EDGE_ENDS, EDGE_STARTS, squaredDistanceBetween } from '@tetkit/core/internal';
import { Collapser, type CollapseFilter, type Editor } from '@tetkit/editing';
import { Sweeps, Toolbox } from '@tetkit/remesh/internal';
import type { ExactVertices } from '../insertion/exact.js';
import type { Job } from '../soup/job.js';
import { roundWhereSafe } from './rounding.js';
import { CLEARING } from './schedule.js';

/** Flags the ends of the edges that are shorter than some length. That is much quicker than gathering every star. */
function flagShortEdges(mesh: EditableMesh, length: number): Uint8Array {
  const { points, tets } = mesh;
  const flags = new Uint8Array(mesh.vertexCount);
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    for (let e = 0; e < 6; e++) {
      const a = tets[4 * t + EDGE_STARTS[e]];
      const b = tets[4 * t + EDGE_ENDS[e]];
      if (squaredDistanceBetween(points, a, b) >= length * length) continue;
      flags[a] = 1;
      flags[b] = 1;
    }
  }
  return flags;
}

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
  const isAtSpeck = flagShortEdges(mesh, length);
  const startedAt = editor.clock;
  for (let pass = 0; pass < 2; pass++) {
    for (let v = mesh.vertexCount - 1; v >= 0; v--) {
      // A collapse can make a new speck, but only at the vertices that it changes.
      if (isAtSpeck[v] || editor.changedAt[v] > startedAt) collapser.remove(v, 0, isSpeck);
    }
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
