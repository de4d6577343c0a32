import type { Vec3, VoxelImage } from '@tetkit/core';
import { dot3, normalize3, spacingOf } from '@tetkit/core/internal';
import type { IndicatorSampler } from '@tetkit/fields';

/** Where some materials meet, perhaps on sides of the image's box. */
export interface Junction {
  materials: number[];
  /** For each axis, -1 or 1 on the low or the high side of the box, and else 0. */
  sides: number[];
  /** 0 for points, 1 for curves, 2 for surfaces. */
  dimension: number;
}

const NEWTON_STEPS = 8;

/** An image's box with its axes along the coordinates and its true lengths, so that its sides are exactly flat. */
export class Space {
  readonly spacing: Vec3;
  readonly extents: number[];
  private readonly sampler: IndicatorSampler;
  private readonly sizes: VoxelImage;
  private readonly voxel = new Float64Array(3);
  /** For each condition of a junction, its gradient and its value. */
  private readonly rows = new Float64Array(12);
  private readonly start = new Float64Array(3);

  constructor(sampler: IndicatorSampler, sizes: VoxelImage) {
    this.sampler = sampler;
    this.sizes = sizes;
    this.spacing = spacingOf(sizes);
    this.extents = this.spacing.map((spacing, axis) => spacing * sizes.shape[axis]);
  }

  materialAt(point: Float64Array): number {
    for (let k = 0; k < 3; k++) this.voxel[k] = point[k] / this.spacing[k] - 0.5;
    return this.sampler.load(this.voxel);
  }

  sizeAt(point: Float64Array): number {
    const { shape, values } = this.sizes;
    let v = 0;
    for (let k = 2; k >= 0; k--) {
      v =
        v * shape[k] + Math.max(0, Math.min(shape[k] - 1, Math.floor(point[k] / this.spacing[k])));
    }
    return values[v];
  }

  /** Moves a point onto a junction by Newton's method. False if there is none within `reach`, or another material is there. */
  project(point: Float64Array, { materials, sides }: Junction, reach: number): boolean {
    const { rows, sampler, spacing, extents, start } = this;
    const count = materials.length - 1;
    const unit = Math.min(spacing[0], spacing[1], spacing[2]);
    for (let k = 0; k < 3; k++) {
      start[k] = point[k] = sides[k] === 0 ? point[k] : sides[k] < 0 ? 0 : extents[k];
    }
    for (let step = 0; step < NEWTON_STEPS; step++) {
      for (let k = 0; k < 3; k++) {
        if (point[k] < 0 || point[k] > extents[k] || Math.abs(point[k] - start[k]) > reach) {
          return false;
        }
      }
      if (!materials.includes(this.materialAt(point)) && (step > 1 || count === 0)) return false;
      for (let n = 0; n < count; n++) {
        rows[4 * n + 3] = sampler.valueOf(materials[n + 1]) - sampler.valueOf(materials[0]);
      }
      for (let k = 0; k < 3 && count > 0; k++) {
        const h = 0.02 * spacing[k];
        const before = point[k];
        point[k] += h;
        this.materialAt(point);
        point[k] = before;
        for (let n = 0; n < count; n++) {
          rows[4 * n + k] =
            sides[k] !== 0
              ? 0
              : (sampler.valueOf(materials[n + 1]) -
                  sampler.valueOf(materials[0]) -
                  rows[4 * n + 3]) /
                h;
        }
      }
      // With the gradients made orthonormal, the shortest step is the sum of each one's own.
      let moved = 0;
      for (let at = 0; at < 4 * count; at += 4) {
        for (let earlier = 0; earlier < at; earlier += 4) {
          for (let k = 0, share = dot3(rows, at, rows, earlier); k < 4; k++) {
            rows[at + k] -= share * rows[earlier + k];
          }
        }
        const distance = (rows[at + 3] /= normalize3(rows, at));
        if (!Number.isFinite(distance)) return false;
        moved += Math.abs(distance);
        for (let k = 0; k < 3; k++) {
          point[k] -= Math.max(-0.7 * unit, Math.min(0.7 * unit, distance)) * rows[at + k];
        }
      }
      if (moved < 0.05 * unit) {
        return (
          extents.every((extent, k) => point[k] >= 0 && point[k] <= extent) &&
          materials.includes(this.materialAt(point))
        );
      }
    }
    return false;
  }
}
