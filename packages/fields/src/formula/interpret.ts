import type { Evaluator } from '../sampling/sampler.js';
import type { Interval, Operation } from './operations.js';
import { parseFormula, VARIABLES } from './parse.js';
import { vectorUnit, type VectorStep } from './vector-unit.js';

/** Each step runs over this many points at once, which spreads the cost of interpreting it. */
const LANES = 128;
/** Fewer points than this are not worth the SIMD unit. */
const LEAST_VECTOR_COUNT = 16;

type Loop = (r: Float64Array, to: number, a: number, b: number, count: number) => void;

/** The common steps have loops of their own, in which the engine sees one operation and inlines it. */
// prettier-ignore
const LOOPS: Record<string, Loop | undefined> = {
  '+': (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = r[a + i] + r[b + i]; },
  '-': (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = r[a + i] - r[b + i]; },
  '*': (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = r[a + i] * r[b + i]; },
  '/': (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = r[a + i] / r[b + i]; },
  '^2': (r, to, a, _, n) => { for (let i = 0; i < n; i++) r[to + i] = r[a + i] * r[a + i]; },
  min: (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = Math.min(r[a + i], r[b + i]); },
  max: (r, to, a, b, n) => { for (let i = 0; i < n; i++) r[to + i] = Math.max(r[a + i], r[b + i]); },
  abs: (r, to, a, _, n) => { for (let i = 0; i < n; i++) r[to + i] = Math.abs(r[a + i]); },
  sqrt: (r, to, a, _, n) => { for (let i = 0; i < n; i++) r[to + i] = Math.sqrt(r[a + i]); },
};

function generalLoop({ value }: Operation): Loop {
  return (r, to, a, b, count) => {
    for (let i = 0; i < count; i++) r[to + i] = value(r[a + i], r[b + i]);
  };
}

export function formulaEvaluator(text: string): Evaluator {
  const { steps, result } = parseFormula(text);
  const own = new Float64Array((VARIABLES.length + steps.length) * LANES);
  const unit = own.length <= (vectorUnit()?.registers.length ?? 0) ? vectorUnit() : undefined;
  const constants: number[] = [];
  const intervals: Interval[] = VARIABLES.map(() => [0, 0]);
  const code: {
    loop: Loop;
    vector?: VectorStep;
    operation: Operation;
    to: number;
    a: number;
    b: number;
  }[] = [];
  steps.forEach((step, index) => {
    const to = VARIABLES.length + index;
    const value = 'constant' in step ? step.constant : 0;
    intervals.push([value, value]);
    own.fill(value, to * LANES, (to + 1) * LANES);
    if ('constant' in step) return void constants.push(to * LANES);
    code.push({
      loop: LOOPS[step.name] ?? generalLoop(step.operation),
      vector: unit?.steps.get(step.name),
      operation: step.operation,
      to,
      a: step.a,
      b: step.b,
    });
  });
  return {
    values(points, count, out) {
      const registers = unit && count >= LEAST_VECTOR_COUNT ? unit.registers : own;
      if (registers !== own) {
        for (const at of constants) registers.fill(own[at], at, at + Math.min(LANES, count + 1));
      }
      for (let start = 0; start < count; start += LANES) {
        const lanes = Math.min(LANES, count - start);
        for (let i = 0, at = 3 * start; i < lanes; i++, at += 3) {
          registers[i] = points[at];
          registers[LANES + i] = points[at + 1];
          registers[2 * LANES + i] = points[at + 2];
        }
        for (let s = 0; s < code.length; s++) {
          const { loop, vector, to, a, b } = code[s];
          if (
            registers !== own &&
            vector?.(8 * LANES * to, 8 * LANES * a, 8 * LANES * b, 8 * lanes)
          ) {
            continue;
          }
          loop(registers, to * LANES, a * LANES, b * LANES, lanes);
        }
        for (let i = 0; i < lanes; i++) out[start + i] = registers[result * LANES + i];
      }
    },
    range(box, out) {
      for (let axis = 0; axis < 3; axis++) {
        intervals[axis][0] = box[axis];
        intervals[axis][1] = box[axis + 3];
      }
      for (const { operation, to, a, b } of code) {
        const range = (intervals[to] = operation.range(intervals[a], intervals[b]));
        if (range[0] <= range[1]) continue;
        out[0] = -Infinity;
        out[1] = Infinity;
        return;
      }
      out[0] = intervals[result][0];
      out[1] = intervals[result][1];
    },
  };
}
