import wasm from '#wasm';
import { kernelLoader } from '@tetkit/core/internal';

/** One step over some lanes of the registers, all given in bytes. It returns 0 if it leaves the step to JavaScript. */
export type VectorStep = (to: number, a: number, b: number, end: number, c: number) => number;

/** SIMD registers, and the steps that run on them, by the names of their operations. */
export interface VectorUnit {
  registers: Float64Array;
  steps: Map<string, VectorStep>;
}

/** For each operation that has a SIMD step, its name in assembly/kernels.ts. */
const EXPORTS = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'over',
  '^2': 'squared',
  min: 'least',
  max: 'greatest',
  abs: 'magnitude',
  sqrt: 'root',
  sin: 'sine',
  cos: 'cosine',
  '<': 'below',
  '<=': 'atMost',
  '==': 'equal',
  '&&': 'bothTrue',
  '||': 'eitherTrue',
  if: 'choose',
};

/** Enough for some two thousand steps. */
const REGISTER_BYTES = 2 ** 21;

const load = /* @__PURE__ */ kernelLoader<Record<string, VectorStep>>(wasm);
let unit: VectorUnit | undefined;

/** The unit that all formulas of a thread take turns on; undefined without WebAssembly. */
export function vectorUnit(): VectorUnit | undefined {
  if (unit) return unit;
  const kernels = load(REGISTER_BYTES);
  if (!kernels) return undefined;
  unit = {
    registers: new Float64Array(kernels.memory.buffer),
    steps: new Map(Object.entries(EXPORTS).map(([name, exported]) => [name, kernels[exported]])),
  };
  return unit;
}
