import { TetkitError } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import { Eigen, TENSOR } from './tensor.js';

/** Limits on a metric. Each leaves the axes as they are. */
export interface MetricBounds {
  /** The least edge length, in model units. Default: no limit. */
  minSize?: number;
  /** The greatest edge length, in model units. Default: no limit, or for an error a quarter of the diagonal. */
  maxSize?: number;
  /** The greatest ratio of two lengths at one place; the longer are shortened. Default: no limit, or for an error 1,000. */
  maxStretch?: number;
  /** Use the shortest length at each place in all directions. Default: false. */
  isotropic?: boolean;
  /** How fast lengths may grow: by this share of themselves over one edge. It needs values at the points, not a function. Default: no limit, or for an error 1. */
  grading?: number;
}

/** Throws `bad-option` for bounds that no metric can meet. */
export function requireBounds({ minSize, maxSize, maxStretch, grading }: MetricBounds): void {
  for (const [name, value] of Object.entries({ minSize, maxSize, grading })) {
    if (value !== undefined) requirePositive(name, value);
  }
  if (maxStretch !== undefined && !(maxStretch >= 1)) {
    throw new TetkitError('bad-option', `maxStretch must be 1 or more, not ${maxStretch}`);
  }
  if (minSize !== undefined && maxSize !== undefined && minSize > maxSize) {
    throw new TetkitError('bad-option', `minSize ${minSize} is above maxSize ${maxSize}`);
  }
}

/** Holds the eigenvalues of tensors to the bounds on size and stretch. */
export class Clamp {
  private readonly eigen = new Eigen();
  private readonly least: number;
  private readonly greatest: number;
  private readonly leastShare: number;

  /** The tensors are in coordinates that are multiplied by `scale`. */
  constructor(bounds: MetricBounds, scale: number) {
    const { minSize = 0, maxSize = Infinity, maxStretch = Infinity, isotropic } = bounds;
    this.least = 1 / (scale * maxSize * scale * maxSize);
    this.greatest = 1 / (scale * minSize * scale * minSize);
    this.leastShare = isotropic ? 1 : 1 / (maxStretch * maxStretch);
  }

  /** Bounds the tensor that starts at `at`. */
  apply(tensors: Float64Array, at: number): void {
    const { least, greatest, leastShare, eigen } = this;
    if (least === 0 && greatest === Infinity && leastShare === 0) return;
    const { values } = eigen.load(tensors, at);
    const top = Math.min(greatest, Math.max(values[0], values[1], values[2]));
    for (let k = 0; k < 3; k++) {
      values[k] = Math.max(least, leastShare * top, Math.min(values[k], top));
    }
    eigen.store(tensors, at);
  }

  /** Bounds every tensor, and returns the same array. */
  applyToAll(tensors: Float64Array): Float64Array {
    for (let at = 0; at < tensors.length; at += TENSOR) this.apply(tensors, at);
    return tensors;
  }
}
