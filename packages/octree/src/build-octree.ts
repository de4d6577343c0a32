import { TetkitError, type Box, type TaskOptions, type Vec3 } from '@tetkit/core';
import { checkpoint, Growable, requireBox, requirePositive } from '@tetkit/core/internal';
import { balancedOctree, DEFAULT_MAX_OCTANTS, MAX_EXTENT, type Octree } from './octree.js';

/** The widest octant that is wanted round a point. */
export type Sizing = (x: number, y: number, z: number) => number;

/** Options of {@link buildOctree}. */
export interface OctreeOptions extends TaskOptions {
  /** The width of the roots, as many of which are laid side by side as cover the bounds. Default: the shortest side of the bounds. */
  rootWidth?: number;
  /** A larger tree is refused; each octant gives about a dozen tets. Default: 8 million. */
  maxOctants?: number;
}

/** A side that is a whole number of roots but for rounding, by this share of one, gets no further root. */
const ROUNDING = 1e-9;

/** Progress is reported after this many octants, which is a few milliseconds of a cheap sizing function. */
const OCTANTS_PER_REPORT = 4096;

/** Whether the sizing is less than `parentWidth` at a corner or the centre of child i, j, k. */
type ChildTest = (parentWidth: number, i: number, j: number, k: number) => boolean;

function childTest([x0, y0, z0]: Vec3, sizing: Sizing | number): ChildTest {
  return (parentWidth, i, j, k) => {
    // Probes 0 to 7 are the corners, and 8 is the centre.
    for (let probe = 0; probe < 9; probe++) {
      const middle = probe === 8 ? 0.5 : 0;
      const x = x0 + (parentWidth / 2) * (i + (probe & 1) + middle);
      const y = y0 + (parentWidth / 2) * (j + ((probe >> 1) & 1) + middle);
      const z = z0 + (parentWidth / 2) * (k + ((probe >> 2) & 1) + middle);
      const wanted = typeof sizing === 'number' ? sizing : sizing(x, y, z);
      if (!(wanted > 0)) {
        throw new TetkitError(
          'bad-field',
          `the sizing function is ${wanted} at (${x}, ${y}, ${z}); it must be above 0`,
        );
      }
      if (wanted < parentWidth) return true;
    }
    return false;
  };
}

/** The wanted children of some octants of one width. The list stops once it has more than `room`. */
function childrenOf(
  parents: Int32Array,
  width: number,
  isWanted: ChildTest,
  room: number,
  options: TaskOptions,
): Int32Array {
  const children = new Growable(Int32Array);
  for (let at = 0; at < parents.length && children.length / 3 <= room; at += 3) {
    if (at % (3 * OCTANTS_PER_REPORT) === 0) checkpoint(options, 'refining', at / parents.length);
    for (let child = 0; child < 8; child++) {
      const i = 2 * parents[at] + (child & 1);
      const j = 2 * parents[at + 1] + ((child >> 1) & 1);
      const k = 2 * parents[at + 2] + (child >> 2);
      if (isWanted(width, i, j, k)) children.push3(i, j, k);
    }
  }
  return children.finish();
}

/**
 * A balanced octree over a box. A child is made wherever the sizing function, at the child's centre
 * or at one of its corners, is less than the width of its parent.
 *
 * @example
 * ```ts
 * import { buildOctree } from '@tetkit/octree';
 *
 * const tree = buildOctree([0, 0, 0, 1, 1, 1], (x, y, z) => 0.07 + Math.hypot(x, y, z) / 2);
 * console.log(tree.size); // 0.0625
 * ```
 */
export function buildOctree(
  bounds: Box,
  sizing: Sizing | number,
  options: OctreeOptions = {},
): Octree {
  const [x0, y0, z0, x1, y1, z1] = requireBox('bounds', bounds);
  const origin: Vec3 = [x0, y0, z0];
  const sides = [x1 - x0, y1 - y0, z1 - z0];
  const rootWidth = requirePositive('rootWidth', options.rootWidth ?? Math.min(...sides));
  const maxOctants = requirePositive('maxOctants', options.maxOctants ?? DEFAULT_MAX_OCTANTS);
  const [i1, j1, k1] = sides.map((side) => Math.max(1, Math.ceil(side / rootWidth - ROUNDING)));
  const roots: Box = [0, 0, 0, i1, j1, k1];

  // The depth is not known until the end, so the octants are listed from the roots down first.
  const isWanted = childTest(origin, sizing);
  const wanted = { roots, maxOctants, margin: 0 };
  const generations = balancedOctree(origin, rootWidth, {
    ...wanted,
    rootLevel: 0,
    listed: [],
  }).levels;
  let width = rootWidth;
  let room = maxOctants;
  for (;;) {
    const parents = generations[generations.length - 1];
    room -= parents.length / 3;
    const children = childrenOf(parents, width, isWanted, room, options);
    if (children.length === 0) break;
    if (children.length / 3 > room || (4 * Math.max(...sides)) / width > MAX_EXTENT) {
      throw new TetkitError(
        'limit-exceeded',
        `the sizing function asks for over ${maxOctants.toLocaleString('en-US')} octants or for ones under 1e-8 of the bounds; use larger sizes`,
      );
    }
    generations.push(children);
    width /= 2;
  }

  // Levels count from the finest.
  const listed = generations.toReversed();
  return balancedOctree(origin, width, { ...wanted, rootLevel: listed.length - 1, listed });
}
