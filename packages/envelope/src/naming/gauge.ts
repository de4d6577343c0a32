import { distanceBetween, dot3, nextSide, normalize3 } from '@tetkit/core/internal';
import type { Comparison } from '@tetkit/fields';
import { longestSide } from './normals.js';
import { NAMING, type Accuracy } from './schedule.js';
import type { SplitSurface } from './split-surface.js';

/** Enough halvings to find a root to the last bit. */
const BISECTIONS = 53;
/** The weights of the corners at the middles of a triangle's sides and at its centroid. */
const INNER_SAMPLES = [
  [1 / 2, 1 / 2, 0],
  [0, 1 / 2, 1 / 2],
  [1 / 2, 0, 1 / 2],
  [1 / 3, 1 / 3, 1 / 3],
];

/** What a comparison says at the corners of one triangle. */
export interface Reading {
  margins: number[];
  /** -1 where it holds, 1 where it fails, and 0 within rounding of its border. */
  signs: number[];
  /** The greatest length of the margin's gradient. */
  slope: number;
  /** Whether the gradient is along the normal, so that the margin hardly changes over the triangle. */
  isTangent: boolean;
  /** Whether the triangle is a facet of the surface on which the margin is 0, to within `epsilon`. */
  isFacet: boolean;
}

/** Measures one comparison on the triangles of a surface. */
export class Gauge {
  readonly surface: SplitSurface;
  readonly comparison: Comparison;
  readonly accuracy: Accuracy;
  private readonly point = new Float64Array(3);
  private readonly gradient = new Float64Array(3);
  private readonly box = new Float64Array(6);

  constructor(surface: SplitSurface, comparison: Comparison, accuracy: Accuracy) {
    this.surface = surface;
    this.comparison = comparison;
    this.accuracy = accuracy;
  }

  /** Bounds on the margin in the box round a triangle, grown by a distance. */
  rangeOn(t: number, distance = this.accuracy.rounding): [low: number, high: number] {
    const { points, triangles } = this.surface;
    const { box } = this;
    for (let k = 0; k < 3; k++) {
      const a = points[3 * triangles[3 * t] + k];
      const b = points[3 * triangles[3 * t + 1] + k];
      const c = points[3 * triangles[3 * t + 2] + k];
      box[k] = Math.min(a, b, c) - distance;
      box[k + 3] = Math.max(a, b, c) + distance;
    }
    return this.comparison.range(box, this.surface.normalOf(t));
  }

  /** The margin at a weighted mean of a triangle's corners, where `this.point` is left. */
  marginAt(t: number, weights: number[]): number {
    const { points, triangles } = this.surface;
    for (let k = 0; k < 3; k++) {
      // Offsets from one corner keep a coordinate that all three share exact.
      const first = points[3 * triangles[3 * t] + k];
      this.point[k] =
        first +
        weights[1] * (points[3 * triangles[3 * t + 1] + k] - first) +
        weights[2] * (points[3 * triangles[3 * t + 2] + k] - first);
    }
    return this.comparison.margin(this.point, this.surface.normalOf(t));
  }

  /** Whether the comparison holds with a margin. That of something that is not a number fails. */
  holds(margin: number): boolean {
    return this.comparison.isStrict ? margin < 0 : margin <= 0;
  }

  read(t: number): Reading {
    const { points, triangles } = this.surface;
    const { epsilon, rounding } = this.accuracy;
    const normal = this.surface.normalOf(t);
    const reading: Reading = { margins: [], signs: [], slope: 0, isTangent: true, isFacet: true };
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      for (let k = 0; k < 3; k++) this.point[k] = points[3 * triangles[corner] + k];
      const margin = this.comparison.margin(this.point, normal);
      const slope = this.findGradient(margin, normal);
      const isTangent = Math.abs(dot3(this.gradient, 0, normal, 0)) > NAMING.tangentCosine;
      const sign = this.holds(margin) ? -1 : 1;
      reading.margins.push(margin);
      reading.signs.push(Math.abs(margin) < rounding * slope ? 0 : sign);
      reading.slope = Math.max(reading.slope, slope);
      reading.isTangent &&= isTangent;
      reading.isFacet &&= isTangent && Math.abs(margin) <= epsilon * slope;
    }
    return reading;
  }

  /** Leaves the direction of the gradient at `this.point` in `this.gradient`, and returns its length; 0 if there is none. */
  private findGradient(margin: number, normal: Float64Array): number {
    const { point, gradient } = this;
    const step = this.accuracy.rounding;
    for (let k = 0; k < 3; k++) {
      const saved = point[k];
      point[k] = saved + step;
      gradient[k] = (this.comparison.margin(point, normal) - margin) / step;
      point[k] = saved;
    }
    const slope = normalize3(gradient);
    return Number.isFinite(slope) ? slope : 0;
  }

  /** How far the margin within a triangle is from the linear one that its corners give. */
  bendOn(t: number, { margins }: Reading): number {
    let most = 0;
    for (const weights of INNER_SAMPLES) {
      const linear = weights[0] * margins[0] + weights[1] * margins[1] + weights[2] * margins[2];
      most = Math.max(most, Math.abs(this.marginAt(t, weights) - linear));
    }
    return most;
  }

  /** The length of a triangle's longest side. */
  lengthOf(t: number): number {
    const { points, triangles } = this.surface;
    const side = longestSide(points, triangles, t);
    return distanceBetween(points, triangles[side], triangles[nextSide(side)]);
  }

  /** The share of the way from corner `k` to the next at which the comparison changes. It holds at just one of the two. */
  rootOn(t: number, k: number, holdsAtStart: boolean): number {
    const weights = [0, 0, 0];
    let [low, high] = [0, 1];
    for (let n = 0; n < BISECTIONS; n++) {
      const middle = (low + high) / 2;
      weights[k] = 1 - middle;
      weights[(k + 1) % 3] = middle;
      const holds = this.holds(this.marginAt(t, weights));
      if (holds === holdsAtStart) low = middle;
      else high = middle;
    }
    return high;
  }
}
