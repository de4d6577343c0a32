import { dot3 } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { newtonStep } from './newton-step.js';

/** The effort of one Newton iteration. The values were found by trial. */
const SEARCH = {
  /** How often the Hessian is shifted to make it positive. One shift does that unless its entries are not finite. */
  maxShifts: 3,
  /** The most points on one line. It bounds the doubling of the step, which gains most where a tet is almost flat. */
  maxPoints: 12,
  /** How often a step that gains nothing is shortened. After that, what is left of it is not worth an evaluation. */
  maxRetreats: 4,
  /** What such a step is divided by. Near a barrier, halving takes too many tries. */
  retreat: 3,
  /** A step that leaves less than this share of the objective is doubled, since the minimum is then likely to be farther on. */
  steepShare: 0.5,
} as const;

/** A function of where a vertex is, relative to where it was. */
export interface Objective {
  /** Called once for each star. */
  prepare: (star: Star) => void;
  /** Returns the value, or Infinity out of bounds, and writes the gradient and then the Hessian: xx, xy, xz, yy, yz, zz. */
  evaluate: (star: Star, at: Float64Array, out: Float64Array) => number;
}

/** How hard Newton's method tries for one vertex. */
export interface NewtonOptions {
  /** The most iterations. Default: 3. */
  iterations?: number;
  /** A move that lowers the objective by less than this share is not made. The higher, the sooner sweeps come to rest. */
  leastGain?: number;
}

/** Minimises an objective by Newton's method, with a search along each step. */
export class Newton implements Stepper {
  private readonly objective: Objective;
  private readonly iterations: number;
  private readonly leastGain: number;
  /** The derivatives at the best point so far, and at the one being tried. */
  private derivatives = new Float64Array(9);
  private trialDerivatives = new Float64Array(9);
  private readonly direction = new Float64Array(3);
  private readonly trial = new Float64Array(3);

  constructor(objective: Objective, { iterations, leastGain }: Required<NewtonOptions>) {
    this.objective = objective;
    this.iterations = iterations;
    this.leastGain = leastGain;
  }

  findStep(star: Star, step: Float64Array): boolean {
    const { objective, leastGain } = this;
    step.fill(0);
    objective.prepare(star);
    const first = objective.evaluate(star, step, this.derivatives);
    let value = first;
    for (let iteration = 0; iteration < this.iterations && value < Infinity; iteration++) {
      if (!this.findDirection(star)) return value < first;
      const expectedGain = -dot3(this.derivatives, 0, this.direction, 0);
      if (!(expectedGain > leastGain * value)) break;
      const before = value;
      value = this.searchLine(star, step, before);
      if (!(value < (1 - leastGain) * before)) break;
    }
    return value < (1 - leastGain / 2) * first;
  }

  /** Newton's direction, after adding to the Hessian's diagonal until it is positive. */
  private findDirection(star: Star): boolean {
    const d = this.derivatives;
    for (let shifts = 0; !newtonStep(star, d, this.direction); shifts++) {
      if (shifts === SEARCH.maxShifts) return false;
      const diagonal = Math.abs(d[3]) + Math.abs(d[6]) + Math.abs(d[8]);
      const shift = diagonal + Math.abs(d[4]) + Math.abs(d[5]) + Math.abs(d[7]);
      d[3] += shift;
      d[6] += shift;
      d[8] += shift;
    }
    return true;
  }

  /** Adds to `step` as much of the direction as pays, and returns the objective there. */
  private searchLine(star: Star, step: Float64Array, start: number): number {
    const { direction, trial } = this;
    let value = start;
    let share = 1;
    for (let tries = 0; tries < SEARCH.maxPoints; tries++) {
      for (let k = 0; k < 3; k++) trial[k] = step[k] + share * direction[k];
      const found = this.objective.evaluate(star, trial, this.trialDerivatives);
      if (!(found < value)) {
        if (value < start || tries >= SEARCH.maxRetreats) break;
        share /= SEARCH.retreat;
        continue;
      }
      // Near a barrier the objective is far from quadratic, and steps much longer than Newton's pay.
      const isSteep = found < SEARCH.steepShare * value && share >= 1;
      value = found;
      step.set(trial);
      const spare = this.derivatives;
      this.derivatives = this.trialDerivatives;
      this.trialDerivatives = spare;
      if (!isSteep) break;
      share *= 2;
    }
    return value;
  }
}
