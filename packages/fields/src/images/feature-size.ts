import type { VoxelImage } from '@tetkit/core';
import { spacingOf } from '@tetkit/core/internal';
import { distanceTransform, forLines } from './distance-transform.js';
import type { Indicators } from './indicators.js';
import { requireImage } from './require-image.js';

/**
 * The greatest image that is nowhere above the given one, and changes by at most `slope` for each unit of length along its axes.
 *
 * @example
 * ```ts
 * import { limitGradient } from '@tetkit/fields';
 *
 * const affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
 * const sizes = limitGradient({ values: Float32Array.of(1, 9, 9, 9), shape: [4, 1, 1], affine }, 0.5);
 * console.log([...sizes.values]); // [ 1, 1.5, 2, 2.5 ]
 * ```
 */
export function limitGradient(image: VoxelImage, slope: number): VoxelImage {
  const values = Float32Array.from(requireImage(image).values);
  const spacing = spacingOf(image);
  for (let axis = 0; axis < 3; axis++) {
    const rise = slope * spacing[axis];
    forLines(image.shape, axis, (first, step, length) => {
      const last = first + (length - 1) * step;
      for (let v = first; v < last; v += step) {
        values[v + step] = Math.min(values[v + step], values[v] + rise);
      }
      for (let v = last; v > first; v -= step) {
        values[v - step] = Math.min(values[v - step], values[v] + rise);
      }
    });
  }
  return { shape: image.shape, affine: image.affine, values };
}

/** Neighbours whose nearest interface points are over this many voxels apart, and farther apart than they are away, have the medial axis between them. */
const FOOT_GAP = 2.5;

/** Marks in `skin` the voxels beside an interface, and in `medial` the layers that are one voxel thick. */
function markInterfaces({ shape, voxels }: Indicators, skin: Uint8Array, medial: Uint8Array): void {
  for (let axis = 0; axis < 3; axis++) {
    forLines(shape, axis, (first, step, length) => {
      const end = first + length * step;
      let lastChange = -1;
      for (let v = first + step; v < end; v += step) {
        if (voxels[v] === voxels[v - step]) continue;
        skin[v] = 1;
        skin[v - step] = 1;
        // A layer one voxel thick has no inside in which to find its axis.
        if (lastChange === v - step) medial[lastChange] = 1;
        lastChange = v;
      }
    });
  }
}

/** Marks in `medial` the voxels at which the nearest voxel of the skin jumps. */
function markMedialAxis(indicators: Indicators, skin: Uint8Array, medial: Uint8Array): void {
  const { shape } = indicators;
  const [nx, ny] = shape;
  const spacing = spacingOf(indicators);
  const { nearest, squared } = distanceTransform(skin, shape, spacing);
  const least = FOOT_GAP * Math.max(...spacing);
  for (let axis = 0; axis < 3; axis++) {
    forLines(shape, axis, (first, step, length) => {
      const end = first + length * step;
      for (let v = first + step; v < end; v += step) {
        const a = nearest[v];
        const b = nearest[v - step];
        if (a === b) continue;
        const x = spacing[0] * ((a % nx) - (b % nx));
        const y = spacing[1] * ((((a / nx) | 0) % ny) - (((b / nx) | 0) % ny));
        const z = spacing[2] * (((a / (nx * ny)) | 0) - ((b / (nx * ny)) | 0));
        if (x * x + y * y + z * z > Math.max(least * least, 2 * squared[v])) medial[v] = 1;
      }
    });
  }
}

/**
 * The distance from each voxel to the medial axis of the interfaces (Whitaker et al. 2008, section 3), in
 * world units; Infinity if there is none. It is small where a material is thin or sharply curved.
 *
 * @example
 * ```ts
 * import { fromLabels, localFeatureSize } from '@tetkit/fields';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const sizes = localFeatureSize(fromLabels(image));
 * console.log(sizes.shape, sizes.values.length); // [ 4, 4, 4 ] 64
 * ```
 */
export function localFeatureSize(indicators: Indicators): VoxelImage {
  const { shape, affine, voxels } = indicators;
  const skin = new Uint8Array(voxels.length);
  const medial = new Uint8Array(voxels.length);
  markInterfaces(indicators, skin, medial);
  markMedialAxis(indicators, skin, medial);
  const { squared } = distanceTransform(medial, shape, spacingOf(indicators));
  return { shape, affine, values: squared.map(Math.sqrt) };
}
