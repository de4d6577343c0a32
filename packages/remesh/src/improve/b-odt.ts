import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { Turns, type Editor } from '@tetkit/editing';
import { Sweeper } from '@tetkit/smoothing';
import { B_ODT, SWEEPING } from './schedules.js';
import { insertShortEdge } from './short-edge.js';
import { Sweeps } from './sweeps.js';
import { Toolbox, type Limits } from './toolbox.js';
import { Trial } from './trial.js';

/** Gives short edges to the worst tets, until there are `mostTets` or a round's effort is spent (B-ODT, section 2.3). */
function insertVertices(tools: Toolbox, turns: Turns, mostTets: number): void {
  const { editor, splitter, mover } = tools;
  const trial = new Trial(tools);
  const terms = { mover, price: 0 };
  const mostEffort = trial.effort + B_ODT.baseEffort + editor.solidCount;
  for (const t of editor.tetsBelow(B_ODT.bad)) {
    if (editor.solidCount >= mostTets || trial.effort > mostEffort) break;
    if (!(editor.ratings[t] < B_ODT.bad)) continue;
    if (!turns.take(t, editor.lastChangeAt(t), editor.clock)) continue;
    trial.run(t, terms, () => insertShortEdge(editor, splitter, t, trial.focus));
  }
}

/**
 * Rounds of smoothing and insertion (B-ODT, figure 1). No step changes the volume of any material.
 *
 * The paper lets the boundary drift by up to 1% of the size, and starts from meshes with few slivers. To do as well
 * within `epsilon` and on any mesh, inner edges are flipped too, and the vertices of tets that stay bad
 * move for their worst angle, with the same freedom. An insertion stays only if smoothing makes a gain of it.
 */
export function runBOdt(
  editor: Editor,
  limits: Limits,
  rounds: number,
  options: TaskOptions,
): void {
  const tools = new Toolbox(editor, { ...limits, keepsVolumes: true });
  const sweeps = new Sweeps(tools);
  const sweeper = new Sweeper(editor, 'b-odt');
  const insertionTurns = new Turns();
  for (let round = 0; round < rounds; round++) {
    checkpoint(options, 'smoothing', round / rounds);
    sweeper.sweep(B_ODT.good);
    sweeps.flip(B_ODT.good);
    sweeps.smooth(B_ODT.bad, Math.max(SWEEPING.smoothingFloor * B_ODT.bad, editor.worst()));

    // Each round gets its share of the room. Smoothing alone mends most tets, and those that it cannot show late.
    const room = (tools.maxTets - editor.solidCount) / (rounds - round);
    insertVertices(tools, insertionTurns, editor.solidCount + room);
  }
}
