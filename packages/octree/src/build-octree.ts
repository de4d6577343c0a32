import { TetkitError, type Box, type TaskOptions, type Vec3 } from '@tetkit/core';
import { checkpoint, Growable, requireBox, requirePositive } from '@tetkit/core/internal';
import { OctreeBuilder, type Octree } from './octree.js';

/** The widest octant that is wanted round a point. */
export type Sizing = (x: number, y: number, z: number) => number;

/** Options of {@link buildOctree}. */
export interface OctreeOptions extends TaskOptions {
  /** The width of the roots, as many of which are laid side by side as cover the bounds. Default: the shortest side of the bounds. */
  rootWidth?: number;
  /** A larger tree is refused; each octant gives about a dozen tets. Default: 8 million. */
  maxOctants?: number;
}

/** Coordinates in half-widths of the finest level must fit 31 bits, with room for neighbours. */
const MAX_EXTENT = 2 ** 29;

/**
 * A balanced octree over a box. A child is made wherever the sizing function, at the child's centre
 * or at one of its corners, is less than the width of its parent.
 */
export function buildOctree(
  bounds: Box,
  sizing: Sizing | number,
  options: OctreeOptions = {},
): Octree {
  const [x0, y0, z0, x1, y1, z1] = requireBox('bounds', bounds);
  const sides = [x1 - x0, y1 - y0, z1 - z0];
  const rootWidth = requirePositive('rootWidth', options.rootWidth ?? Math.min(...sides));
  const maxOctants = requirePositive('maxOctants', options.maxOctants ?? 8e6);
  const roots = sides.map((side) => Math.max(1, Math.ceil(side / rootWidth - 1e-9))) as [...Vec3];

  function isTooCoarse(width: number, i: number, j: number, k: number): boolean {
    for (let probe = 0; probe < 9; probe++) {
      const middle = probe === 8 ? 0.5 : 0;
      const x = x0 + (width / 2) * (i + (probe & 1) + middle);
      const y = y0 + (width / 2) * (j + ((probe >> 1) & 1) + middle);
      const z = z0 + (width / 2) * (k + ((probe >> 2) & 1) + middle);
      const wanted = typeof sizing === 'number' ? sizing : sizing(x, y, z);
      if (!(wanted > 0)) {
        throw new TetkitError(
          'bad-field',
          `the sizing function is ${wanted} at (${x}, ${y}, ${z}); it must be above 0`,
        );
      }
      if (wanted < width) return true;
    }
    return false;
  }

  // The depth is not known until the end, so the octants are listed from the roots down first.
  const generations = [
    new OctreeBuilder(0, [0, 0, 0], roots, maxOctants).finish([x0, y0, z0], rootWidth).levels[0],
  ];
  let width = rootWidth;
  for (let total = 0; ; width /= 2) {
    const parents = generations[generations.length - 1];
    const children = new Growable(Int32Array);
    total += parents.length / 3;
    for (let at = 0; at < parents.length && total + children.length / 3 <= maxOctants; at += 3) {
      if (at % 0x3000 === 0) checkpoint(options, 'refining', at / parents.length);
      for (let child = 0; child < 8; child++) {
        const i = 2 * parents[at] + (child & 1);
        const j = 2 * parents[at + 1] + ((child >> 1) & 1);
        const k = 2 * parents[at + 2] + (child >> 2);
        if (isTooCoarse(width, i, j, k)) children.push3(i, j, k);
      }
    }
    if (children.length === 0) break;
    if (total + children.length / 3 > maxOctants || (4 * Math.max(...sides)) / width > MAX_EXTENT) {
      throw new TetkitError(
        'limit-exceeded',
        `the sizing function asks for over ${maxOctants.toLocaleString('en-US')} octants or for ones under 1e-8 of the bounds; use larger sizes`,
      );
    }
    generations.push(children.finish());
  }

  const builder = new OctreeBuilder(generations.length - 1, [0, 0, 0], roots, maxOctants);
  generations.reverse().forEach((octants, level) => {
    for (let at = 0; at < octants.length; at += 3) {
      builder.add(level, octants[at], octants[at + 1], octants[at + 2]);
    }
  });
  return builder.finish([x0, y0, z0], width);
}
