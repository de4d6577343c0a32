import type { VoxelImage } from '@tetkit/core';
import type { Field } from '../field.js';
import { fromGrid } from '../sources.js';
import { transform } from '../transform.js';
import { requireImage } from './require-image.js';

/**
 * The part of a grey image that is brighter than `iso`, in world coordinates, closed flat at the centres of its outer voxels.
 *
 * @example
 * ```ts
 * import { fromImage, toFunction } from '@tetkit/fields';
 *
 * // A grey image of 4³ voxels that gets brighter along x: 0, 100, 200, 300.
 * const values = new Float32Array(64).map((_, n) => 100 * (n % 4));
 * const affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
 * const bright = toFunction(fromImage({ values, shape: [4, 4, 4], affine }, 150));
 * console.log(bright(1, 1, 1) < 0, bright(2, 1, 1) < 0); // false true
 * ```
 */
export function fromImage(image: VoxelImage, iso: number): Field {
  const { values, shape, affine } = requireImage(image);
  // A field is negative inside. Single precision holds values of up to 16 bits exactly.
  const negated =
    values.BYTES_PER_ELEMENT > 2
      ? new Float64Array(values.length)
      : new Float32Array(values.length);
  for (let v = 0; v < values.length; v++) negated[v] = -values[v];
  return transform(fromGrid({ values: negated, shape }, -iso), affine);
}
