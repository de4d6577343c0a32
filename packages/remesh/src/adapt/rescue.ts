import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { Star, Turns, type Flipper } from '@tetkit/editing';
import { ADAPTING } from './schedule.js';
import type { Tools } from './tools.js';

/** A vertex that a rescue has made or merged is moved at most so often. */
const MAX_MOVES = 3;

/** Steps down to this length in the metric can still matter to the worst tet. */
const LEAST_STEP = 0.01;

/** An edit that adds or removes a vertex must raise the worst rating by this factor, to be worth what it does to the lengths. */
const LEAST_GAIN = 1.02;

/** Raises the worst tets by any means: a flip, a move, or a collapse or split that is judged only after smoothing. */
export class Rescue {
  private readonly tools: Tools;
  private readonly flipper: Flipper;
  private readonly star: Star;
  private readonly turns = new Turns();

  constructor(tools: Tools) {
    this.tools = tools;
    this.flipper = tools.flipper(ADAPTING.rescueLongest);
    this.star = new Star(tools.editor);
  }

  /** Gives each of the worst tets one try. */
  sweep(): void {
    const { editor } = this.tools;
    const worst = editor.tetsBelow(ADAPTING.rescueBelow);
    let tries = ADAPTING.leastRescues + ADAPTING.rescueShare * editor.solidCount;
    for (const t of worst) {
      if (!(editor.ratings[t] < ADAPTING.rescueBelow)) continue;
      if (!this.turns.take(t, editor.lastChangeAt(t), editor.clock)) continue;
      this.rescue(t);
      if (--tries < 0) break;
    }
  }

  private rescue(t: number): void {
    const { editor } = this.tools;
    if (this.flipper.improve(t)) return;
    const corners = editor.mesh.tets.slice(4 * t, 4 * t + 4);
    for (const v of corners) this.move(v);
    if (editor.ratings[t] >= ADAPTING.rescueBelow || this.flipper.improve(t)) return;

    const edges = Array.from(EDGE_STARTS, (start, e) => {
      const [a, b] = [corners[start], corners[EDGE_ENDS[e]]];
      return { a, b, square: editor.squaredLength(a, b) };
    }).sort((p, q) => p.square - q.square);
    const bound = LEAST_GAIN * editor.ratings[t];
    for (const { a, b, square } of edges) {
      if (square < 1 && (this.merge(a, b, bound) || this.merge(b, a, bound))) return;
    }
    for (const { a, b, square } of edges.reverse()) {
      if (square > 1 && this.split(t, a, b, bound)) return;
    }
  }

  private move(v: number): boolean {
    return this.tools.raise(v, ADAPTING.rescueEnergy, LEAST_STEP);
  }

  private merge(v: number, target: number, bound: number): boolean {
    const { editor, collapser, metric } = this.tools;
    if (!collapser.load(v) || !this.tools.staysShort(target, ADAPTING.rescueLongest)) return false;
    const proposal = collapser.proposeInto(target, 0);
    if (!proposal) return false;
    editor.beginTrial();
    if (editor.endTrial(proposal.commit() && this.mends(target, bound))) return true;
    metric.catchUp(editor.mesh.points, target);
    return false;
  }

  private split(t: number, a: number, b: number, bound: number): boolean {
    const { editor } = this.tools;
    editor.beginTrial();
    const v = this.tools.split(t, a, b, 0);
    return editor.endTrial(v >= 0 && this.mends(v, bound));
  }

  /** Moves a vertex and flips round it, and returns whether all its tets are then above a bound. A flip never lowers the worst. */
  private mends(v: number, bound: number): boolean {
    const { star, flipper } = this;
    for (let moves = 0; moves < MAX_MOVES; moves++) {
      const hasMoved = this.move(v);
      if (star.gather(v).worst > bound) return this.isTrialAbove(bound);
      const worst = star.tets().find((t) => star.editor.ratings[t] === star.worst) ?? -1;
      if (!flipper.improve(worst) && !hasMoved) return false;
    }
    return star.gather(v).worst > bound && this.isTrialAbove(bound);
  }

  /** A flip may have left a poor tet that is no longer at the vertex. */
  private isTrialAbove(bound: number): boolean {
    const { trial, ratings } = this.tools.editor;
    for (let n = 0; n < trial.tetCount; n++) {
      const rating = ratings[trial.tetOf(n)];
      if (rating <= bound && rating !== trial.ratingBefore(n)) return false;
    }
    return true;
  }
}
