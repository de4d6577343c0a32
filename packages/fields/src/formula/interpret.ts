import type { Evaluator } from '../sampling/sampler.js';
import { rangeOfStep, type Interval, type Operation } from './operations.js';
import { parseFormula, VARIABLES, type FormulaCode } from './parse.js';
import { vectorUnit, type VectorStep } from './vector-unit.js';

/** Each step runs over this many points at once, which spreads the cost of interpreting it. */
const LANES = 128;
/** Fewer points than this are not worth the SIMD unit. */
const LEAST_VECTOR_COUNT = 2;

/** One step over `count` lanes of the registers `r`; `to`, `a`, `b` and `c` are where its result and its arguments start. */
type Loop = (r: Float64Array, to: number, a: number, b: number, count: number, c: number) => void;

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
  return (r, to, a, b, count, c) => {
    for (let i = 0; i < count; i++) r[to + i] = value(r[a + i], r[b + i], r[c + i]);
  };
}

/** A step that is not a constant, with the registers of its result and its arguments. */
interface Instruction {
  loop: Loop;
  vector: VectorStep | undefined;
  operation: Operation;
  to: number;
  a: number;
  b: number;
  c: number;
}

/** A formula's steps, sorted into those that are set once and those that are run. */
interface Program {
  constants: { to: number; value: number }[];
  instructions: Instruction[];
  registerCount: number;
  result: number;
}

function compile({ steps, result }: FormulaCode): Program {
  const constants: Program['constants'] = [];
  const instructions: Instruction[] = [];
  const unit = vectorUnit();
  steps.forEach((step, index) => {
    const to = VARIABLES.length + index;
    if ('constant' in step) {
      constants.push({ to, value: step.constant });
      return;
    }
    const { name, operation, a, b, c } = step;
    const loop = LOOPS[name] ?? generalLoop(operation);
    instructions.push({ loop, vector: unit?.steps.get(name), operation, to, a, b, c });
  });
  return { constants, instructions, registerCount: VARIABLES.length + steps.length, result };
}

function loadConstants({ constants }: Program, registers: Float64Array, lanes: number): void {
  for (const { to, value } of constants) registers.fill(value, to * LANES, to * LANES + lanes);
}

/** Runs the instructions over some lanes. With `useVectors`, the registers must be those of the SIMD unit. */
function run(
  instructions: Instruction[],
  registers: Float64Array,
  lanes: number,
  useVectors: boolean,
): void {
  for (let s = 0; s < instructions.length; s++) {
    const { loop, vector, to, a, b, c } = instructions[s];
    if (useVectors && vector) {
      const isDone = vector(8 * LANES * to, 8 * LANES * a, 8 * LANES * b, 8 * lanes, 8 * LANES * c);
      if (isDone) continue;
    }
    loop(registers, to * LANES, a * LANES, b * LANES, lanes, c * LANES);
  }
}

function valuesOf(program: Program): Evaluator['values'] {
  const { instructions, registerCount, result } = program;
  const own = new Float64Array(registerCount * LANES);
  const shared = vectorUnit()?.registers;
  loadConstants(program, own, LANES);
  return (points, count, out) => {
    const useVectors =
      count >= LEAST_VECTOR_COUNT && shared !== undefined && own.length <= shared.length;
    const registers = useVectors ? shared : own;
    // Other formulas use the unit too. It takes lanes in pairs, so it may read one more than `count`.
    if (useVectors) loadConstants(program, registers, Math.min(LANES, count + 1));
    for (let start = 0; start < count; start += LANES) {
      const lanes = Math.min(LANES, count - start);
      for (let i = 0; i < lanes; i++) {
        const at = 3 * (start + i);
        registers[i] = points[at];
        registers[LANES + i] = points[at + 1];
        registers[2 * LANES + i] = points[at + 2];
      }
      run(instructions, registers, lanes, useVectors);
      for (let i = 0; i < lanes; i++) out[start + i] = registers[result * LANES + i];
    }
  };
}

/** Runs the same instructions on intervals. */
function rangeOf({ constants, instructions, registerCount, result }: Program): Evaluator['range'] {
  // Every interval starts as doubles and is only copied into, so that the engine sees one kind of array and compiles this once.
  const intervals = Array.from({ length: registerCount }, (): Interval => [0.5, 0.5]);
  for (const { to, value } of constants) intervals[to].fill(value);
  return (box, out) => {
    for (let axis = 0; axis < 3; axis++) {
      intervals[axis][0] = box[axis];
      intervals[axis][1] = box[axis + 3];
    }
    for (let s = 0; s < instructions.length; s++) {
      const { operation, to, a, b, c } = instructions[s];
      const range = rangeOfStep(operation, intervals[a], intervals[b], intervals[c]);
      intervals[to][0] = range[0];
      intervals[to][1] = range[1];
    }
    const range = intervals[result];
    const isKnown = range[0] <= range[1];
    out[0] = isKnown ? range[0] : -Infinity;
    out[1] = isKnown ? range[1] : Infinity;
  };
}

/** Interprets a formula: on batches of points for its values, and by interval arithmetic for its ranges. */
export function formulaEvaluator(text: string): Evaluator {
  const program = compile(parseFormula(text));
  return { values: valuesOf(program), range: rangeOf(program) };
}
