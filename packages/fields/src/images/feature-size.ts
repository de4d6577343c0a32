import type { Vec3, VoxelImage } from '@tetkit/core';
import { spacingOf } from '@tetkit/core/internal';
import type { Indicators } from './indicators.js';
import { requireImage } from './require-image.js';

/** Calls back with the first voxel, the step and the length of every line along an axis. */
function forLines(
  [nx, ny, nz]: Vec3,
  axis: number,
  visit: (first: number, step: number, length: number) => void,
): void {
  const step = [1, nx, nx * ny][axis];
  const length = [nx, ny, nz][axis];
  for (let block = 0; block < nx * ny * nz; block += step * length) {
    for (let first = block; first < block + step; first++) visit(first, step, length);
  }
}

/** The exact Euclidean distance transform, by lower envelopes of parabolas: for each voxel the nearest marked one, or -1, and the squared distance. */
export function distanceTransform(
  marked: Uint8Array,
  shape: Vec3,
  spacing: Vec3,
): { nearest: Int32Array; squared: Float32Array } {
  const nearest = new Int32Array(marked.length);
  const squared = new Float32Array(marked.length);
  const longest = Math.max(...shape);
  const sites = new Int32Array(longest);
  const owners = new Int32Array(longest);
  const heights = new Float64Array(longest);
  const begins = new Float64Array(longest);
  for (let v = 0; v < marked.length; v++) {
    squared[v] = (nearest[v] = marked[v] ? v : -1) < 0 ? Infinity : 0;
  }
  for (let axis = 0; axis < 3; axis++) {
    const unit = spacing[axis] * spacing[axis];
    forLines(shape, axis, (first, step, length) => {
      let top = -1;
      for (let q = 0, v = first; q < length; q++, v += step) {
        if (nearest[v] < 0) continue;
        let begin = -Infinity;
        for (
          ;
          top >= 0 &&
          (begin =
            ((squared[v] - heights[top]) / unit + q * q - sites[top] * sites[top]) /
            (2 * (q - sites[top]))) <= begins[top];
          top--
        );
        sites[++top] = q;
        owners[top] = nearest[v];
        heights[top] = squared[v];
        begins[top] = top > 0 ? begin : -Infinity;
      }
      for (let q = length - 1, v = first + q * step; q >= 0 && top >= 0; q--, v -= step) {
        while (begins[top] > q) top--;
        nearest[v] = owners[top];
        squared[v] = heights[top] + unit * (q - sites[top]) * (q - sites[top]);
      }
    });
  }
  return { nearest, squared };
}

/** The greatest image that is nowhere above the given one, and changes by at most `slope` for each unit of length along its axes. */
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

/**
 * The distance from each voxel to the medial axis of the interfaces (Whitaker et al. 2008, section 3), in
 * world units; Infinity if there is none. It is small where a material is thin or sharply curved.
 */
export function localFeatureSize(indicators: Indicators): VoxelImage {
  const { shape, affine, voxels } = indicators;
  const spacing = spacingOf(indicators);
  const [nx, ny] = shape;
  const skin = new Uint8Array(voxels.length);
  const medial = skin.slice();
  for (let axis = 0; axis < 3; axis++) {
    forLines(shape, axis, (first, step, length) => {
      for (let v = first + step, q = 1, run = first - 2 * step; q < length; q++, v += step) {
        if (voxels[v] === voxels[v - step]) continue;
        skin[v] = skin[v - step] = 1;
        // A layer one voxel thick has no inside in which to find its axis.
        if (v === run + step) medial[run] = 1;
        run = v;
      }
    });
  }
  const { nearest, squared } = distanceTransform(skin, shape, spacing);
  const least = FOOT_GAP * Math.max(...spacing);
  for (let axis = 0; axis < 3; axis++) {
    forLines(shape, axis, (first, step, length) => {
      for (let v = first + step, q = 1; q < length; q++, v += step) {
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
  return {
    shape,
    affine,
    values: distanceTransform(medial, shape, spacing).squared.map(Math.sqrt),
  };
}
