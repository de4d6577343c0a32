/* Browsers run the portable kernels as JavaScript, which keeps the bundle small. See arena-node.ts. */
import { PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { JobScope, Kernel, Steps } from '@tetkit/workers';
import type { EngineKernel, Scope } from './scope.js';

export function kernelInArena(kernel: EngineKernel): Kernel<Sampler> {
  return (sampler, input) => kernel(sampler, input, PLAIN_ENGINE);
}

export function stepsInArena<Result>(
  scope: JobScope<Sampler>,
  steps: (scope: Scope) => Steps<Result>,
): Steps<Result> {
  return steps({ ...scope, engine: { ...PLAIN_ENGINE, allocate: scope.allocate } });
}

export const recycling: (engine: Engine, unused: ArrayBufferView[]) => Engine = (engine) => engine;

export const touch: (table: Int32Array) => Iterable<undefined> = () => [];
