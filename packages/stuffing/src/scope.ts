import type { Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { JobScope } from '@tetkit/workers';

/** Workers are started for a loop whose rest takes this long: one needs about half of it to come up. */
export const PAYING_MS = 150;

/** What the steps of stuffing are given. `allocate` is for the result, and the engine's is for what only the job needs. */
export interface Scope extends JobScope<Sampler> {
  engine: Engine;
}

/** A kernel of a loop that runs portable kernels. */
export type EngineKernel = (
  sampler: Sampler,
  input: never,
  engine: Engine,
) => (index: number) => void;
