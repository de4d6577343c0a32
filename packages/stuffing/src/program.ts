import { createSampler, type FieldLike, type Sampler } from '@tetkit/fields';
import { LATTICE_KERNELS } from '@tetkit/lattice/internal';
import type { Program } from '@tetkit/workers';
import { countTets } from './count-tets.js';
import { numberVertices } from './number-vertices.js';
import { writeBlock } from './write-block.js';

/** What the calling thread and the workers run. */
export const program: Program<FieldLike, Sampler> = {
  prepare: createSampler,
  kernels: { ...LATTICE_KERNELS, countTets, numberVertices, writeBlock },
};
