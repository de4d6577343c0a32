import { TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { holdsUnit, requirePositive, type Engine, type Slices } from '@tetkit/core/internal';
import {
  balancedLevels,
  balancedOctree,
  DEFAULT_MAX_OCTANTS,
  MAX_EXTENT,
  type Octree,
  type Tree,
} from './octree.js';

/** Options of {@link octreeAround}. */
export interface OctreeAroundOptions {
  /** The level of the largest octants, which are 2^`rootLevel` cubes wide. With 0 the tree is a uniform grid. */
  rootLevel: number;
  /** The box that they fill, in whole root widths from the origin. Default: the least that holds the cubes. */
  roots?: Box;
  /** i, j, k of octants that it must have too: those of level 1, then of level 2, and so on. Any outside the roots are ignored. Default: none. */
  coarser?: ArrayLike<number>[];
  /** How much wider octants may get for each unit of distance from the cubes. Default: as much as balance allows, which is about 1. */
  grading?: number;
  /** The lowest corner of cube 0, 0, 0. Default: 0, 0, 0. */
  origin?: Vec3;
  /** The width of a cube. Default: 1. */
  size?: number;
  /** A larger tree is refused. It may be `Infinity`. Default: 8 million. */
  maxOctants?: number;
}

/** A width gives way to its double once the graded size has passed their mean, so each serves while that grows by this share of it. */
const GROWTH_PER_LEVEL = 0.75;

/** How many of its own octants each level is widened by. */
function marginOf(grading = 1): number {
  return Math.floor(GROWTH_PER_LEVEL / requirePositive('grading', grading));
}

export function rootsHolding(cubes: ArrayLike<number>, rootLevel: number): Box {
  const roots: [...Box] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let at = 0; at < cubes.length; at++) {
    const axis = at % 3;
    const root = Math.floor(cubes[at] / 2 ** rootLevel);
    roots[axis] = Math.min(roots[axis], root);
    roots[axis + 3] = Math.max(roots[axis + 3], root + 1);
  }
  return roots;
}

function requireRoots(roots: Box, rootLevel: number): void {
  const isInRange = (side: number): boolean =>
    Number.isInteger(side) && Math.abs(side) * 2 ** rootLevel <= MAX_EXTENT;
  if (roots.every(isInRange) && [0, 1, 2].every((axis) => roots[axis] < roots[axis + 3])) return;
  throw new TetkitError(
    'bad-option',
    `the roots must fill a box of whole numbers within 2^29 cubes of the origin, not ${roots.join(', ')}; give at least one cube, or such a box`,
  );
}

function requireCubes(cubes: ArrayLike<number>, roots: Box, rootLevel: number): void {
  const box = roots.map((side) => side << rootLevel) as [...Box];
  for (let at = 0; at < cubes.length; at += 3) {
    const i = cubes[at];
    const j = cubes[at + 1];
    const k = cubes[at + 2];
    const isWhole = Number.isInteger(i) && Number.isInteger(j) && Number.isInteger(k);
    if (isWhole && holdsUnit(box, i, j, k)) continue;
    throw new TetkitError(
      'bad-option',
      `cube ${at / 3} is ${i}, ${j}, ${k}; it must be three whole numbers within the roots`,
    );
  }
}

/**
 * The smallest balanced octree that has some cubes among its finest octants. `cubes` holds i, j, k
 * of each, and may repeat one. The tets between two such cubes that share a face are BCC tets.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { backgroundGrid, octreeAround } from '@tetkit/octree';
 *
 * // One finest cube, at i = j = k = 3, under a root that is 2³ of them wide.
 * const tree = octreeAround([3, 3, 3], { rootLevel: 3 });
 * console.log(validate(backgroundGrid(tree)).valid); // true
 * ```
 */
export function octreeAround(cubes: ArrayLike<number>, options: OctreeAroundOptions): Octree {
  const { rootLevel, origin = [0, 0, 0], size = 1, maxOctants = DEFAULT_MAX_OCTANTS } = options;
  requirePositive('size', size);
  if (maxOctants !== Infinity) requirePositive('maxOctants', maxOctants);
  if (!(Number.isInteger(rootLevel) && rootLevel >= 0 && 2 ** rootLevel <= MAX_EXTENT)) {
    throw new TetkitError(
      'bad-option',
      `rootLevel must be a whole number from 0 to 29, not ${rootLevel}`,
    );
  }
  const roots = options.roots ?? rootsHolding(cubes, rootLevel);
  requireRoots(roots, rootLevel);
  requireCubes(cubes, roots, rootLevel);
  const listed = [cubes, ...(options.coarser ?? [])].map((list) => Int32Array.from(list));
  const margin = marginOf(options.grading);
  return balancedOctree(origin, size, { rootLevel, roots, maxOctants, listed, margin });
}

/** The levels of {@link octreeAround}, for cubes that are each listed once and lie within roots that are in range. */
export function balanceAround(
  engine: Engine,
  cubes: Int32Array,
  { rootLevel, roots, grading }: OctreeAroundOptions & { roots: Box },
): Slices<Tree> {
  const margin = marginOf(grading);
  return balancedLevels(engine, {
    rootLevel,
    roots,
    requireRoom: () => undefined,
    listed: [cubes],
    isDistinct: true,
    margin,
  });
}
