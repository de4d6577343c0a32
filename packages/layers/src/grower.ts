import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import type { Interior } from './interior.js';
import { pointAlong, type Aim } from './lengths.js';
import type { Stacks } from './stacks.js';

/** A column grows by at most this share of its wall's edges at a time, so that the tets can make way. */
const STEP_SHARE = 0.2;

/** How often a step that fails is halved. */
const HALVINGS = 3;

/** Growth ends when a round adds less than this share of all that is planned. */
const LEAST_PROGRESS = 2e-4;

/** The most rounds. They are enough for a stack ten edges high. */
const MAX_ROUNDS = 60;

/** No column squeezes a tet under this rating, the sine of just over the 10° that count as poor. */
const LEAST_RATING = 0.174;

/** The same where no height was asked for, so that thinner layers cost nothing: the sine of 14°. */
const LEAST_BLENDING_RATING = 0.24;

/** Where the tets were poor to start with, they may fall to this share of their rating. */
const KEPT_RATING = 0.6;

/** Layers get thinner down to this share of their height. Below that, they stop one at a time. */
const THINNEST = 0.15;

/** Grows the columns into the tets. Each step is checked in the layers and in the tets, so the mesh is valid at all times. */
export class Grower {
  readonly aim: Aim;
  readonly stacks: Stacks;
  readonly interior: Interior;
  /** The rating that the tets at each column must keep. */
  private readonly floors: Float64Array;

  constructor(aim: Aim, stacks: Stacks, interior: Interior) {
    this.aim = aim;
    this.stacks = stacks;
    this.interior = interior;
    const least = stacks.profile.firstHeight ? LEAST_RATING : LEAST_BLENDING_RATING;
    this.floors = Float64Array.from(aim.front.feet, (v) =>
      Math.min(least, KEPT_RATING * interior.worstAt(v)),
    );
  }

  /** Grows all columns together, as near to the `planned` lengths as they get. */
  grow(planned: Float64Array, options: TaskOptions): void {
    const reached = new Float64Array(planned.length);
    const total = planned.reduce((sum, length) => sum + length, 0);
    let grown = 0;
    for (let round = 0; round < MAX_ROUNDS && total > 0; round++) {
      checkpoint(options, 'growing layers', Math.min(1, grown / total));
      const before = grown;
      for (let column = 0; column < planned.length; column++) {
        if (reached[column] === planned[column]) continue;
        const length = this.advance(column, reached[column], planned[column]);
        grown += length - reached[column];
        reached[column] = length;
      }
      this.interior.mend();
      this.interior.mend();
      if (grown - before < LEAST_PROGRESS * total) break;
    }
  }

  /** Takes layers out of the columns that are much too short for them all. */
  dropThinLayers(): void {
    const { stacks, aim } = this;
    const { layers, levels } = stacks.profile;
    for (let column = 0; column < aim.front.size; column++) {
      if (stacks.counts[column] === 0) continue;
      const inFirstHeights = (levels[layers] * stacks.lengthOf(column)) / aim.wanted[column];
      let count = levels.findLastIndex((level) => THINNEST * level <= inFirstHeights);
      if (count === 0 && this.withdraw(column)) continue;
      count = Math.max(count, 1);
      while (count < layers && !this.place(column, stacks.topOf(column), count)) count++;
    }
  }

  /** Takes all layers out of a column, if the cells round it allow. */
  withdraw(column: number): boolean {
    return this.place(column, this.stacks.footOf(column), 0);
  }

  /** Gives a column a top and a number of layers, if all cells stay sound. Returns whether it did. */
  place(column: number, top: Float64Array, count: number): boolean {
    const { stacks, interior } = this;
    const oldTop = stacks.topOf(column);
    const oldCount = stacks.counts[column];
    stacks.set(column, top, count);
    const stays = top.every((x, k) => x === oldTop[k]);
    const isPlaced =
      stacks.isSoundAt(column) &&
      this.keepsToSides(column) &&
      (stays || interior.moveTop(stacks.front.feet[column], top, this.floors[column]));
    if (!isPlaced) stacks.set(column, oldTop, oldCount);
    return isPlaced;
  }

  /** What a function finds with a column's top and layers changed for the moment; nothing if its cells would not be sound. */
  whatIf<T>(column: number, top: Float64Array, count: number, measure: () => T): T | undefined {
    const { stacks } = this;
    const oldTop = stacks.topOf(column);
    const oldCount = stacks.counts[column];
    stacks.set(column, top, count);
    const found = stacks.isSoundAt(column) ? measure() : undefined;
    stacks.set(column, oldTop, oldCount);
    return found;
  }

  /** Takes one step, or a part of it, and returns the column's length. */
  private advance(column: number, reached: number, planned: number): number {
    const { aim, stacks, interior } = this;
    let length = Math.min(planned, reached + STEP_SHARE * aim.front.spacings[column]);
    for (let halvings = 0; halvings <= HALVINGS; halvings++) {
      const top = pointAlong(aim, column, length);
      if (aim.slides[column]) interior.sides.project(top);
      if (this.place(column, top, stacks.profile.layers)) return length;
      length = (reached + length) / 2;
    }
    return reached;
  }

  /** Whether the faces in which the layers end at a column lie in the sides. */
  private keepsToSides(column: number): boolean {
    const { stacks, interior } = this;
    const { nodes } = stacks;
    const top = stacks.top(column);
    return (this.aim.slides[column]?.neighbours ?? []).every((other) => {
      const otherFoot = stacks.node(other, 0);
      return (
        interior.sides.contains(nodes, stacks.node(column, 0), otherFoot, top) &&
        interior.sides.contains(nodes, otherFoot, stacks.top(other), top)
      );
    });
  }
}
