/*
 * Portable kernels are plain TypeScript that also compiles as AssemblyScript, so one source gives the same bits in
 * JavaScript and in WebAssembly. .scripts/portable-source.js says what such a file may hold.
 */
import type { NumericArray } from '../mesh/mesh.js';

/** A double in a portable kernel, where a plain `number` is a 32-bit integer. */
export type Double = number;

/** A portable kernel: a function of a record of arrays and numbers, and of up to two integers. */
export type PortableKernel<State> = (state: State, a: number, b: number) => number;

/** The constructor of a typed array. */
interface ArrayMaker<T> {
  new (buffer: ArrayBufferLike, offset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** What runs portable kernels: JavaScript, or WebAssembly on arrays that lie in its memory. */
export interface Engine {
  /** Makes a zeroed array. Every array that a kernel writes must come from here. */
  allocate: <T>(type: ArrayMaker<T>, length: number) => T;
  /** Ties a kernel to its state, of which only the entries of arrays from `allocate` may change afterwards. */
  bind: <State>(kernel: PortableKernel<State>, state: State) => (a: number, b?: number) => number;
}

/** Runs kernels as the JavaScript that they are. */
export const PLAIN_ENGINE: Engine = {
  allocate: (type, length) => new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT)),
  bind:
    (kernel, state) =>
    (a, b = 0) =>
      kernel(state, a, b),
};

/** Serial work that yields wherever it may be interrupted. */
export type Slices<Result = void> = Generator<undefined, Result, void>;

/** Calls `work` on the ranges of at most `length` items that make up `count`, and returns the sum of its results. */
export function* inSlices(
  count: number,
  length: number,
  work: (from: number, to: number) => unknown,
): Slices<number> {
  let sum = 0;
  for (let from = 0; from < count; from += length) {
    sum += Number(work(from, Math.min(count, from + length)) ?? 0);
    yield;
  }
  return sum;
}

/** So many entries are copied to fresh memory in a few milliseconds. */
const COPIED_PER_SLICE = 0x40000;

/** Copies one typed array into another, from index `at` of that. */
export function copyInSlices(source: NumericArray, target: NumericArray, at = 0): Slices<number> {
  return inSlices(source.length, COPIED_PER_SLICE, (from, to) =>
    target.set(source.subarray(from, to), at + from),
  );
}

/** Does sliced work without a break. */
export function atOnce<Result>(slices: Slices<Result>): Result {
  for (;;) {
    const step = slices.next();
    if (step.done) return step.value;
  }
}
