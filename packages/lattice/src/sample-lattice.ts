import { countsToOffsets, requireMemory } from '@tetkit/core/internal';
import { createSampler, type FieldLike, type Sampler } from '@tetkit/fields';
import { runJob, type JobScope, type Steps } from '@tetkit/workers';
import { findBlocks, SAMPLED_BLOCK_BYTES } from './find-blocks.js';
import { locateCuts, markCuts } from './find-cuts.js';
import { floodFromSeeds } from './flood.js';
import { BLOCK_POINTS, type Cuts, type Lattice, type LatticeBlocks } from './lattice.js';
import { placeLattice, type LatticeOptions, type Placement } from './placement.js';
import { sampleSigns } from './sample-signs.js';

/** A cut takes 17 bytes here, and about 4 in a mesher. */
const CUT_BYTES = 21;

/** The kernels that {@link sampleLatticeSteps} runs. */
export const LATTICE_KERNELS = { sampleSigns, markCuts, locateCuts };

function allocateCuts({ allocate }: JobScope<Sampler>, starts: Int32Array, count: number): Cuts {
  return {
    starts,
    inside: allocate(Int32Array, count),
    outside: allocate(Int32Array, count),
    directions: allocate(Uint8Array, count),
    fractions: allocate(Float64Array, count),
  };
}

/** A lattice with no signs or cuts yet, in memory that the job's threads share. */
function allocateLattice(scope: JobScope<Sampler>, found: LatticeBlocks): Lattice {
  const { allocate } = scope;
  const { origin, size, sampledBlocks } = found;
  const blocks = allocate(Int32Array, found.blocks.length);
  const neighbours = allocate(Int32Array, found.neighbours.length);
  blocks.set(found.blocks);
  neighbours.set(found.neighbours);
  return {
    origin,
    size,
    blocks,
    sampledBlocks,
    neighbours,
    signs: allocate(Int8Array, sampledBlocks * BLOCK_POINTS),
    cutOf: allocate(Int32Array, sampledBlocks * BLOCK_POINTS),
    cuts: allocateCuts(scope, allocate(Int32Array, sampledBlocks + 1), 0),
  };
}

/** Steps 1 and 2 of Labelle 2007, section 3.1, as parallel loops over blocks. */
export function* sampleLatticeSteps(
  scope: JobScope<Sampler>,
  placement: Placement,
): Steps<Lattice> {
  const { seeds, maxBytes, size } = placement;

  // Step 1: the sign of each point. A walk from seeds finds them as it goes.
  const flooded = seeds && floodFromSeeds(scope.context, placement, seeds);
  const lattice = allocateLattice(scope, flooded ?? findBlocks(scope.context, placement));
  const count = lattice.sampledBlocks;
  if (flooded) lattice.signs.set(flooded.signs);
  else yield { kernel: 'sampleSigns', count, input: lattice, stage: 'sampling' };

  // Step 2: the cuts. They are counted first, so that each block knows where to write its own.
  yield { kernel: 'markCuts', count, input: lattice, stage: 'finding cuts' };
  const cutCount = countsToOffsets(lattice.cuts.starts);
  requireMemory(count * SAMPLED_BLOCK_BYTES + cutCount * CUT_BYTES, maxBytes, size, 2);
  lattice.cuts = allocateCuts(scope, lattice.cuts.starts, cutCount);
  yield { kernel: 'locateCuts', count, input: lattice, stage: 'cutting' };
  return lattice;
}

/**
 * Lays a BCC lattice over a shape, and finds the sign of each point and where the surface cuts each edge.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { sampleLattice } from '@tetkit/lattice';
 *
 * const { size, cuts } = sampleLattice(sphere(1), { size: 0.4 });
 * console.log(size, cuts.fractions.length); // 0.4 518
 * ```
 */
export function sampleLattice(input: FieldLike, options: LatticeOptions): Lattice {
  const { field, placement } = placeLattice(input, options);
  const program = { prepare: createSampler, kernels: LATTICE_KERNELS };
  return runJob(
    program,
    { setup: field, steps: (scope) => sampleLatticeSteps(scope, placement) },
    options,
  );
}
