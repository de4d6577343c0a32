import type { TaskOptions } from '@tetkit/core';
import { checkpoint, MinHeap } from '@tetkit/core/internal';
import type { Rescuer } from './rescuer.js';
import { Sweeps } from './sweeps.js';
import { Stamps, tetsBelow, type Toolbox } from './toolbox.js';

/** How far to go. */
export interface Goal {
  /** The rating at which a tet is left alone. */
  rating: number;
  /** The most effort to spend on trials. */
  effort: number;
  /** Tets rated below this are worth many times that effort. */
  poor: number;
  /** Whether to stop now. */
  isLate?: () => boolean;
}

/** Sweeps treat at most this share of the tets, the worst. */
const SWEPT_SHARE = 0.2;
const MAX_SWEEPS = 4;
/** Collapses lose detail, so sweeps keep them for tets below this share of the bar. */
const COLLAPSE_SHARE = 0.6;
/** Once this many tets have defied all trials, better ones are not worth the effort. */
const STUCK_TETS = 20;
/** The worst few get a deeper search. */
const DEEP_TETS = 3;
const PERSISTENCE = 12;
/** Where tets are scarce, what each new one must gain, unless it is for the very worst. */
const PRICE = 0.15;

/** Single operations on all the bad tets, while they make headway. */
export function sweepBadTets(tools: Toolbox, goal: Goal, options: TaskOptions): void {
  const { work } = tools;
  const sweeps = new Sweeps(tools);
  for (let pass = 0; pass < MAX_SWEEPS && !goal.isLate?.(); pass++) {
    checkpoint(options, 'sweeping', pass / MAX_SWEEPS);
    const bad = tetsBelow(work, goal.rating);
    const last = Math.floor(SWEPT_SHARE * work.solids);
    const bar = last < bad.length ? Math.max(1e-3, work.quality[bad[last]]) : goal.rating;
    if (
      sweeps.flip(bar) +
        sweeps.smooth(bar, Math.max(0.7 * bar, work.worst())) +
        sweeps.collapse(COLLAPSE_SHARE * bar) ===
      0
    ) {
      break;
    }
  }
}

/** Makes room for insertions by the collapses that leave the best tets, if those are above a rating. */
function thinOut({ work, collapser, allowsCollapse, maxTets }: Toolbox, floor: number): void {
  const queue = new MinHeap();
  const { targets } = collapser;
  for (let v = 0; v < work.mesh.vertexCount; v++) {
    let best = floor;
    for (let n = 0, count = collapser.load(v) ? targets.length : 0; n < count; n++) {
      best = Math.max(best, collapser.rate(targets.data[n], best));
    }
    if (best > floor) queue.push(v, -best);
  }
  while (queue.size > 0 && work.solids > 0.99 * maxTets - 20) {
    collapser.remove(queue.pop(), Math.max(floor, -0.8 * queue.key), allowsCollapse);
  }
}

/** Trials on the worst tet, again and again. */
export function rescueWorstTets(
  tools: Toolbox,
  rescuer: Rescuer,
  goal: Goal,
  options: TaskOptions,
): void {
  const { work } = tools;
  const { history } = work;
  const { trial } = rescuer;
  const tried = new Stamps();
  const queue = new MinHeap();
  const start = trial.effort;
  let rating = 0;
  let thinnedAt = -Infinity;
  const spent = (): number =>
    (trial.effort - start) / (goal.effort * (rating < goal.poor ? PERSISTENCE : 1));
  const queueAll = (): void =>
    tetsBelow(work, goal.rating).forEach((t) => queue.push(t, work.quality[t]));
  for (let gains = 1; gains > 0 && spent() < 1;) {
    gains = queue.size = 0;
    queueAll();
    for (let stuck = 0, turns = 0; queue.size > 0 && spent() < 1;) {
      const t = queue.pop();
      rating = queue.key;
      if (work.quality[t] !== rating || !tried.takeTurn(t, work.lastChangeAt(t), work.clock)) {
        continue;
      }
      if ((turns++ & 15) === 0) checkpoint(options, 'rescuing', Math.min(0.99, spent()));
      if (goal.isLate?.()) return;
      if (
        work.solids > tools.maxTets - 16 &&
        trial.effort > thinnedAt + work.solids &&
        rating > 0
      ) {
        thinnedAt = trial.effort;
        thinOut(tools, 1.15 * rating);
        queueAll();
        if (work.quality[t] !== rating) continue;
      }
      trial.price = work.solids > rescuer.thriftAbove && stuck > 0 ? PRICE : 0;
      if (rescuer.rescue(t, stuck < DEEP_TETS)) {
        gains++;
        for (let record = 0; record < history.size; record++) {
          const changed = history.slotOf(record);
          if (work.quality[changed] < goal.rating) queue.push(changed, work.quality[changed]);
        }
      } else if (++stuck >= STUCK_TETS && rating > rescuer.desperate) break;
    }
  }
}
