import type { Star } from '../workpiece/star.js';
import type { Stepper } from './mover.js';

/** A function of where a vertex is, relative to where it was. */
export interface Objective {
  /** Called once for each star. */
  prepare: (star: Star) => void;
  /** Returns the value, or Infinity out of bounds, and writes the gradient and then the Hessian: xx, xy, xz, yy, yz, zz. */
  evaluate: (star: Star, at: Float64Array, out: Float64Array) => number;
}

/**
 * Writes the Newton step within the directions that a vertex may take, for the derivatives of an
 * {@link Objective}. False unless the Hessian is positive there.
 */
export function solveWithin({ axis, freedom }: Star, d: Float64Array, step: Float64Array): boolean {
  const x = axis[0];
  const y = axis[1];
  const z = axis[2];
  const hx = d[3] * x + d[4] * y + d[5] * z;
  const hy = d[4] * x + d[6] * y + d[7] * z;
  const hz = d[5] * x + d[7] * y + d[8] * z;
  const curvature = hx * x + hy * y + hz * z;
  const slope = d[0] * x + d[1] * y + d[2] * z;
  if (freedom === 1) {
    for (let k = 0; k < 3; k++) step[k] = (-slope / curvature) * axis[k];
    return curvature > 0;
  }
  // In a plane, the Hessian is projected onto it and made stiff across it.
  const on = freedom === 2 ? 1 : 0;
  const stiff = on * (curvature + Math.abs(d[3]) + Math.abs(d[6]) + Math.abs(d[8]));
  const xx = d[3] - on * 2 * hx * x + stiff * x * x;
  const yy = d[6] - on * 2 * hy * y + stiff * y * y;
  const zz = d[8] - on * 2 * hz * z + stiff * z * z;
  const xy = d[4] - on * (hx * y + hy * x) + stiff * x * y;
  const xz = d[5] - on * (hx * z + hz * x) + stiff * x * z;
  const yz = d[7] - on * (hy * z + hz * y) + stiff * y * z;
  const gx = d[0] - on * slope * x;
  const gy = d[1] - on * slope * y;
  const gz = d[2] - on * slope * z;
  const a = yy * zz - yz * yz;
  const b = xz * yz - xy * zz;
  const c = xy * yz - xz * yy;
  const e = xx * zz - xz * xz;
  const f = xy * xz - xx * yz;
  const g = xx * yy - xy * xy;
  const determinant = xx * a + xy * b + xz * c;
  step[0] = -(a * gx + b * gy + c * gz) / determinant;
  step[1] = -(b * gx + e * gy + f * gz) / determinant;
  step[2] = -(c * gx + f * gy + g * gz) / determinant;
  return xx > 0 && g > 0 && determinant > 0;
}

/** Minimises an objective by Newton's method, with a search along each step. */
export class Newton implements Stepper {
  iterations: number;
  /** A move that lowers the objective by less than this share is not worth making. */
  leastGain: number;
  private readonly objective: Objective;
  private derivatives = new Float64Array(9);
  private trialDerivatives = new Float64Array(9);
  private readonly direction = new Float64Array(3);
  private readonly trial = new Float64Array(3);

  constructor(objective: Objective, iterations: number, leastGain: number) {
    this.objective = objective;
    this.iterations = iterations;
    this.leastGain = leastGain;
  }

  propose(star: Star, step: Float64Array): boolean {
    const { objective, direction, trial } = this;
    step.fill(0);
    objective.prepare(star);
    const first = objective.evaluate(star, step, this.derivatives);
    let value = first;
    for (let iteration = 0; iteration < this.iterations && value < Infinity; iteration++) {
      const d = this.derivatives;
      const before = value;
      for (let tries = 0; !solveWithin(star, d, direction); tries++) {
        if (tries === 3) return value < first;
        const shift =
          Math.abs(d[3]) +
          Math.abs(d[6]) +
          Math.abs(d[8]) +
          Math.abs(d[4]) +
          Math.abs(d[5]) +
          Math.abs(d[7]);
        d[3] += shift;
        d[6] += shift;
        d[8] += shift;
      }
      const expected = -(d[0] * direction[0] + d[1] * direction[1] + d[2] * direction[2]);
      if (!(expected > this.leastGain * value)) break;
      // Near a barrier the objective is far from quadratic, and steps much longer than Newton's pay.
      for (let tries = 0, share = 1; tries < 12; tries++) {
        for (let k = 0; k < 3; k++) trial[k] = step[k] + share * direction[k];
        const found = objective.evaluate(star, trial, this.trialDerivatives);
        if (found < value) {
          const steep = found < 0.5 * value && share >= 1;
          const spare = this.derivatives;
          value = found;
          step.set(trial);
          this.derivatives = this.trialDerivatives;
          this.trialDerivatives = spare;
          if (!steep) break;
          share *= 2;
        } else if (value < before || tries > 3) break;
        else share /= 3;
      }
      if (!(value < (1 - this.leastGain) * before)) break;
    }
    return value < (1 - this.leastGain / 2) * first;
  }
}
