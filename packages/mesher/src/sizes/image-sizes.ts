import { boxDiagonal, type Surface } from '@tetkit/core';
import { boxOfImage, resolveLength, voxelLength } from '@tetkit/core/internal';
import type { FieldFunction, Indicators } from '@tetkit/fields';
import { MESHER_DEFAULTS, type MesherOptions } from '../options.js';
import { draftedPatches, isRuleName } from './drafted-patches.js';
import { placeInImage } from './image-places.js';
import { localSizes, type Place } from './local-sizes.js';
import { placeOnSurface } from './surface-places.js';
import { voxelFinder } from './voxel-finder.js';

/** The default size of neither method is more voxels than this. */
const COARSEST_DEFAULT = 4;
/** Graded cubes are at most this many times the size wide. */
const MOST_GROWTH = 16;
/** The methods for images find every dip of a sizing that is no steeper than this. An octree could grow little faster. */
const STEEPEST = 0.75;

/** The sizes that the methods for images take, in model units. */
export interface ImageSizes {
  size: number | undefined;
  sizing: FieldFunction | undefined;
  leastSize?: number;
}

/** Finds the labels and patches of an image, and the patches that the options make. */
function placeFinder(
  image: Indicators,
  size: number | undefined,
  options: MesherOptions<1 | 2>,
): (names: string[]) => Place[] {
  let drafted: Surface | undefined;
  return (names) => {
    const own = names.filter((name) => !isRuleName(options, name));
    const ruled = names.filter((name) => isRuleName(options, name));
    const places = own.length > 0 ? [placeInImage(image, own, Boolean(options.background))] : [];
    if (ruled.length === 0) return places;
    drafted ??= draftedPatches(image, size, options);
    return [...places, placeOnSurface(drafted, ruled)];
  };
}

/** What `size`, `sizing`, `sizeOf` and `grading` ask of an image. A sizing without a size may be as coarse as it may for a surface. */
export function imageSizes(image: Indicators, options: MesherOptions<1 | 2>): ImageSizes {
  const box = boxOfImage(image);
  const size = options.size === undefined ? undefined : resolveLength(options.size, box);
  const usual = options.sizing ? resolveLength(MESHER_DEFAULTS.size, box) : 0;
  const ceiling = size ?? Math.max(usual, COARSEST_DEFAULT * voxelLength(image));
  const local = localSizes(
    {
      box,
      isNear: voxelFinder(image).isNear,
      placesOf: placeFinder(image, size, options),
      most: options.graded ? Math.min(MOST_GROWTH * ceiling, boxDiagonal(box)) : ceiling,
      steepest: STEEPEST,
    },
    options,
  );
  if (!local) return { size, sizing: undefined };
  return {
    size: options.sizing ? Math.min(ceiling, local.largest) : size,
    sizing: local.at,
    leastSize: local.least,
  };
}
