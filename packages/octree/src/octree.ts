import { TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { holdsUnit, lowestBit, TripleTable } from '@tetkit/core/internal';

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

/** At about a dozen tets for each octant, this is the meshers' default limit of 100 million tets. */
export const DEFAULT_MAX_OCTANTS = 8e6;

/** Coordinates in half-widths of the finest level must fit 31 bits, with room for neighbours. */
export const MAX_EXTENT = 2 ** 29;

/** The 3×3×3 cubes round an octant are numbered x fastest, so this is the octant itself. */
const MIDDLE = 13;

/** A bit for each cube round its parent that an octant needs: the three across a face and the three across an edge, on its own side. */
function neededNeighbours(i: number, j: number, k: number): number {
  const alongX = 2 * (i & 1) - 1;
  const alongY = 6 * (j & 1) - 3;
  const alongZ = 18 * (k & 1) - 9;
  return (
    (1 << (MIDDLE + alongX)) |
    (1 << (MIDDLE + alongY)) |
    (1 << (MIDDLE + alongZ)) |
    (1 << (MIDDLE + alongX + alongY)) |
    (1 << (MIDDLE + alongY + alongZ)) |
    (1 << (MIDDLE + alongZ + alongX))
  );
}

/** Collects the octants that are wanted, then adds those that a balanced tree needs. */
export class OctreeBuilder {
  private readonly levels: TripleTable[];
  /** The box that the roots fill, in root widths. */
  private readonly roots: Box;
  private readonly maxOctants: number;
  private count = 0;

  constructor(rootLevel: number, roots: Box, maxOctants: number) {
    this.levels = Array.from({ length: rootLevel + 1 }, () => new TripleTable());
    this.roots = roots;
    this.maxOctants = maxOctants;
    const [i0, j0, k0, i1, j1, k1] = roots;
    this.requireRoom((i1 - i0) * (j1 - j0) * (k1 - k0));
    for (let k = k0; k < k1; k++) {
      for (let j = j0; j < j1; j++) {
        for (let i = i0; i < i1; i++) this.add(rootLevel, i, j, k);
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
    const depth = this.levels.length - 1 - level;
    if (!holdsUnit(this.roots, i >> depth, j >> depth, k >> depth)) return;
    const table = this.levels[level];
    const before = table.size;
    table.add(i, j, k);
    this.count += table.size - before;
    this.requireRoom(this.count);
  }

  /** Adds to a level the octants that are within some steps of those that it has. */
  private widen(level: number, steps: number): void {
    const table = this.levels[level];
    for (let done = 0; steps > 0 && done < table.size; steps--) {
      for (const end = table.size; done < end; done++) {
        const [i, j, k] = table.keys.subarray(3 * done, 3 * done + 3);
        for (let n = 0; n < 27; n++) this.addBeside(level, i, j, k, n);
      }
    }
  }

  /** Adds number `n` of the 27 octants round one. */
  private addBeside(level: number, i: number, j: number, k: number, n: number): void {
    this.add(level, i - 1 + (n % 3), j - 1 + (((n / 3) | 0) % 3), k - 1 + ((n / 9) | 0));
  }

  /**
   * Adds ancestors and enforces the Weak Balance Condition (section 3.5.4). Applied all the way
   * down, it says that every cube of twice an octant's width that meets the inside of one of its
   * edges is an octant: its parent, and the three across a face and three across an edge from the
   * parent on the octant's side. That only adds to coarser levels, so one pass upward is enough.
   *
   * A caller that has the finest octants listed, each once, can pass them as `finest` instead of adding them.
   * Each level is first widened by `margin` of its own octants.
   */
  finish(origin: Vec3, size: number, finest?: Int32Array, margin = 0): Octree {
    if (finest) this.count += finest.length / 3;
    this.requireRoom(this.count);
    const rootLevel = this.levels.length - 1;
    const levels: Int32Array[] = [];
    for (const [level, table] of this.levels.entries()) {
      if (level < rootLevel) this.widen(level, margin);
      const octants = level === 0 && finest ? finest : table.keys.slice(0, 3 * table.size);
      levels.push(octants);
      // The roots are all there from the start.
      if (level + 1 < rootLevel) this.surround(octants, level + 1);
    }
    return { origin, size, levels };
  }

  /** Adds to `level` the parents of some octants, and the neighbours of the parents that balance needs. */
  private surround(children: Int32Array, level: number): void {
    const parents = this.levels[level];
    const needs = new Int32Array(parents.size + children.length / 3);
    for (let at = 0; at < children.length; at += 3) {
      const i = children[at];
      const j = children[at + 1];
      const k = children[at + 2];
      const parent = parents.add(i >> 1, j >> 1, k >> 1);
      needs[parent] |= neededNeighbours(i, j, k);
    }
    const parentCount = parents.size;
    for (let parent = 0; parent < parentCount; parent++) {
      const i = parents.keys[3 * parent];
      const j = parents.keys[3 * parent + 1];
      const k = parents.keys[3 * parent + 2];
      for (let left = needs[parent]; left !== 0; left &= left - 1) {
        this.addBeside(level, i, j, k, lowestBit(left));
      }
    }
  }
}
