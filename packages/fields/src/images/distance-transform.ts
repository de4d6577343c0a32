import type { Vec3 } from '@tetkit/core';

/** Calls back with the first voxel, the step and the length of every line along an axis. */
export function forLines(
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

/** The result of {@link distanceTransform}. */
export interface DistanceMap {
  /** For each voxel, the nearest marked one, or -1. */
  nearest: Int32Array;
  /** The squared distance to it, or Infinity. */
  squared: Float32Array;
}

/**
 * One pass of the transform, along a line. Each voxel's squared distance so far is the tip of a parabola, and the new
 * distances are the lowest of those parabolas at each voxel.
 */
class LowerEnvelope {
  // The parabolas that are lowest somewhere, in order along the line.
  /** Where each has its tip. */
  private readonly sites: Int32Array;
  /** The marked voxel that it measures the distance to. */
  private readonly owners: Int32Array;
  /** Its value at the tip. */
  private readonly heights: Float64Array;
  /** From where on it is the lowest. */
  private readonly begins: Float64Array;

  constructor(longest: number) {
    this.sites = new Int32Array(longest);
    this.owners = new Int32Array(longest);
    this.heights = new Float64Array(longest);
    this.begins = new Float64Array(longest);
  }

  /** Updates one line of the map. `unit` is the squared length of a step. */
  sweep(
    { nearest, squared }: DistanceMap,
    first: number,
    step: number,
    length: number,
    unit: number,
  ): void {
    const { sites, owners, heights, begins } = this;
    let top = -1;
    for (let q = 0; q < length; q++) {
      const v = first + q * step;
      if (nearest[v] < 0) continue;
      // Drop the parabolas that this one is below wherever they were the lowest.
      let begin = -Infinity;
      while (top >= 0) {
        const site = sites[top];
        const crossing =
          ((squared[v] - heights[top]) / unit + q * q - site * site) / (2 * (q - site));
        if (!(crossing <= begins[top])) {
          begin = crossing;
          break;
        }
        top--;
      }
      top++;
      sites[top] = q;
      owners[top] = nearest[v];
      heights[top] = squared[v];
      begins[top] = begin;
    }
    if (top < 0) return;
    for (let q = length - 1; q >= 0; q--) {
      const v = first + q * step;
      while (begins[top] > q) top--;
      nearest[v] = owners[top];
      squared[v] = heights[top] + unit * (q - sites[top]) * (q - sites[top]);
    }
  }
}

/** The exact Euclidean distance from each voxel to the marked ones, by lower envelopes of parabolas along each axis in turn. */
export function distanceTransform(marked: Uint8Array, shape: Vec3, spacing: Vec3): DistanceMap {
  const nearest = new Int32Array(marked.length);
  const squared = new Float32Array(marked.length);
  for (let v = 0; v < marked.length; v++) {
    nearest[v] = marked[v] ? v : -1;
    squared[v] = marked[v] ? 0 : Infinity;
  }
  const map = { nearest, squared };
  const envelope = new LowerEnvelope(Math.max(...shape));
  for (let axis = 0; axis < 3; axis++) {
    const unit = spacing[axis] * spacing[axis];
    forLines(shape, axis, (first, step, length) => envelope.sweep(map, first, step, length, unit));
  }
  return map;
}
