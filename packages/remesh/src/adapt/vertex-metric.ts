import { orient } from '@tetkit/core';
import { enlarged, VOLUME_LENGTH } from '@tetkit/core/internal';
import type { Metric } from '@tetkit/editing';
import { positiveDeterminant, squareIn, TENSOR } from './tensor.js';

/** A determinant below this share of the sum of its terms' sizes could owe its sign to rounding. */
const NEARLY_FLAT = 1e-12;

/** Gives the metric at any place. */
export interface MetricField {
  /** Writes the tensor of a vertex, for the place where it now is. */
  evaluate: (points: Float64Array, v: number, tensors: Float64Array) => void;
  /** Tells the field that a new vertex is near an old one. */
  startNear?: (v: number, neighbour: number) => void;
}

/**
 * A Riemannian metric with a tensor at each vertex. A tet is measured in the tensor of its densest corner, as by
 * the Unstructured Grid Adaptation Working Group (Ibanez et al. 2017). Its rating is its volume-length ratio
 * there, which is its mean ratio to the power 3/2 and needs no cube root.
 */
export class VertexMetric implements Metric {
  /** The tensor of each vertex. The array is replaced when it grows. */
  tensors: Float64Array;
  /** The square root of each tensor's determinant. */
  densities: Float64Array;
  private readonly field: MetricField | undefined;
  /** The place for which each tensor holds. */
  private places: Float64Array;
  private readonly followsAll: boolean;
  /** The one vertex that may be moving, or -1. */
  private followed = -1;

  /**
   * Without a field, vertices must stay where they are.
   * @param followsAll - Whether to check the place of every vertex that is measured, which is slower. In a periodic cell an edit has copies that the schedule does not see.
   */
  constructor(
    points: Float64Array,
    tensors: Float64Array,
    field?: MetricField,
    followsAll = false,
  ) {
    this.tensors = tensors.slice();
    this.densities = new Float64Array(tensors.length / TENSOR);
    this.places = points.slice(0, 3 * this.densities.length);
    this.field = field;
    this.followsAll = followsAll;
    for (let v = 0; v < this.densities.length; v++) this.updateDensity(v);
  }

  /** Keeps the tensor of a vertex in step with the places that an operation tries for it. With -1, none is followed. */
  follow(v: number): void {
    this.followed = v;
  }

  /** Says that a vertex is about to be made beside another. */
  expect(v: number, neighbour: number): void {
    this.field?.startNear?.(v, neighbour);
  }

  /** Gives a vertex the tensor of its place, if it is new or has moved. */
  catchUp(points: Float64Array, v: number): void {
    const at = 3 * v;
    const old = this.places;
    if (
      points[at] === old[at] &&
      points[at + 1] === old[at + 1] &&
      points[at + 2] === old[at + 2]
    ) {
      return;
    }
    if (v >= this.densities.length) {
      this.densities = enlarged(this.densities, 2 * v);
      this.tensors = enlarged(this.tensors, 2 * TENSOR * v);
      this.places = enlarged(old, 2 * at).fill(NaN, old.length);
    }
    for (let k = at; k < at + 3; k++) this.places[k] = points[k];
    this.field?.evaluate(points, v, this.tensors);
    this.updateDensity(v);
  }

  /** The {@link tensors}, with those of some vertices brought up to date. */
  tensorsNow(points: Float64Array, vertices: Int32Array): Float64Array {
    for (const v of vertices) this.catchUp(points, v);
    return this.tensors;
  }

  /** The corner of a tet in whose tensor it is measured. */
  densest(a: number, b: number, c: number, d: number): number {
    const { densities } = this;
    const first = densities[a] > densities[b] ? a : b;
    const second = densities[c] > densities[d] ? c : d;
    return densities[first] > densities[second] ? first : second;
  }

  /** The length of an edge in the tensor of its first end. */
  lengthFrom(points: Float64Array, a: number, b: number): number {
    if (this.followsAll) this.catchUp(points, a);
    const x = points[3 * b] - points[3 * a];
    const y = points[3 * b + 1] - points[3 * a + 1];
    const z = points[3 * b + 2] - points[3 * a + 2];
    return Math.sqrt(squareIn(this.tensors, TENSOR * a, x, y, z));
  }

  /** Sizes vary geometrically along an edge, so its length is the logarithmic mean of those at its ends. This is within 1% of it up to a ratio of 10. */
  squaredLength(points: Float64Array, a: number, b: number): number {
    const first = this.lengthFrom(points, a, b);
    const second = this.lengthFrom(points, b, a);
    const length = (first + second + 4 * Math.sqrt(first * second)) / 6;
    return length * length;
  }

  /** It is the hottest function of adapting, so its vectors are written out in scalars. */
  rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
    if (this.followsAll) this.catchUpAll(points, a, b, c, d);
    else if (this.followed >= 0) this.catchUp(points, this.followed);
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const ux = points[3 * b] - x;
    const uy = points[3 * b + 1] - y;
    const uz = points[3 * b + 2] - z;
    const vx = points[3 * c] - x;
    const vy = points[3 * c + 1] - y;
    const vz = points[3 * c + 2] - z;
    const wx = points[3 * d] - x;
    const wy = points[3 * d + 1] - y;
    const wz = points[3 * d + 2] - z;

    // The sum of e eᵀ over the six edges is 4 (u uᵀ + v vᵀ + w wᵀ) - s sᵀ, where s = u + v + w.
    const sx = ux + vx + wx;
    const sy = uy + vy + wy;
    const sz = uz + vz + wz;
    const xx = 4 * (ux * ux + vx * vx + wx * wx) - sx * sx;
    const yy = 4 * (uy * uy + vy * vy + wy * wy) - sy * sy;
    const zz = 4 * (uz * uz + vz * vz + wz * wz) - sz * sz;
    let determinant =
      ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
    if (!(determinant * determinant > NEARLY_FLAT * NEARLY_FLAT * xx * yy * zz)) {
      determinant = orient(points, a, b, c, d);
    }
    if (determinant === 0) return 0;

    const xy = 4 * (ux * uy + vx * vy + wx * wy) - sx * sy;
    const xz = 4 * (ux * uz + vx * vz + wx * wz) - sx * sz;
    const yz = 4 * (uy * uz + vy * vz + wy * wz) - sy * sz;
    const corner = this.densest(a, b, c, d);
    const m = this.tensors;
    const at = TENSOR * corner;
    const diagonal = m[at] * xx + m[at + 2] * yy + m[at + 5] * zz;
    const sum = diagonal + 2 * (m[at + 1] * xy + m[at + 3] * xz + m[at + 4] * yz);
    return (VOLUME_LENGTH * determinant * this.densities[corner]) / (sum * Math.sqrt(sum));
  }

  private catchUpAll(points: Float64Array, a: number, b: number, c: number, d: number): void {
    this.catchUp(points, a);
    this.catchUp(points, b);
    this.catchUp(points, c);
    this.catchUp(points, d);
  }

  private updateDensity(v: number): void {
    this.densities[v] = Math.sqrt(positiveDeterminant(this.tensors, TENSOR * v));
  }
}
