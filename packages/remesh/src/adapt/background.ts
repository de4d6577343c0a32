import type { EditableMesh } from '@tetkit/core';
import { enlarged } from '@tetkit/core/internal';
import { TetLocator } from '@tetkit/editing';
import { exponential, logarithms, TENSOR } from './tensor.js';
import type { MetricField } from './vertex-metric.js';

/** A point whose weights are above this is in the tet, but for rounding. */
const INSIDE = -1e-9;

/** A walk that is longer than this is likely going round in a circle. */
const MAX_STEPS = 200;

/** A point outside is put on the plane of a boundary face at most so often. Beside a ridge it would never end. */
const MAX_PROJECTIONS = 3;

/**
 * The metric of the input mesh, interpolated in log space (Arsigny et al. 2006), which keeps it positive definite.
 * Vertices move little, so a point is found by a walk from the tet in which its vertex last was.
 */
export class Background implements MetricField {
  private readonly points: Float64Array;
  private readonly tets: Int32Array;
  /** The twin of each half-face. Those of ghosts come after all of `tets`. */
  private readonly opposite: Int32Array;
  private readonly logs: Float64Array;
  private readonly reach: number;
  /** For each vertex of the mesh that is edited, a tet of the input that is near. */
  private homes: Int32Array;
  private locator?: TetLocator;
  private readonly point = new Float64Array(3);
  private readonly weights = new Float64Array(4);
  /** The gradient of each weight. */
  private readonly slopes = new Float64Array(12);
  private readonly blend = new Float64Array(TENSOR);

  /**
   * @param mesh - A mesh that has not been edited yet, whose first `tetCount` tets are the solid ones.
   * @param reach - How far outside it a point may be.
   */
  constructor(mesh: EditableMesh, tetCount: number, tensors: Float64Array, reach: number) {
    this.points = mesh.points.slice(0, 3 * mesh.vertexCount);
    this.tets = mesh.tets.slice(0, 4 * tetCount);
    this.opposite = mesh.opposite.slice(0, 4 * tetCount);
    this.logs = logarithms(tensors);
    this.reach = reach;
    this.homes = new Int32Array(mesh.vertexCount);
    for (let h = 0; h < 4 * tetCount; h++) this.homes[this.tets[h]] = h >> 2;
  }

  startNear(v: number, neighbour: number): void {
    if (v >= this.homes.length) this.homes = enlarged(this.homes, 2 * v);
    this.homes[v] = this.homes[neighbour] ?? 0;
  }

  evaluate(points: Float64Array, v: number, tensors: Float64Array): void {
    const { weights, blend, logs, tets, point } = this;
    for (let k = 0; k < 3; k++) point[k] = points[3 * v + k];
    if (v >= this.homes.length) this.homes = enlarged(this.homes, 2 * v);
    let t = this.walk(this.homes[v]);
    if (t < 0) t = this.search(points.subarray(3 * v, 3 * v + 3));
    this.homes[v] = t;

    let sum = 0;
    for (let c = 0; c < 4; c++) {
      weights[c] = Math.max(0, weights[c]);
      sum += weights[c];
    }
    for (let k = 0; k < TENSOR; k++) {
      let value = 0;
      for (let c = 0; c < 4; c++) value += weights[c] * logs[TENSOR * tets[4 * t + c] + k];
      blend[k] = value / sum;
    }
    exponential(blend, tensors, TENSOR * v);
  }

  /** The tet that holds the point, or has it just outside; or -1 if the boundary is in the way. */
  private walk(start: number): number {
    const { weights, opposite, tets } = this;
    let t = start;
    let projections = 0;
    for (let step = 0; step < MAX_STEPS; step++) {
      if (!this.weigh(t)) return -1;
      let exit = -1;
      let wall = -1;
      for (let c = 0; c < 4; c++) {
        if (weights[c] > INSIDE) continue;
        if (opposite[4 * t + c] >= tets.length) wall = c;
        else if (exit < 0 || weights[c] < weights[exit]) exit = c;
      }
      if (exit >= 0) t = opposite[4 * t + exit] >> 2;
      else if (wall < 0 || projections++ === MAX_PROJECTIONS) return t;
      else if (!this.projectOnto(wall)) return -1;
    }
    return -1;
  }

  private search(point: Float64Array): number {
    this.locator ??= new TetLocator({ points: this.points, tets: this.tets });
    const found = this.locator.locate(point);
    this.weights.set(found.weights);
    return found.tets[0];
  }

  /** Puts the point on the plane of a face of the last tet, unless that is out of reach. */
  private projectOnto(face: number): boolean {
    const { slopes, point } = this;
    const weight = this.weights[face];
    let square = 0;
    for (let k = 3 * face; k < 3 * face + 3; k++) square += slopes[k] * slopes[k];
    if (-weight > this.reach * Math.sqrt(square)) return false;
    for (let k = 0; k < 3; k++) point[k] -= (weight / square) * slopes[3 * face + k];
    return true;
  }

  /** Sets the weights of the point in a tet, and their slopes. False if the tet is too flat for that. */
  private weigh(t: number): boolean {
    const { points, tets, slopes, weights, point } = this;
    const a = 3 * tets[4 * t];
    let volume = 0;
    for (let c = 1; c < 4; c++) {
      const p = 3 * tets[4 * t + 1 + (c % 3)];
      const q = 3 * tets[4 * t + 1 + ((c + 1) % 3)];
      const ux = points[p] - points[a];
      const uy = points[p + 1] - points[a + 1];
      const uz = points[p + 2] - points[a + 2];
      const vx = points[q] - points[a];
      const vy = points[q + 1] - points[a + 1];
      const vz = points[q + 2] - points[a + 2];
      slopes[3 * c] = uy * vz - uz * vy;
      slopes[3 * c + 1] = uz * vx - ux * vz;
      slopes[3 * c + 2] = ux * vy - uy * vx;
    }
    for (let k = 0; k < 3; k++) {
      volume += slopes[3 + k] * (points[3 * tets[4 * t + 1] + k] - points[a + k]);
    }
    if (!(volume > 0)) return false;
    const inverse = 1 / volume;
    for (let k = 3; k < 12; k++) slopes[k] *= inverse;
    for (let k = 0; k < 3; k++) slopes[k] = -slopes[3 + k] - slopes[6 + k] - slopes[9 + k];
    const x = point[0] - points[a];
    const y = point[1] - points[a + 1];
    const z = point[2] - points[a + 2];
    for (let c = 0; c < 4; c++) {
      weights[c] = slopes[3 * c] * x + slopes[3 * c + 1] * y + slopes[3 * c + 2] * z;
    }
    weights[0] += 1;
    return true;
  }
}
