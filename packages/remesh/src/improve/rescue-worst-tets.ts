import type { TaskOptions } from '@tetkit/core';
import { checkpoint, MinHeap } from '@tetkit/core/internal';
import { Turns } from '@tetkit/editing';
import type { Goal } from './goal.js';
import { Rescuer } from './rescuer.js';
import { RESCUING } from './schedules.js';
import type { Toolbox } from './toolbox.js';

/** Progress is reported, and an abort noticed, once in this many rescues. */
const RESCUES_PER_CHECKPOINT = 16;

/** Makes room for insertions by the collapses that leave the best tets, if those are above a rating. */
function thinOut({ editor, collapser, limits, maxTets }: Toolbox, floor: number): void {
  const queue = new MinHeap();
  const { targets } = collapser;
  for (let v = 0; v < editor.mesh.vertexCount; v++) {
    if (!collapser.load(v)) continue;
    let best = floor;
    for (let n = 0; n < targets.length; n++) {
      best = Math.max(best, collapser.rateTarget(targets.data[n], best));
    }
    if (best > floor) queue.push(v, -best);
  }
  const enough = RESCUING.thinningShare * maxTets - RESCUING.thinningTets;
  while (queue.size > 0 && editor.solidCount > enough) {
    const v = queue.pop();
    const promised = -queue.key;
    collapser.remove(
      v,
      Math.max(floor, RESCUING.thinningPromise * promised),
      limits.allowsCollapse,
    );
  }
}

/** The queue of bad tets, worst first, and the effort that has gone into them. */
class Rescue {
  private readonly tools: Toolbox;
  private readonly goal: Goal;
  private readonly options: TaskOptions;
  private readonly rescuer: Rescuer;
  private readonly queue = new MinHeap();
  private readonly turns = new Turns();
  private readonly effortAtStart: number;
  private effortAtThinning = -Infinity;
  /** The rating of the tet that was last taken from the queue. */
  private rating = 0;

  constructor(tools: Toolbox, goal: Goal, options: TaskOptions) {
    this.tools = tools;
    this.goal = goal;
    this.options = options;
    this.rescuer = new Rescuer(tools, goal);
    this.effortAtStart = this.rescuer.trial.effort;
  }

  /** Goes through the bad tets once, until too many are stuck. Returns whether another round may gain. */
  runRound(): boolean {
    const { queue, rescuer, goal } = this;
    const { editor } = this.tools;
    let gains = 0;
    let stuck = 0;
    queue.size = 0;
    this.queueBadTets();
    while (queue.size > 0 && this.spent() < 1) {
      const t = queue.pop();
      this.rating = queue.key;
      if (!this.isAsQueued(t) || !this.turns.take(t, editor.lastChangeAt(t), editor.clock)) {
        continue;
      }
      if ((gains + stuck) % RESCUES_PER_CHECKPOINT === 0) {
        checkpoint(this.options, 'rescuing', Math.min(0.99, this.spent()));
      }
      if (goal.isLate?.()) return false;
      this.makeRoom();
      if (!this.isAsQueued(t)) continue;

      // The very worst tet decides the result, so it may have new tets for nothing.
      const price = rescuer.areTetsScarce() && stuck > 0 ? RESCUING.price : 0;
      if (rescuer.rescue(t, price, stuck < RESCUING.deepTets)) {
        gains++;
        this.queueChangedTets();
        continue;
      }
      stuck++;
      if (stuck >= RESCUING.stuckTets && this.rating > (goal.desperate ?? 0)) break;
    }
    return gains > 0 && this.spent() < 1;
  }

  /** The share of the effort that is used up. */
  private spent(): number {
    return (this.rescuer.trial.effort - this.effortAtStart) / this.allowedEffort();
  }

  /** A poor tet may have many times the usual effort, and one that is almost good enough less. */
  private allowedEffort(): number {
    const { effort, poor, nearlyThere } = this.goal;
    if (this.rating < poor) return RESCUING.persistence * effort;
    return nearlyThere && this.rating > nearlyThere.rating ? nearlyThere.effort : effort;
  }

  /** An entry of the queue is out of date if its slot has another rating by now. */
  private isAsQueued(t: number): boolean {
    return this.tools.editor.ratings[t] === this.rating;
  }

  /** Thinning looks at the whole mesh, so it waits until trials have cost as much since the last time. */
  private makeRoom(): void {
    const { editor, maxTets } = this.tools;
    const { effort } = this.rescuer.trial;
    const isFull = editor.solidCount > maxTets - RESCUING.headroom;
    const isDue = effort > this.effortAtThinning + editor.solidCount;
    if (!isFull || !isDue || this.rating <= 0) return;
    this.effortAtThinning = effort;
    thinOut(this.tools, RESCUING.thinningFloor * this.rating);
    this.queueBadTets();
  }

  private queueBadTets(): void {
    const { editor } = this.tools;
    for (const t of editor.tetsBelow(this.goal.rating)) this.queue.push(t, editor.ratings[t]);
  }

  private queueChangedTets(): void {
    const { trial, ratings } = this.tools.editor;
    for (let record = 0; record < trial.tetCount; record++) {
      const t = trial.tetOf(record);
      if (ratings[t] < this.goal.rating) this.queue.push(t, ratings[t]);
    }
  }
}

/** Trials on the worst tet, again and again, until nothing gains or the goal's effort is spent. */
export function rescueWorstTets(tools: Toolbox, goal: Goal, options: TaskOptions): void {
  const rescue = new Rescue(tools, goal, options);
  let mayGain = true;
  while (mayGain) mayGain = rescue.runRound();
}
