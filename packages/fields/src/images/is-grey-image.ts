import type { NumericArray, VoxelImage } from '@tetkit/core';
import { requireImage } from './require-image.js';

/** An image with no more values than this is a label map, however noisy. More would let coarsely rounded grey images pass. */
const FEW_VALUES = 16;
/** Values are counted up to this many, which is more than a label map may have. */
const MOST_VALUES = 65_536;
/** An image is grey if over this share of its uneven voxels are lone. In the label maps tried, at most 0.03 are; in noisy scans, over 0.9. */
const LONE_SHARE = 0.5;
/** It is also grey above this share if its values are scattered. Specks of noise in a label map give about 1/7. */
const SCATTERED_SHARE = 0.25;
/** Values are scattered if each has over this many lone voxels. A grain of a few voxels has fewer, at its tips. */
const LONE_PER_VALUE = 8;
/** A smooth ramp has over this many values. With fewer, it could as well be strata that are numbered in order. */
const RAMP_VALUES = 64;
/** In a ramp, over this share of the changes are small. Blocks that are numbered row by row give a third. */
const RAMP_SHARE = 0.9;
/** A change is small if it is at most this many times the least between any two values. */
const SMALL_STEPS = 2;

/** How voxels compare with their six neighbours. */
interface Texture {
  /** The voxels that differ from a neighbour. */
  uneven: number;
  /** Those of them that equal at most one. */
  lone: number;
  /** The pairs of a voxel and a neighbour that differ. */
  changes: number;
  /** Those of them that differ little. */
  smallChanges: number;
}

/** The distinct values in rising order, or undefined if they are too many for labels, or not all whole. */
function wholeValues(values: NumericArray): Float64Array | undefined {
  const found = new Set<number>();
  for (let v = 0; v < values.length; v++) {
    if (v > 0 && values[v] === values[v - 1]) continue;
    if (!Number.isInteger(values[v]) || found.size === MOST_VALUES) return undefined;
    found.add(values[v]);
  }
  return Float64Array.from(found).sort();
}

function leastStep(sorted: Float64Array): number {
  let least = Infinity;
  for (let n = 1; n < sorted.length; n++) least = Math.min(least, sorted[n] - sorted[n - 1]);
  return least;
}

/** Looks at every other layer, which is enough for shares. Rows wrap round, which only adds a few changes. */
function textureOf({ values, shape: [nx, ny, nz] }: VoxelImage, smallChange: number): Texture {
  const layer = nx * ny;
  const offsets = Int32Array.of(1, -1, nx, -nx, layer, -layer);
  const texture = { uneven: 0, lone: 0, changes: 0, smallChanges: 0 };
  for (let k = 0; k < nz; k += 2) {
    for (let v = k * layer; v < (k + 1) * layer; v++) {
      let equals = 0;
      let changes = 0;
      for (let n = 0; n < 6; n++) {
        const next = v + offsets[n];
        if (next < 0 || next >= values.length) continue;
        const change = Math.abs(values[next] - values[v]);
        if (change === 0) equals++;
        else changes++;
        if (change > 0 && change <= smallChange) texture.smallChanges++;
      }
      if (changes === 0) continue;
      texture.uneven++;
      texture.changes += changes;
      if (equals <= 1) texture.lone++;
    }
  }
  return texture;
}

/**
 * Whether an image holds intensities and not labels. Labels are whole numbers that fill regions, so that even a voxel
 * at an interface equals most of its neighbours, however many labels there are. Grey values differ from voxel to voxel,
 * or else climb through many levels one at a time. An image that names its labels is never grey.
 *
 * @example
 * ```ts
 * import { isGreyImage } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const blurred = { ...image, values: Float32Array.from(values, (label, n) => label + n / 64) };
 * console.log(isGreyImage(image), isGreyImage(blurred)); // false true
 * ```
 */
export function isGreyImage(image: VoxelImage): boolean {
  const { values, labelNames = {} } = requireImage(image);
  if (Object.keys(labelNames).length > 0) return false;
  const levels = wholeValues(values);
  if (!levels) return true;
  if (levels.length <= FEW_VALUES) return false;

  const { uneven, lone, changes, smallChanges } = textureOf(image, SMALL_STEPS * leastStep(levels));
  // Half of the voxels were looked at.
  const isScattered = 2 * lone > LONE_PER_VALUE * levels.length;
  const isNoisy = lone > (isScattered ? SCATTERED_SHARE : LONE_SHARE) * uneven;
  const isRamp = levels.length > RAMP_VALUES && smallChanges > RAMP_SHARE * changes;
  return isNoisy || isRamp;
}
