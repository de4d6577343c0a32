import { IntList } from '@tetkit/core/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';
import type { Toolbox } from './toolbox.js';

/** Tidying after an operation aims this much above the tet that it is for. */
const AIM = 0.15;
const TIDY_ROUNDS = 8;
/** Tidying goes on only while this many more rounds like the last would reach that tet's rating. */
const HOPE = 3;
/** The least gain that counts, as a share of getting rid of that tet. */
const LEAST_GAIN = 0.15;

/**
 * A compound operation, for a tet that no single one improves: do something that makes matters worse,
 * tidy up round it, and take it all back unless the whole is a gain.
 */
export class Trial {
  /** What each tet that a trial adds must gain besides. */
  price = 0;
  /** The vertices that the operation made or kept, which are smoothed first. */
  readonly core = new IntList();
  private readonly tools: Toolbox;
  private readonly work: Workpiece;
  private readonly visited = new IntList();
  private rating = 0;
  private steps = 0;
  private solids = 0;

  constructor(tools: Toolbox) {
    this.tools = tools;
    this.work = tools.work;
  }

  /** The work so far, in smoothings and searches for a flip. Limits are on this and not on time, so that results repeat. */
  get effort(): number {
    return this.steps + this.work.guard.effort();
  }

  /** Returns whether the result was kept. The operation returns false if it cannot be made. */
  run(t: number, operation: () => boolean): boolean {
    const { work } = this;
    const { solids } = work;
    const { maxTets, minTets } = this.tools;
    this.rating = work.quality[t];
    this.solids = solids;
    this.core.length = 0;
    work.begin();
    work.history.saveTet(t);
    return work.end(
      operation() &&
        this.tidy() &&
        work.solids <= Math.max(maxTets, solids) &&
        work.solids >= Math.min(minTets, solids),
    );
  }

  /** Smooths the core, and returns the worst changed tet, or -1. */
  settle(): number {
    const { core } = this;
    const { mover, fine } = this.tools;
    for (let n = 0; n < core.length; n++, this.steps++) {
      mover.smooth(core.data[n], fine, this.rating);
    }
    return this.worstChanged();
  }

  /** Smooths and flips the bad tets that the trial has touched, for as long as a gain is in sight. */
  private tidy(): boolean {
    const { work, visited, rating } = this;
    const { mesh, history } = work;
    const { mover, fine, flipper } = this.tools;
    const bar = rating + AIM * Math.abs(rating) + 1e-3;
    this.settle();
    for (let round = 0, previous = -Infinity; round < TIDY_ROUNDS; round++) {
      const clock = work.clock;
      for (let record = 0, size = history.size; record < size; record++) {
        if (!this.needsWork(record, bar)) continue;
        this.steps++;
        flipper.improve(history.slotOf(record));
      }
      visited.length = 0;
      for (let record = 0, size = history.size; record < size; record++) {
        for (let k = 0; k < 4 && this.needsWork(record, bar); k++) {
          const v = mesh.tets[4 * history.slotOf(record) + k];
          if (visited.indexOf(v) >= 0) continue;
          visited.push(v);
          this.steps++;
          mover.smooth(v, fine, rating);
        }
      }
      if (this.gains()) return true;
      const worst = work.quality[this.worstChanged()];
      if (work.clock === clock || worst + HOPE * (worst - previous) < rating) break;
      previous = worst;
    }
    return false;
  }

  /** The first record is the tet that the trial is for. Others that it has not changed are not its business. */
  private needsWork(record: number, bar: number): boolean {
    const { history, quality } = this.work;
    const now = quality[history.slotOf(record)];
    return now < bar && (record === 0 || now !== history.qualityOf(record));
  }

  private worstChanged(): number {
    const { history, quality } = this.work;
    let worst = -1;
    for (let record = 0; record < history.size; record++) {
      if (this.needsWork(record, worst < 0 ? Infinity : quality[worst])) {
        worst = history.slotOf(record);
      }
    }
    return worst;
  }

  /** Whether the worst changed tet is no worse than before, and a sum that is ruled by the worst ones has fallen. */
  private gains(): boolean {
    const { history, quality } = this.work;
    const { rating } = this;
    let before = Infinity;
    let after = Infinity;
    let balance = 0;
    for (let record = 0; record < history.size; record++) {
      const old = history.qualityOf(record);
      const now = quality[history.slotOf(record)];
      if (old === now) continue;
      before = Math.min(before, old);
      after = Math.min(after, now);
      balance += burden(old, rating) - burden(now, rating);
    }
    return after >= before && balance > LEAST_GAIN + this.price * (this.work.solids - this.solids);
  }
}

/** 1 for a tet as good as the reference, and steeply more for a worse one. An inverted tet weighs more than any other. */
function burden(rating: number, reference: number): number {
  if (rating <= 0) return 1e150 * (1 - rating);
  const ratio = Math.min(1e8, Math.abs(reference) / rating);
  const square = ratio * ratio;
  const fourth = square * square;
  const eighth = fourth * fourth;
  return eighth * eighth;
}
