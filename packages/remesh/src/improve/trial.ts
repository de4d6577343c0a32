import { IntList } from '@tetkit/core';
import type { Editor, Mover } from '@tetkit/editing';
import { TIDYING } from './schedules.js';
import type { Toolbox } from './toolbox.js';

/** More than the burden of any positive tet, and far enough from overflow to be summed. */
const BURDEN_OF_INVERTED = 1e150;

/** No positive tet counts as more than this many times worse than the reference, which keeps its burden below that. */
const WORST_RATIO = 1e8;

/** The terms on which a trial is made. */
export interface Terms {
  /** What moves the vertices while tidying. */
  mover: Mover;
  /** What each tet that the trial adds must gain, as a share of getting rid of the tet that it is for. */
  price: number;
}

/** 1 for a tet as good as the reference, and by the 16th power more for a worse one. An inverted tet weighs more than any other. */
function burden(rating: number, reference: number): number {
  if (rating <= 0) return BURDEN_OF_INVERTED * (1 - rating);
  const ratio = Math.min(WORST_RATIO, Math.abs(reference) / rating);
  const square = ratio * ratio;
  const fourth = square * square;
  const eighth = fourth * fourth;
  return eighth * eighth;
}

/**
 * A compound operation, for a tet that no single one improves: do something that makes matters worse,
 * tidy up round it, and take it all back unless the whole is a gain (after Klingner and Shewchuk 2007).
 */
export class Trial {
  /** The vertices that the operation has made or kept, which it lists here to have them smoothed first. */
  readonly focus = new IntList();
  private readonly tools: Toolbox;
  private readonly editor: Editor;
  private readonly goodEnough: number;
  private readonly visited = new IntList();
  /** The rating of the tet that the present trial is for. */
  private rating = 0;
  private steps = 0;

  /** @param goodEnough - The rating at which tidying leaves a tet alone, however good the trial's own tet is. */
  constructor(tools: Toolbox, goodEnough = Infinity) {
    this.goodEnough = goodEnough;
    this.tools = tools;
    this.editor = tools.editor;
  }

  /** The work so far, in smoothings and searches for a flip. Limits are on this and not on time, so that results repeat. */
  get effort(): number {
    return this.steps + this.editor.guard.effort();
  }

  /** Makes a trial for tet `t`, and returns whether it was kept. The operation returns false if it cannot be made. */
  run(t: number, terms: Terms, operation: () => boolean): boolean {
    const { editor } = this;
    const countBefore = editor.solidCount;
    this.rating = editor.ratings[t];
    this.focus.length = 0;
    editor.beginTrial(t);
    const isGain = operation() && this.tidy(terms, countBefore);
    return editor.endTrial(isGain && this.keepsCount(countBefore));
  }

  /** Smooths the focus, and returns the worst tet that the trial has changed, or -1. */
  settle(mover: Mover): number {
    const { focus } = this;
    for (let n = 0; n < focus.length; n++) {
      mover.smooth(focus.data[n], this.tools.fine, this.rating);
    }
    this.steps += focus.length;
    return this.worstChanged();
  }

  /** A count that is past a limit already may stay there, but not go further. */
  private keepsCount(before: number): boolean {
    const { maxTets, minTets } = this.tools;
    const { solidCount } = this.editor;
    return solidCount <= Math.max(maxTets, before) && solidCount >= Math.min(minTets, before);
  }

  /** Smooths and flips the bad tets that the trial has touched, for as long as a gain is in sight. Returns whether one came. */
  private tidy({ mover, price }: Terms, countBefore: number): boolean {
    const { editor, rating } = this;
    const aim = Math.min(rating + TIDYING.aim * Math.abs(rating), this.goodEnough);
    const bar = aim + TIDYING.leastAim;
    this.settle(mover);
    let previous = -Infinity;
    for (let round = 0; round < TIDYING.rounds; round++) {
      const start = editor.clock;
      this.flipBadTets(bar);
      this.smoothBadTets(bar, mover);
      if (this.gains(TIDYING.leastGain + price * (editor.solidCount - countBefore))) return true;

      const worstTet = this.worstChanged();
      const worst = worstTet < 0 ? NaN : editor.ratings[worstTet];
      const isHopeless = worst + TIDYING.hope * (worst - previous) < rating;
      if (editor.clock === start || isHopeless) break;
      previous = worst;
    }
    return false;
  }

  private flipBadTets(bar: number): void {
    const { trial } = this.editor;
    const count = trial.tetCount;
    for (let record = 0; record < count; record++) {
      if (!this.needsWork(record, bar)) continue;
      this.steps++;
      this.tools.flips.improve(trial.tetOf(record));
    }
  }

  private smoothBadTets(bar: number, mover: Mover): void {
    const { visited } = this;
    const { mesh, trial } = this.editor;
    const count = trial.tetCount;
    visited.length = 0;
    for (let record = 0; record < count; record++) {
      for (let k = 0; k < 4 && this.needsWork(record, bar); k++) {
        const v = mesh.tets[4 * trial.tetOf(record) + k];
        if (visited.indexOf(v) >= 0) continue;
        visited.push(v);
        this.steps++;
        mover.smooth(v, this.tools.fine, this.rating);
      }
    }
  }

  /** The first record is the tet that the trial is for. Others that it has not changed are not its business. */
  private needsWork(record: number, bar: number): boolean {
    const { trial, ratings } = this.editor;
    const now = ratings[trial.tetOf(record)];
    return now < bar && (record === 0 || now !== trial.ratingBefore(record));
  }

  private worstChanged(): number {
    const { trial, ratings } = this.editor;
    let worst = -1;
    let least = Infinity;
    for (let record = 0; record < trial.tetCount; record++) {
      if (!this.needsWork(record, least)) continue;
      worst = trial.tetOf(record);
      least = ratings[worst];
    }
    return worst;
  }

  /** Whether the worst changed tet is no worse than before, and a sum that is ruled by the worst ones has fallen by enough. */
  private gains(enough: number): boolean {
    const { trial, ratings } = this.editor;
    let worstBefore = Infinity;
    let worstAfter = Infinity;
    let balance = 0;
    for (let record = 0; record < trial.tetCount; record++) {
      const before = trial.ratingBefore(record);
      const after = ratings[trial.tetOf(record)];
      if (before === after) continue;
      worstBefore = Math.min(worstBefore, before);
      worstAfter = Math.min(worstAfter, after);
      balance += burden(before, this.rating) - burden(after, this.rating);
    }
    return worstAfter >= worstBefore && balance > enough;
  }
}
