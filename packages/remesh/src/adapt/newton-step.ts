import type { Star } from '@tetkit/editing';
import { Neighbours } from './neighbours.js';
import { squareIn, TENSOR } from './tensor.js';
import type { VertexMetric } from './vertex-metric.js';

/** No step is longer than this in the metric. The model of the energy holds no further. */
const LONGEST_STEP = 0.4;

/** What a vertex is moved for. */
export interface Energy {
  /** Each tet adds its rating to the minus this power. The higher, the more the worst tet counts. */
  power: number;
  /** Each edge of squared length l adds (l + 1/l - 2)² times this. */
  lengthWeight: number;
}

/**
 * Finds Newton's step for a vertex towards good tets and unit edges, with the tensors held as they are.
 * The step does not depend on the axes, so it is as good in a metric that is stretched 1,000 times as in none.
 */
export class NewtonStep {
  private readonly metric: VertexMetric;
  private readonly neighbours = new Neighbours();
  private readonly gradient = new Float64Array(3);
  /** A positive definite stand-in for the Hessian. */
  private readonly hessian = new Float64Array(TENSOR);
  private readonly solved = new Float64Array(3);

  constructor(metric: VertexMetric) {
    this.metric = metric;
  }

  /** Writes the step of a star's vertex within its freedom, and returns the step's length in the metric. */
  find(star: Star, { power, lengthWeight }: Energy, step: Float64Array): number {
    const { gradient, hessian, solved } = this;
    const { axis, freedom } = star;
    for (let k = 0; k < 3; k++) gradient[k] = 0;
    for (let k = 0; k < TENSOR; k++) hessian[k] = 0;
    this.addTets(star, power);
    if (lengthWeight > 0) this.addEdges(star, lengthWeight);

    if (freedom === 1) {
      const along = -dot(gradient, axis) / squareIn(hessian, 0, axis[0], axis[1], axis[2]);
      for (let k = 0; k < 3; k++) step[k] = along * axis[k];
    } else {
      solve(hessian, gradient, step);
      for (let k = 0; k < 3; k++) step[k] = -step[k];
    }
    if (freedom === 2) {
      // The least energy in the plane, by a Lagrange multiplier.
      solve(hessian, axis, solved);
      const multiplier = dot(step, axis) / dot(solved, axis);
      for (let k = 0; k < 3; k++) step[k] -= multiplier * solved[k];
      star.constrain(step);
    }
    const at = TENSOR * star.vertex;
    const length = Math.sqrt(squareIn(this.metric.tensors, at, step[0], step[1], step[2]));
    if (length > LONGEST_STEP) for (let k = 0; k < 3; k++) step[k] *= LONGEST_STEP / length;
    return length;
  }

  /** The inverse of a rating is S^(3/2) / V, for the sum S of the squared edges and the volume V. */
  private addTets({ link, vertex, editor }: Star, power: number): void {
    const { metric, gradient, hessian } = this;
    const { points } = editor.mesh;
    const { ratings } = editor;
    const m = metric.tensors;
    const { data, length } = link;
    for (let n = 0; n < length; n += 4) {
      if ((data[n] | data[n + 1] | data[n + 2]) < 0) continue;
      const a = 3 * data[n];
      const b = 3 * data[n + 1];
      const c = 3 * data[n + 2];
      const at = TENSOR * metric.densest(vertex, data[n], data[n + 1], data[n + 2]);
      // The edges u and v run from a to b and c, and w from a to the vertex.
      const ux = points[b] - points[a];
      const uy = points[b + 1] - points[a + 1];
      const uz = points[b + 2] - points[a + 2];
      const vx = points[c] - points[a];
      const vy = points[c + 1] - points[a + 1];
      const vz = points[c + 2] - points[a + 2];
      const wx = points[3 * vertex] - points[a];
      const wy = points[3 * vertex + 1] - points[a + 1];
      const wz = points[3 * vertex + 2] - points[a + 2];

      // The gradient of log V.
      let nx = uy * vz - uz * vy;
      let ny = uz * vx - ux * vz;
      let nz = ux * vy - uy * vx;
      const perVolume = 1 / (nx * wx + ny * wy + nz * wz);
      nx *= perVolume;
      ny *= perVolume;
      nz *= perVolume;

      // The gradient of S is 2 M r.
      const rx = 3 * wx - ux - vx;
      const ry = 3 * wy - uy - vy;
      const rz = 3 * wz - uz - vz;
      const mx = m[at] * rx + m[at + 1] * ry + m[at + 3] * rz;
      const my = m[at + 1] * rx + m[at + 2] * ry + m[at + 4] * rz;
      const mz = m[at + 3] * rx + m[at + 4] * ry + m[at + 5] * rz;
      const base =
        2 * squareIn(m, at, ux - vx, uy - vy, uz - vz) +
        (2 / 3) * squareIn(m, at, ux + vx, uy + vy, uz + vz);
      const perSum = 3 / (base + (mx * rx + my * ry + mz * rz) / 3);

      const gx = perSum * mx - nx;
      const gy = perSum * my - ny;
      const gz = perSum * mz - nz;
      const inverse = 1 / ratings[data[n + 3]];
      let weight = inverse;
      for (let k = 1; k < power; k++) weight *= inverse;
      gradient[0] += weight * gx;
      gradient[1] += weight * gy;
      gradient[2] += weight * gz;
      for (let k = 0; k < TENSOR; k++) hessian[k] += 3 * weight * perSum * m[at + k];
      addSquare(hessian, power * weight, gx, gy, gz);
      // At a regular tet, the Hessian's one negative term cancels two thirds of this one.
      addSquare(hessian, weight / 3, nx, ny, nz);
    }
  }

  private addEdges(star: Star, weight: number): void {
    const { metric, gradient, hessian } = this;
    const { points } = star.editor.mesh;
    const m = metric.tensors;
    const { vertex } = star;
    const { data, length } = this.neighbours.of(star);
    const own = TENSOR * vertex;
    for (let n = 0; n < length; n++) {
      const at = TENSOR * data[n];
      const x = points[3 * vertex] - points[3 * data[n]];
      const y = points[3 * vertex + 1] - points[3 * data[n] + 1];
      const z = points[3 * vertex + 2] - points[3 * data[n] + 2];
      const xy = m[at + 1] + m[own + 1];
      const xz = m[at + 3] + m[own + 3];
      const yz = m[at + 4] + m[own + 4];
      const mx = (m[at] + m[own]) * x + xy * y + xz * z;
      const my = xy * x + (m[at + 2] + m[own + 2]) * y + yz * z;
      const mz = xz * x + yz * y + (m[at + 5] + m[own + 5]) * z;
      // The gradient of log l is (mx, my, mz) times this.
      const scale = 2 / (mx * x + my * y + mz * z);
      const square = metric.squaredLength(points, vertex, data[n]);
      const excess = square + 1 / square - 2;
      const slope = square - 1 / square;
      const pull = 2 * weight * excess * slope * scale;
      gradient[0] += pull * mx;
      gradient[1] += pull * my;
      gradient[2] += pull * mz;
      const stiffness = 2 * weight * (slope * slope + excess * (excess + 2));
      addSquare(hessian, stiffness * scale * scale, mx, my, mz);
    }
  }
}

function dot(u: Float64Array, v: Float64Array): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

/** Adds a multiple of the outer square of a vector to a tensor. */
function addSquare(m: Float64Array, weight: number, x: number, y: number, z: number): void {
  m[0] += weight * x * x;
  m[1] += weight * x * y;
  m[2] += weight * y * y;
  m[3] += weight * x * z;
  m[4] += weight * y * z;
  m[5] += weight * z * z;
}

/** Solves m x = right for a positive definite tensor, by elimination. */
function solve(m: Float64Array, right: Float64Array, x: Float64Array): void {
  const yx = m[1] / m[0];
  const zx = m[3] / m[0];
  const second = m[2] - yx * m[1];
  const mixed = m[4] - yx * m[3];
  const zy = mixed / second;
  const rest = right[1] - yx * right[0];
  x[2] = (right[2] - zx * right[0] - zy * rest) / (m[5] - zx * m[3] - zy * mixed);
  x[1] = rest / second - zy * x[2];
  x[0] = right[0] / m[0] - yx * x[1] - zx * x[2];
}
