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

/** A point that has not reached its junction after this many steps is given up. */
const NEWTON_STEPS = 8;
/** The step of the difference quotients, in voxels. It is small beside a voxel, over which the indicators bend. */
const DIFFERENCE_STEP = 0.02;
/** The longest step for one condition, in voxels, since a gradient says little about the next voxel. */
const MAX_STEP = 0.7;
/** A step shorter than this, in voxels, ends the search. A smaller one would take more steps for no visible gain. */
const CONVERGED = 0.05;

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

  /** Samples the indicators at a point, and returns the material there. */
  materialAt(point: Float64Array): number {
    for (let k = 0; k < 3; k++) this.voxel[k] = point[k] / this.spacing[k] - 0.5;
    return this.sampler.load(this.voxel);
  }

  /** The spacing that particles should have at a point: that of its voxel. */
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
  project(point: Float64Array, junction: Junction, reach: number): boolean {
    const { materials, sides } = junction;
    const { spacing, extents, start } = this;
    const conditions = materials.length - 1;
    const unit = Math.min(spacing[0], spacing[1], spacing[2]);
    for (let k = 0; k < 3; k++) {
      if (sides[k] < 0) point[k] = 0;
      if (sides[k] > 0) point[k] = extents[k];
      start[k] = point[k];
    }
    for (let step = 0; step < NEWTON_STEPS; step++) {
      for (let k = 0; k < 3; k++) {
        if (point[k] < 0 || point[k] > extents[k] || Math.abs(point[k] - start[k]) > reach) {
          return false;
        }
      }
      // The first two steps may start in another material, if there is a condition to lead out of it.
      const isInOther = !materials.includes(this.materialAt(point));
      if (isInOther && (step > 1 || conditions === 0)) return false;
      if (conditions > 0) this.linearize(point, junction);
      const moved = this.stepOnto(point, conditions, MAX_STEP * unit);
      if (moved === Infinity) return false;
      if (moved < CONVERGED * unit) {
        const isInBox = extents.every((extent, k) => point[k] >= 0 && point[k] <= extent);
        return isInBox && materials.includes(this.materialAt(point));
      }
    }
    return false;
  }

  /** Condition `n` of a junction, at the last point sampled: the lead of material `n + 1` over the first. */
  private conditionOf(materials: number[], n: number): number {
    return this.sampler.valueOf(materials[n + 1]) - this.sampler.valueOf(materials[0]);
  }

  /** Fills `rows` at a point, which must be the last one sampled. A gradient has no part across a side that the junction is on. */
  private linearize(point: Float64Array, { materials, sides }: Junction): void {
    const { rows, spacing } = this;
    const conditions = materials.length - 1;
    for (let n = 0; n < conditions; n++) rows[4 * n + 3] = this.conditionOf(materials, n);
    for (let k = 0; k < 3; k++) {
      const h = DIFFERENCE_STEP * spacing[k];
      const before = point[k];
      point[k] += h;
      this.materialAt(point);
      point[k] = before;
      for (let n = 0; n < conditions; n++) {
        rows[4 * n + k] =
          sides[k] === 0 ? (this.conditionOf(materials, n) - rows[4 * n + 3]) / h : 0;
      }
    }
  }

  /** Takes the shortest step that meets the conditions in `rows`. Returns the sum of their distances, or Infinity if one has no gradient left. */
  private stepOnto(point: Float64Array, conditions: number, limit: number): number {
    const { rows } = this;
    let moved = 0;
    // With the gradients made orthonormal, the shortest step is the sum of each one's own.
    for (let at = 0; at < 4 * conditions; at += 4) {
      for (let earlier = 0; earlier < at; earlier += 4) {
        const share = dot3(rows, at, rows, earlier);
        for (let k = 0; k < 4; k++) rows[at + k] -= share * rows[earlier + k];
      }
      const slope = normalize3(rows, at);
      const distance = rows[at + 3] / slope;
      if (!Number.isFinite(distance)) return Infinity;
      rows[at + 3] = distance;
      moved += Math.abs(distance);
      const length = Math.max(-limit, Math.min(limit, distance));
      for (let k = 0; k < 3; k++) point[k] -= length * rows[at + k];
    }
    return moved;
  }
}
