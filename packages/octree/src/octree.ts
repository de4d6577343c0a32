import { TetkitError, type Vec3 } from '@tetkit/core';
import { TripleTable } from '@tetkit/core/internal';

/**
 * An octree in which an octant may have any subset of its eight children (Labelle 2007, section
 * 3.5.2). Octant i, j, k of level l is the cube of width `size`·2^l whose lowest corner is that many
 * widths from `origin`. The octants of the last level are the roots, and fill a box.
 */
export interface Octree {
  /** The lowest corner of the octant 0, 0, 0 of every level. */
  origin: Vec3;
  /** The width of the octants of level 0. */
  size: number;
  /** i, j, k of each octant, level by level from the finest. */
  levels: Int32Array[];
}

/** Collects the octants that are wanted, then adds those that a balanced tree needs. */
export class OctreeBuilder {
  private readonly levels: TripleTable[];
  /** The roots run from `low` up to, not including, `high`. */
  private readonly low: Vec3;
  private readonly high: Vec3;
  private readonly maxOctants: number;
  private count = 0;

  constructor(rootLevel: number, low: Vec3, high: Vec3, maxOctants: number) {
    this.levels = Array.from({ length: rootLevel + 1 }, () => new TripleTable());
    this.low = low;
    this.high = high;
    this.maxOctants = maxOctants;
    this.requireRoom((high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]));
    for (let k = low[2]; k < high[2]; k++) {
      for (let j = low[1]; j < high[1]; j++) {
        for (let i = low[0]; i < high[0]; i++) this.add(rootLevel, i, j, k);
      }
    }
  }

  private requireRoom(count: number): void {
    if (count <= this.maxOctants) return;
    throw new TetkitError(
      'limit-exceeded',
      `the octree would pass the limit of ${this.maxOctants.toLocaleString('en-US')} octants; use larger sizes, or raise the limit`,
    );
  }

  /** Adds an octant, unless it lies outside the roots. */
  add(level: number, i: number, j: number, k: number): void {
    const { low, high } = this;
    const up = this.levels.length - 1 - level;
    if (
      i >> up < low[0] ||
      j >> up < low[1] ||
      k >> up < low[2] ||
      i >> up >= high[0] ||
      j >> up >= high[1] ||
      k >> up >= high[2]
    ) {
      return;
    }
    const table = this.levels[level];
    const before = table.size;
    if (table.add(i, j, k) === before) this.requireRoom(++this.count);
  }

  /**
   * Adds ancestors and enforces the Weak Balance Condition (section 3.5.4). Applied all the way
   * down, it says that every cube of twice an octant's width that meets the inside of one of its
   * edges is an octant: its parent, and the three across a face and three across an edge from the
   * parent on the octant's side. That only adds to coarser levels, so one pass upward is enough.
   *
   * A caller that has the finest octants listed, each once, can pass them as `finest` instead of adding them.
   */
  finish(origin: Vec3, size: number, finest?: Int32Array): Octree {
    const levels: Int32Array[] = [];
    for (const [level, table] of this.levels.entries()) {
      const cells = (level === 0 && finest) || table.keys.slice(0, 3 * table.size);
      levels.push(cells);
      if (level + 2 < this.levels.length) this.surround(cells, level + 1);
    }
    return { origin, size, levels };
  }

  private surround(cells: Int32Array, level: number): void {
    const parents = this.levels[level];
    // For each parent, a bit for each of the 27 cubes round it that one of its children needs.
    const needs = new Int32Array(parents.size + cells.length / 3);
    for (let at = 0; at < cells.length; at += 3) {
      const di = 2 * (cells[at] & 1) - 1;
      const dj = 6 * (cells[at + 1] & 1) - 3;
      const dk = 18 * (cells[at + 2] & 1) - 9;
      needs[parents.add(cells[at] >> 1, cells[at + 1] >> 1, cells[at + 2] >> 1)] |=
        (1 << (13 + di)) |
        (1 << (13 + dj)) |
        (1 << (13 + dk)) |
        (1 << (13 + di + dj)) |
        (1 << (13 + dj + dk)) |
        (1 << (13 + dk + di));
    }
    for (let parent = 0, count = parents.size; parent < count; parent++) {
      const i = parents.keys[3 * parent] - 1;
      const j = parents.keys[3 * parent + 1] - 1;
      const k = parents.keys[3 * parent + 2] - 1;
      for (let left = needs[parent]; left !== 0; left &= left - 1) {
        const n = 31 - Math.clz32(left & -left);
        this.add(level, i + (n % 3), j + (((n / 3) | 0) % 3), k + ((n / 9) | 0));
      }
    }
  }
}
