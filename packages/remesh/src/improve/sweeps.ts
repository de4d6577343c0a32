import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { Turns, VertexKind } from '@tetkit/editing';
import type { Goal } from './goal.js';
import { SWEEPING } from './schedules.js';
import type { Toolbox } from './toolbox.js';

/**
 * Passes of single operations over the tets that are rated below a bar, worst first. Each skips what has
 * not changed since it last failed there, and returns how many changes it made.
 */
export class Sweeps {
  private readonly tools: Toolbox;
  private readonly flipTurns: Turns;
  private readonly smoothTurns: Turns;
  private readonly collapseTurns: Turns;

  constructor(tools: Toolbox) {
    const { marks, vertexTets } = tools.editor.mesh;
    this.tools = tools;
    this.flipTurns = new Turns(marks.length);
    this.smoothTurns = new Turns(vertexTets.length);
    this.collapseTurns = new Turns(vertexTets.length);
  }

  flip(bar: number): number {
    const { editor, flips } = this.tools;
    let changes = 0;
    for (const t of editor.tetsBelow(bar)) {
      if (!(editor.ratings[t] < bar)) continue;
      if (!this.flipTurns.take(t, editor.lastChangeAt(t), editor.clock)) continue;
      if (flips.improve(t)) changes++;
    }
    return changes;
  }

  /**
   * Good tets may get worse for the sake of bad ones, but not below `floor`.
   * @param lastKind - Vertices of a `VertexKind` that is held more tightly stay. Default: all move that may.
   */
  smooth(bar: number, floor: number, lastKind: number = VertexKind.onCurve): number {
    const { mover, fine } = this.tools;
    return this.visitVertices(bar, this.smoothTurns, lastKind, (v) => mover.smooth(v, fine, floor));
  }

  collapse(bar: number): number {
    const { collapser, limits, editor, minTets } = this.tools;
    return this.visitVertices(bar, this.collapseTurns, VertexKind.onCurve, (v) => {
      return editor.solidCount > minTets && collapser.removeIfBetter(v, limits.allowsCollapse) >= 0;
    });
  }

  private visitVertices(
    bar: number,
    turns: Turns,
    lastKind: number,
    change: (v: number) => boolean,
  ): number {
    const { editor } = this.tools;
    const { mesh, constraints } = editor;
    const isVisited = new Uint8Array(mesh.vertexCount);
    let changes = 0;
    for (const t of editor.tetsBelow(bar)) {
      for (let k = 0; k < 4 && editor.ratings[t] < bar; k++) {
        const v = mesh.tets[4 * t + k];
        if (isVisited[v] || constraints.kinds[v] > lastKind) continue;
        isVisited[v] = 1;
        if (!turns.take(v, editor.changedAt[v], editor.clock)) continue;
        if (change(v)) changes++;
      }
    }
    return changes;
  }
}

/** Single operations on all the bad tets, while they make headway. */
export function sweepBadTets(tools: Toolbox, goal: Goal, options: TaskOptions): void {
  const { editor } = tools;
  const sweeps = new Sweeps(tools);
  for (let pass = 0; pass < SWEEPING.maxSweeps && !goal.isLate?.(); pass++) {
    checkpoint(options, 'sweeping', pass / SWEEPING.maxSweeps);
    const bad = editor.tetsBelow(goal.rating);
    const mostSwept = Math.floor(SWEEPING.sweptShare * editor.solidCount);
    const bar =
      mostSwept < bad.length
        ? Math.max(SWEEPING.leastBar, editor.ratings[bad[mostSwept]])
        : goal.rating;

    const flips = sweeps.flip(bar);
    const collapses = sweeps.collapse(SWEEPING.collapseShare * bar);
    // A wall vertex costs twice as much to move as an inner one, so it waits until those have had their turn.
    const lastKind = pass === 0 ? VertexKind.inner : VertexKind.onCurve;
    const floor = Math.max(SWEEPING.smoothingFloor * bar, editor.worst());
    const moves = sweeps.smooth(bar, floor, lastKind);
    if (pass > 0 && flips + moves + collapses === 0) break;
  }
}
