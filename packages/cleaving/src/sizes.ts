import { TetkitError } from '@tetkit/core';
import { cbrt, requirePositive, spacingOf, toWorld, voxelLength } from '@tetkit/core/internal';
import { toFunction, type FieldLike, type Indicators, type MaterialOptions } from '@tetkit/fields';
import type { GridSizing } from './grid.js';

/** The options that say how large the tets of cleaving are. */
export interface SizeOptions extends MaterialOptions {
  /** Let tets grow away from the interfaces. Default: false. */
  graded?: boolean;
  /** With `graded`: how much wider cubes may get for each unit of distance from an interface. Default: as fast as an octree can, which is about 1. */
  grading?: number;
  /** The least value of `sizing`. Cubes come only in halves, so the size is lowered by up to a fifth if that brings one of them near this. Default: none. */
  leastSize?: number;
  /** The largest volume that any tet may have. The size is lowered as far as that needs. Default: none. */
  maxVolume?: number;
}

/** The default width of a cube, in voxels. Halving it follows thinner parts, with eight times the tets. */
const DEFAULT_VOXELS = 2;
/** No tet of a grid has more than this share of its cube. */
const TET_PER_CUBE = 1 / 12;
/** A tet of the grid may grow by this factor as it is warped, before it must be eased back. More costs tets, and less moves interfaces. */
const ROOM_TO_WARP = 1.5;
/** The cubes that stand for the least size are at least this many times that wide, and so under twice as many. */
const NARROWEST_FIT = 0.8;
/** They are at most this many times as wide, or else the size is lowered. */
const WIDEST_FIT = 1.3;

/** The widest cube that `maxVolume` allows. */
export function widestCube({ maxVolume }: SizeOptions): number {
  if (maxVolume === undefined) return Infinity;
  return cbrt(requirePositive('maxVolume', maxVolume) / (TET_PER_CUBE * ROOM_TO_WARP));
}

/** Cubes are fitted to the box, and would be flattened by a side that is shorter than they are. */
export function sizeFor(indicators: Indicators, options: SizeOptions): number {
  const size = Math.min(
    ...spacingOf(indicators).map((spacing, axis) => spacing * indicators.shape[axis]),
    requirePositive('size', options.size ?? DEFAULT_VOXELS * voxelLength(indicators)),
    widestCube(options),
  );
  if (options.leastSize === undefined) return size;
  let fit = size / requirePositive('leastSize', options.leastSize);
  while (fit >= 2 * NARROWEST_FIT) fit /= 2;
  return fit > WIDEST_FIT ? (size * WIDEST_FIT) / fit : size;
}

/** A sizing in a grid's coordinates. `toVoxel` gives the voxel coordinate of one of those along an axis. */
export function sizingInGrid(
  indicators: Indicators,
  sizing: FieldLike,
  toVoxel: (inRoots: number, axis: number) => number,
): GridSizing {
  const sizeAt = toFunction(sizing);
  const point = new Float64Array(3);
  return (u, v, w) => {
    point[0] = toVoxel(u, 0);
    point[1] = toVoxel(v, 1);
    point[2] = toVoxel(w, 2);
    toWorld(indicators, point, 0, point);
    const size = sizeAt(point[0], point[1], point[2]);
    if (size > 0) return size;
    const place = Array.from(point, (x) => Number(x.toPrecision(6))).join(', ');
    throw new TetkitError(
      'bad-field',
      `the sizing is ${size} at (${place}); it must be above 0 throughout the image`,
    );
  };
}
