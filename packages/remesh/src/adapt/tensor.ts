import { exp, log } from '@tetkit/core/internal';

/** The numbers in a symmetric tensor. They are in Medit's order: 11 12 22 13 23 33. */
export const TENSOR = 6;

/** Where in a tensor each entry of its 3 by 3 matrix is, row by row. */
export const ENTRY = [0, 1, 3, 1, 2, 4, 3, 4, 5] as const;

/** Jacobi's method converges quadratically, and is done in about five sweeps. */
const MAX_SWEEPS = 12;

/** An entry below this share of the geometric mean of its two diagonal ones changes no eigenvalue. */
const NEGLIGIBLE = 1e-16;

/** The exponential's series is summed for a tensor of at most this norm. */
const SERIES_NORM = 0.25;

/** At that norm, so many terms leave an error of 1e-11. */
const SERIES_TERMS = 8;

/** The square of the length of a vector in the metric that starts at `at`. */
export function squareIn(m: Float64Array, at: number, x: number, y: number, z: number): number {
  const diagonal = m[at] * x * x + m[at + 2] * y * y + m[at + 5] * z * z;
  return diagonal + 2 * (m[at + 1] * x * y + m[at + 3] * x * z + m[at + 4] * y * z);
}

/** The determinant of a tensor as the product of its pivots, or 0 unless it is finite and positive definite. */
export function positiveDeterminant(m: Float64Array, at: number): number {
  const first = m[at];
  const second = m[at + 2] - (m[at + 1] / first) * m[at + 1];
  const mixed = m[at + 4] - (m[at + 1] / first) * m[at + 3];
  const third = m[at + 5] - (m[at + 3] / first) * m[at + 3] - (mixed / second) * mixed;
  const product = first * second * third;
  return first > 0 && second > 0 && third > 0 && product < Infinity ? product : 0;
}

/** The eigenvalues and axes of one symmetric tensor at a time, by Jacobi's rotations. */
export class Eigen {
  /** The eigenvalues, in no order. Change them, and {@link store} gives the tensor with the same axes. */
  readonly values = new Float64Array(3);
  /** The unit axis of each eigenvalue, one after another. */
  readonly axes = new Float64Array(9);
  /** Entry k is the one that is in neither row k nor column k. */
  private readonly offDiagonal = new Float64Array(3);

  /** Decomposes the tensor that starts at `at`. */
  load(m: Float64Array, at: number): this {
    const { values, axes, offDiagonal } = this;
    for (let k = 0; k < 9; k++) axes[k] = Number(k % 4 === 0);
    for (let k = 0; k < 3; k++) values[k] = m[at + ENTRY[4 * k]];
    offDiagonal[0] = m[at + 4];
    offDiagonal[1] = m[at + 3];
    offDiagonal[2] = m[at + 1];
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      if (this.rotate(0, 1, 2) + this.rotate(0, 2, 1) + this.rotate(1, 2, 0) === 0) break;
    }
    return this;
  }

  /** Writes the tensor with the present values and axes. */
  store(m: Float64Array, at: number): void {
    const { values, axes } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let k = 0; k < 3; k++) sum += values[k] * axes[3 * k + i] * axes[3 * k + j];
        m[at + ENTRY[3 * i + j]] = sum;
      }
    }
  }

  /** Makes entry pq zero, and returns 1 if that took a rotation. */
  private rotate(p: number, q: number, r: number): number {
    const { values, axes, offDiagonal } = this;
    const entry = offDiagonal[r];
    const size = Math.sqrt(Math.abs(values[p])) * Math.sqrt(Math.abs(values[q]));
    if (!(Math.abs(entry) > NEGLIGIBLE * size)) return 0;
    const cotangent = (values[q] - values[p]) / (2 * entry);
    const tangent =
      (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    values[p] -= tangent * entry;
    values[q] += tangent * entry;
    const rp = offDiagonal[q];
    const rq = offDiagonal[p];
    offDiagonal[r] = 0;
    offDiagonal[q] = cosine * rp - sine * rq;
    offDiagonal[p] = sine * rp + cosine * rq;
    for (let k = 0; k < 3; k++) {
      const alongP = axes[3 * p + k];
      const alongQ = axes[3 * q + k];
      axes[3 * p + k] = cosine * alongP - sine * alongQ;
      axes[3 * q + k] = sine * alongP + cosine * alongQ;
    }
    return 1;
  }
}

/** The logarithms of positive definite tensors. */
export function logarithms(tensors: Float64Array): Float64Array {
  const logs = new Float64Array(tensors.length);
  const eigen = new Eigen();
  for (let at = 0; at < tensors.length; at += TENSOR) {
    const { values } = eigen.load(tensors, at);
    for (let k = 0; k < 3; k++) values[k] = log(values[k]);
    eigen.store(logs, at);
  }
  return logs;
}

/** Multiplies the tensor at `at` by another with the same axes, which may be itself. */
function multiply(m: Float64Array, at: number, by: Float64Array, from: number): void {
  const xx = m[at] * by[from] + m[at + 1] * by[from + 1] + m[at + 3] * by[from + 3];
  const xy = m[at] * by[from + 1] + m[at + 1] * by[from + 2] + m[at + 3] * by[from + 4];
  const yy = m[at + 1] * by[from + 1] + m[at + 2] * by[from + 2] + m[at + 4] * by[from + 4];
  const xz = m[at] * by[from + 3] + m[at + 1] * by[from + 4] + m[at + 3] * by[from + 5];
  const yz = m[at + 1] * by[from + 3] + m[at + 2] * by[from + 4] + m[at + 4] * by[from + 5];
  m[at + 5] = m[at + 3] * by[from + 3] + m[at + 4] * by[from + 4] + m[at + 5] * by[from + 5];
  m[at] = xx;
  m[at + 1] = xy;
  m[at + 2] = yy;
  m[at + 3] = xz;
  m[at + 4] = yz;
}

function addToDiagonal(m: Float64Array, at: number, amount: number): void {
  m[at] += amount;
  m[at + 2] += amount;
  m[at + 5] += amount;
}

/** Writes the exponential of a tensor, which is spoiled. Scaling and squaring is several times quicker than finding its axes. */
export function exponential(tensor: Float64Array, out: Float64Array, at: number): void {
  const mean = (tensor[0] + tensor[2] + tensor[5]) / 3;
  addToDiagonal(tensor, 0, -mean);
  let squares = 0;
  for (let k = 0; k < 9; k++) squares += tensor[ENTRY[k]] * tensor[ENTRY[k]];
  let parts = 1;
  for (let norm = Math.sqrt(squares); norm > SERIES_NORM; norm /= 2) parts *= 2;

  for (let k = 0; k < TENSOR; k++) out[at + k] = 0;
  addToDiagonal(out, at, 1);
  for (let term = SERIES_TERMS; term > 0; term--) {
    multiply(out, at, tensor, 0);
    const share = 1 / (term * parts);
    for (let k = 0; k < TENSOR; k++) out[at + k] *= share;
    addToDiagonal(out, at, 1);
  }
  for (; parts > 1; parts /= 2) multiply(out, at, out, at);
  const size = exp(mean);
  for (let k = 0; k < TENSOR; k++) out[at + k] *= size;
}
