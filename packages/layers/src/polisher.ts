import type { TaskOptions } from '@tetkit/core';
import { addScaled, checkpoint, dot3, normalize3 } from '@tetkit/core/internal';
import { findFaults, type Faults } from './cell-faults.js';
import type { Grower } from './grower.js';
import { constrain, runsOverSides } from './rims.js';

/** The most passes over the bad columns. Later ones are for cells that fail only. */
const PASSES = 4;

/** How far a top is moved sideways in a try, as a share of its column's length. */
const LEAN = 0.25;

/** The shares of its length at which a column with failing cells is tried. */
const SHORTENINGS = [0.7, 0.45];

/** A try must lower the cost to this share. Smaller gains are not worth a crooked column. */
const LEAST_GAIN = 0.9;

/** Layers may be taken off this share of the walls for the sake of cells that would fail. */
const MOST_WITHDRAWN = 0.04;

/** A pass works on the worst columns only: this many, and a share of all. */
const BASE_EFFORT = 100;

/** That share. It keeps the polishing to about the time of the growing. */
const EFFORT_SHARE = 0.05;

/** The cost of the cells at a column, and whether any fails. */
interface Verdict {
  cost: number;
  fails: boolean;
}

/**
 * Leans the columns whose cells a finite-volume solver would dislike. Where a cell would fail its checks, as at a
 * knife edge, a column is also made shorter, and as a last resort withdrawn.
 */
export class Polisher {
  private readonly grower: Grower;
  /** The wall area that may still lose its layers. */
  private spareArea: number;

  constructor(grower: Grower) {
    this.grower = grower;
    this.spareArea =
      MOST_WITHDRAWN * grower.stacks.front.areas.reduce((sum, area) => sum + area, 0);
  }

  /** Returns the faults that are left, for all wall triangles. */
  polish(options: TaskOptions): Faults {
    let faults = this.measureAll();
    for (let pass = 0; pass < PASSES; pass++) {
      checkpoint(options, 'smoothing layers', pass / PASSES);
      const isLate = pass > 0;
      const changed = this.worstColumns(faults, isLate).filter((n) => this.improve(n, isLate));
      if (changed.length === 0) continue;
      this.grower.interior.mend();
      faults = this.measureAll();
    }
    return faults;
  }

  private measureAll(): Faults {
    const { stacks, interior } = this.grower;
    const tets = new Set([...stacks.front.feet].flatMap((v) => interior.tetsAt(v)));
    return findFaults(this.grower, [...stacks.front.areas.keys()], [...tets]);
  }

  /** The columns of all failing cells, and unless only those are wanted, of the worst others. */
  private worstColumns({ costs, fails }: Faults, failingOnly: boolean): number[] {
    const { front } = this.grower.stacks;
    const bad = [...costs.keys()].filter((f) => costs[f] > 0).sort((f, g) => costs[g] - costs[f]);
    const failing = bad.filter((f) => fails[f]).flatMap((f) => front.columnsOf(f));
    const others = failingOnly ? [] : [...new Set(bad.flatMap((f) => front.columnsOf(f)))];
    return [...new Set([...failing, ...others.slice(0, BASE_EFFORT + EFFORT_SHARE * front.size)])];
  }

  /** Returns whether the column has changed. */
  private improve(column: number, mayWithdraw: boolean): boolean {
    const { grower } = this;
    const { stacks } = grower;
    const count = stacks.counts[column];
    if (count === 0) return false;
    const judge = this.judgeOf(column);
    const first = judge();
    let best = first;
    const attempt = (top: Float64Array, layers: number): boolean => {
      const verdict = grower.whatIf(column, top, layers, judge);
      const isBetter = verdict !== undefined && verdict.cost < LEAST_GAIN * best.cost;
      if (!isBetter || !grower.place(column, top, layers)) return false;
      best = verdict;
      return true;
    };
    if (first.cost === 0) return false;
    for (const top of this.leanings(column)) attempt(top, count);
    for (const share of SHORTENINGS) {
      if (best.fails) attempt(this.shortened(column, share), count);
    }
    const area = this.coveredArea(column);
    if (best.fails && mayWithdraw && area <= this.spareArea && attempt(stacks.footOf(column), 0)) {
      this.spareArea -= area;
    }
    return best !== first;
  }

  /** A function that measures the cells at a column as they then are. */
  private judgeOf(column: number): () => Verdict {
    const { front } = this.grower.stacks;
    const own = front.trianglesAt(column);
    const ring = new Set(own.flatMap((f) => front.columnsOf(f)));
    const touchesRing = (f: number): boolean =>
      front.columnsOf(f).filter((other) => ring.has(other)).length > 1;
    const beside = [...ring].flatMap((other) => front.trianglesAt(other)).filter(touchesRing);
    const triangles = [...new Set([...own, ...beside])];
    const tets = this.grower.interior.tetsAt(front.feet[column]);
    return () => {
      const { costs, fails, tetCost } = findFaults(this.grower, triangles, tets);
      const cost = costs.subarray(0, own.length).reduce((sum, one) => sum + one, tetCost);
      return { cost, fails: fails.subarray(0, own.length).includes(1) };
    };
  }

  /** Tops a little towards each neighbour, at right angles to the column, so that its height stays. */
  private leanings(column: number): Float64Array[] {
    const { stacks, aim, interior } = this.grower;
    const slide = aim.slides[column];
    const foot = stacks.footOf(column);
    const direction = aim.directions[column];
    return Array.from(stacks.front.cornersAt(column)).flatMap((corner) => {
      const sideways = stacks.footOf(stacks.front.after(corner)).map((x, k) => x - foot[k]);
      constrain(slide, sideways);
      addScaled(sideways, -dot3(sideways, 0, direction, 0), direction);
      if (slide?.freedom === 1 || normalize3(sideways) === 0) return [];
      const top = stacks.topOf(column);
      addScaled(top, LEAN * stacks.lengthOf(column), sideways);
      if (slide) interior.sides.project(top);
      const leaning = top.map((x, k) => x - foot[k]);
      normalize3(leaning);
      return runsOverSides(slide, leaning) ? [top] : [];
    });
  }

  private shortened(column: number, share: number): Float64Array {
    const foot = this.grower.stacks.footOf(column);
    return this.grower.stacks.topOf(column).map((x, k) => foot[k] + share * (x - foot[k]));
  }

  /** The area round a column that is under all layers. */
  private coveredArea(column: number): number {
    const { front, counts, profile } = this.grower.stacks;
    const isCovered = (f: number): boolean =>
      front.columnsOf(f).every((other) => counts[other] === profile.layers);
    return front
      .trianglesAt(column)
      .reduce((sum, f) => sum + (isCovered(f) ? front.areas[f] : 0), 0);
  }
}
