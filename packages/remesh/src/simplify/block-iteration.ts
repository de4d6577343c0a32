import type { TaskOptions } from '@tetkit/core';
import {
  cbrt,
  checkpoint,
  distanceBetween,
  log,
  seededRandom,
  shuffle,
} from '@tetkit/core/internal';
import { Laplace, soften } from '@tetkit/smoothing/internal';
import { FeatureStrength } from '@tetkit/surface';
import { tetsBelow, type Toolbox } from '../improve/toolbox.js';
import { EDGE_ENDS, EDGE_STARTS } from '../operations/edit.js';
import type { CutlerQuality } from './cutler-quality.js';
import { giveBack } from './keep-volumes.js';
import type { VolumeGuard } from './volume-guard.js';

/** The paper multiplies the error by the cube root of the reduction to come. Unbounded, that lets one block do far more harm than it needs to. */
const LEAST_GROWTH = 1.04;
const MOST_GROWTH = 1.2;
/** Far from the target, a collapse may cost this share of the worst rating at it. */
const MOST_SETBACK = 0.9;
/** An iteration that removes less than this share of the tets is idle. */
const IDLE_SHARE = 0.002;
const IDLE_BEFORE_SOFTENING = 4;
const IDLE_BEFORE_STOPPING = 12;

/** The block iteration of Cutler et al. (figure 3). */
export class BlockIteration {
  private readonly tools: Toolbox;
  private readonly guard: VolumeGuard;
  private readonly laplace = new Laplace();
  private readonly lengths = new Float64Array(6);
  private readonly corners = new Int32Array(4);
  private error: number;

  constructor(tools: Toolbox, guard: VolumeGuard, { idealLength }: CutlerQuality) {
    this.tools = tools;
    this.guard = guard;
    guard.setError((this.error = idealLength));
  }

  /** Runs until there are no more than `target` tets, or none will go. */
  run(target: number, options: TaskOptions): void {
    const { work, flipper, mover } = this.tools;
    const first = work.solids;
    const random = seededRandom(1);
    this.softenAll(FeatureStrength.faint);
    for (
      let share = 0.1, idle = 0;
      work.solids > target && idle < IDLE_BEFORE_STOPPING;
      share = Math.min(1, share + 0.1)
    ) {
      checkpoint(
        options,
        'simplifying',
        Math.max(0, log(first / work.solids) / log(first / target)),
      );
      const before = work.solids;
      const start = work.clock;
      const excess = before / target;
      const setback = Math.min(MOST_SETBACK, excess - 1 + 0.1 * idle);
      const block = shuffle(tetsBelow(work, 1.01).subarray(0, Math.ceil(share * before)), random);
      const ratings = Float64Array.from(block, (t) => work.quality[t]);
      for (let n = 0; n < block.length && work.solids > target; n++) {
        const t = block[n];
        if (work.quality[t] !== ratings[n]) continue;
        // The paper tries swaps first; they are wasted on tets that are about to go.
        if (this.collapse(t, 1 - setback) || excess > 4 || flipper.improve(t)) continue;
        for (let k = 0; k < 4; k++) {
          if (work.changedAt[work.mesh.tets[4 * t + k]] <= start) {
            mover.smooth(work.mesh.tets[4 * t + k], this.laplace, Infinity);
          }
        }
      }
      this.guard.setError(
        (this.error *= Math.max(
          idle > 0 ? MOST_GROWTH : LEAST_GROWTH,
          Math.min(MOST_GROWTH, cbrt(work.solids / target)),
        )),
      );
      if (share === 1) idle = before - work.solids < IDLE_SHARE * before ? idle + 1 : 0;
      if (idle === IDLE_BEFORE_SOFTENING) this.softenAll(FeatureStrength.soft);
    }
  }

  private softenAll(strength: number): void {
    const { work, mover } = this.tools;
    for (let pass = 0; pass < 2; pass++) {
      for (let v = 0; v < work.mesh.vertexCount; v++) {
        if (work.mesh.vertexTets[v] >= 0) soften(mover.star, v, strength);
      }
    }
  }

  /** Collapses the shortest edge of a tet whose length and boundary error together are within the allowed error. */
  private collapse(t: number, kept: number): boolean {
    const { lengths, corners, guard, error } = this;
    const { work, collapser, mover } = this.tools;
    const { tets, points } = work.mesh;
    for (let k = 0; k < 4; k++) corners[k] = tets[4 * t + k];
    for (let e = 0; e < 6; e++) {
      lengths[e] = distanceBetween(points, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]);
    }
    for (let tries = 0; tries < 3; tries++) {
      let e = 0;
      for (let other = 1; other < 6; other++) if (lengths[other] < lengths[e]) e = other;
      if (!(lengths[e] < error)) break;
      guard.allowed = error - lengths[e];
      lengths[e] = Infinity;
      for (let way = 0; way < 2; way++) {
        const a = corners[(way ? EDGE_ENDS : EDGE_STARTS)[e]];
        const b = corners[(way ? EDGE_STARTS : EDGE_ENDS)[e]];
        if (
          work.kinds[a] > work.kinds[b] ||
          !collapser.load(a) ||
          collapser.targets.indexOf(b) < 0
        ) {
          continue;
        }
        const bound = kept * collapser.star.worst;
        const onWall = collapser.star.walls.length > 0;
        if (!(collapser.rate(b, bound) > bound && collapser.collapse(b))) continue;
        if (onWall) giveBack(mover, b, -guard.lastChange);
        guard.allowed = error;
        return true;
      }
    }
    guard.allowed = error;
    return false;
  }
}
