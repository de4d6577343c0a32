import { TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { atOnce, Growable, PLAIN_ENGINE, type Engine, type Slices } from '@tetkit/core/internal';
import { GrowingLevel } from './growing-level.js';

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

/** The levels of an octree, and the box that its roots fill. */
export interface Tree {
  levels: Int32Array[];
  roots: Box;
}

/** The octants that a tree must have. */
export interface Wanted {
  rootLevel: number;
  /** The box that the roots fill, in root widths. */
  roots: Box;
  /** It is told the count of octants as that grows, and may throw. */
  requireRoom: (count: number) => void;
  /** i, j, k of the octants of each level. They may repeat, and any outside the roots are ignored. */
  listed: Int32Array[];
  /** Whether those of the finest level are each listed once, and within the roots. They then need no table. */
  isDistinct?: boolean;
  /** Each level is widened by this many of its own octants. */
  margin: number;
}

function requireOctants(count: number, maxOctants: number): void {
  if (count <= maxOctants) return;
  throw new TetkitError(
    'limit-exceeded',
    `the octree would pass the limit of ${maxOctants.toLocaleString('en-US')} octants; use larger sizes, or raise the limit`,
  );
}

function* listRoots({ roots: [i0, j0, k0, i1, j1, k1], requireRoom }: Wanted): Slices<Int32Array> {
  const count = (i1 - i0) * (j1 - j0) * (k1 - k0);
  requireRoom(count);
  const roots = new Growable(Int32Array, 3 * count);
  for (let k = k0; k < k1; k++) {
    for (let j = j0; j < j1; j++) {
      for (let i = i0; i < i1; i++) roots.push3(i, j, k);
    }
    yield;
  }
  return roots.finish();
}

/**
 * The levels of the least tree that has some octants and their ancestors, and meets the Weak Balance Condition
 * (section 3.5.4). Applied all the way down, that says that every cube of twice an octant's width that meets the inside of
 * one of its edges is an octant: its parent, and the three across a face and three across an edge from the
 * parent on the octant's side. That only adds to coarser levels, so one pass upward is enough.
 */
export function* balancedLevels(engine: Engine, wanted: Wanted): Slices<Tree> {
  const { rootLevel, listed, margin, requireRoom } = wanted;
  const roots = yield* listRoots(wanted);
  const levels: Int32Array[] = [];
  let count = roots.length / 3;
  for (let level = 0; level < rootLevel; level++) {
    let octants = listed.at(level) ?? new Int32Array(0);
    if (level > 0 || margin > 0 || !wanted.isDistinct) {
      const box = Int32Array.from(wanted.roots, (side) => side << (rootLevel - level));
      const growing = new GrowingLevel(engine, box, (size) => requireRoom(count + size));
      yield* growing.add(octants);
      if (level > 0) yield* growing.surround(levels[level - 1]);
      yield* growing.widen(margin);
      octants = growing.octants;
    }
    levels.push(octants);
    count += octants.length / 3;
  }
  return { levels: [...levels, roots], roots: wanted.roots };
}

/** The same as a tree, whose arrays hold nothing else. */
export function balancedOctree(
  origin: Vec3,
  size: number,
  { maxOctants, ...rest }: Omit<Wanted, 'requireRoom'> & { maxOctants: number },
): Octree {
  const wanted = { ...rest, requireRoom: (count: number) => requireOctants(count, maxOctants) };
  const { levels } = atOnce(balancedLevels(PLAIN_ENGINE, wanted));
  return { origin, size, levels: levels.map((octants) => octants.slice()) };
}
