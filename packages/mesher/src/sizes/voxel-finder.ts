import { crossOf, dot3, toWorld } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';

/** Questions about where points of the world are in an image. */
export interface VoxelFinder {
  /** The voxel that holds a point, or the nearest one if it is beyond the image. */
  voxelOf: (point: Float64Array) => number;
  /** Whether a point is within a distance of the inner side of each of the image's six faces. */
  isNear: (point: Float64Array, reach: number) => boolean;
}

export function voxelFinder(image: Indicators): VoxelFinder {
  const { shape } = image;
  // The lowest corner of the image, and the three that are a voxel from it.
  const corners = new Float64Array(12).fill(-0.5);
  for (let axis = 0; axis < 3; axis++) corners[3 + 4 * axis] += 1;
  for (let at = 0; at < 12; at += 3) toWorld(image, corners, at, corners);
  const gradients = new Float64Array(9);
  const along = (points: Float64Array, at: number, axis: number): number =>
    gradients[3 * axis] * (points[at] - corners[0]) +
    gradients[3 * axis + 1] * (points[at + 1] - corners[1]) +
    gradients[3 * axis + 2] * (points[at + 2] - corners[2]);
  for (let axis = 0; axis < 3; axis++) {
    crossOf(corners, 0, 1 + ((axis + 1) % 3), 1 + ((axis + 2) % 3), gradients, 3 * axis);
    const perVoxel = along(corners, 3 + 3 * axis, axis);
    for (let k = 3 * axis; k < 3 * axis + 3; k++) gradients[k] /= perVoxel;
  }
  return {
    voxelOf(point) {
      let voxel = 0;
      for (let axis = 2; axis >= 0; axis--) {
        const index = Math.max(0, Math.min(shape[axis] - 1, Math.floor(along(point, 0, axis))));
        voxel = shape[axis] * voxel + index;
      }
      return voxel;
    },
    isNear: (point, reach) =>
      shape.every((count, axis) => {
        const slack = reach * Math.sqrt(dot3(gradients, 3 * axis, gradients, 3 * axis));
        return Math.abs(along(point, 0, axis) - count / 2) <= count / 2 + slack;
      }),
  };
}
