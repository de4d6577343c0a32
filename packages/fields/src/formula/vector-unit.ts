import wasm from '#wasm';
import { kernelLoader } from '@tetkit/core/internal';

/** One step over some lanes of the registers, all given in bytes. It returns 0 if it leaves the step to JavaScript. */
export type VectorStep = (to: number, a: number, b: number, end: number) => number;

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
};

/** Enough for some two thousand steps. */
const REGISTER_BYTES = 2 ** 21;

const load = /* @__PURE__ */ kernelLoader<Record<string, VectorStep>>(wasm);
let unit: { registers: Float64Array; steps: Map<string, VectorStep> } | undefined;

/** The SIMD registers that all formulas of a thread take turns on, and the steps that it has; undefined without WebAssembly. */
export function vectorUnit(): typeof unit {
  const kernels = unit ? undefined : load(REGISTER_BYTES);
  return (unit ??= kernels && {
    registers: new Float64Array(kernels.memory.buffer),
    steps: new Map(Object.entries(EXPORTS).map(([name, exported]) => [name, kernels[exported]])),
  });
}
