import { rangeOfStep, type Interval } from './operations.js';
import type { Step } from './parse.js';

/** What a condition may speak of: a position, and the unit normal of a surface there. */
export const CONDITION_VARIABLES = ['x', 'y', 'z', 'nx', 'ny', 'nz'];
/** The register of the first step. */
export const FIRST_STEP = 6;

/** One inequality of a {@link Condition}, as a function that is negative where it holds. */
export interface Comparison {
  /** Tells it from the other conditions. */
  kind: 'comparison';
  /** Whether it fails where the margin is 0. */
  isStrict: boolean;
  /** Whether, for any one normal, the margin is linear in the position. */
  isLinear: boolean;
  /** The lesser side minus the greater, at the point x, y, z with a normal. */
  margin: (point: Float64Array, normal: Float64Array) => number;
  /** A lowest and a highest margin that hold throughout a box, for one normal. Both are NaN if nothing is known. */
  range: (box: Float64Array, normal: Float64Array) => [low: number, high: number];
}

/** One side of an inequality: a register, times 1 or -1. */
export interface Term {
  register: number;
  sign: number;
}

/** The registers of the steps that some registers are computed from, in order. */
function stepsBehind(steps: Step[], registers: number[]): number[] {
  const needed = new Set(registers);
  for (const register of needed) {
    const step = steps[register - FIRST_STEP] as Step | undefined;
    if (step && 'name' in step) needed.add(step.a).add(step.b).add(step.c);
  }
  return [...needed].filter((register) => register >= FIRST_STEP).sort((a, b) => a - b);
}

/** The degree of each register as a polynomial in the position; above 1 for all that is not linear. */
function degreesOf(steps: Step[]): number[] {
  const degrees = [1, 1, 1, 0, 0, 0];
  function degreeOf(step: Step): number {
    if ('constant' in step) return 0;
    const [a, b, c] = [degrees[step.a], degrees[step.b], degrees[step.c]];
    if (step.name === '+' || step.name === '-') return Math.max(a, b);
    if (step.name === '*') return a + b;
    if (step.name === '/' && b === 0) return a;
    return a + b + c === 0 ? 0 : Infinity;
  }
  for (const step of steps) degrees.push(degreeOf(step));
  return degrees;
}

/** The inequality `lesser < greater`, or `lesser <= greater`. */
export function comparisonOf(
  steps: Step[],
  lesser: Term,
  greater: Term,
  isStrict: boolean,
): Comparison {
  const values = new Float64Array(FIRST_STEP + steps.length);
  const intervals = Array.from(values, (): Interval => [0, 0]);
  const instructions = stepsBehind(steps, [lesser.register, greater.register]).flatMap((to) => {
    const step = steps[to - FIRST_STEP];
    if ('name' in step) return [{ ...step, to }];
    values[to] = step.constant;
    intervals[to] = [step.constant, step.constant];
    return [];
  });
  const degrees = degreesOf(steps);
  const endOf = ({ register, sign }: Term, end: number): number =>
    sign * intervals[register][sign > 0 ? end : 1 - end];
  return {
    kind: 'comparison',
    isStrict,
    isLinear: degrees[lesser.register] <= 1 && degrees[greater.register] <= 1,
    margin(point, normal) {
      for (let k = 0; k < 3; k++) {
        values[k] = point[k];
        values[3 + k] = normal[k];
      }
      for (const { operation, to, a, b, c } of instructions) {
        values[to] = operation.value(values[a], values[b], values[c]);
      }
      return lesser.sign * values[lesser.register] - greater.sign * values[greater.register];
    },
    range(box, normal) {
      for (let k = 0; k < 3; k++) {
        intervals[k][0] = box[k];
        intervals[k][1] = box[3 + k];
        intervals[3 + k].fill(normal[k]);
      }
      for (const { operation, to, a, b, c } of instructions) {
        intervals[to] = rangeOfStep(operation, intervals[a], intervals[b], intervals[c]);
      }
      return [endOf(lesser, 0) - endOf(greater, 1), endOf(lesser, 1) - endOf(greater, 0)];
    },
  };
}
