import { kernelInArena } from '#arena';
import type { Engine } from '@tetkit/core/internal';
import { createSampler, type FieldLike, type Sampler } from '@tetkit/fields';
import { LATTICE_KERNELS } from '@tetkit/lattice/internal';
import type { Program } from '@tetkit/workers';
import { countTets } from './count-tets.js';
import { numberBlock, type Numbering } from './portable/number.js';
import { writeBlock } from './write-block.js';

function numberVertices(
  _: Sampler,
  numbering: Numbering,
  { bind }: Engine,
): (block: number) => void {
  return bind(numberBlock, numbering);
}

const KERNELS = { ...LATTICE_KERNELS, countTets, numberVertices, writeBlock };

/** What the calling thread and the workers run. Its jobs go through `stepsInArena`. */
export const program: Program<FieldLike, Sampler> = {
  prepare: createSampler,
  kernels: Object.fromEntries(
    Object.entries(KERNELS).map(([name, kernel]) => [name, kernelInArena(kernel)]),
  ),
};
