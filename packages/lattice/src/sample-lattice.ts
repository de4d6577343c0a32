import { countsToOffsets, PLAIN_ENGINE, requireMemory, type Engine } from '@tetkit/core/internal';
import { createSampler, type FieldLike, type Sampler } from '@tetkit/fields';
import { runJob, type Steps } from '@tetkit/workers';
import { findBlocks, SAMPLED_BLOCK_BYTES } from './find-blocks.js';
import { locateCuts, markCuts } from './find-cuts.js';
import { floodFromSeeds } from './flood.js';
import type { Cuts, Lattice } from './lattice.js';
import { placeLattice, type LatticeOptions, type Placement } from './placement.js';
import { BLOCK_POINTS } from './portable/places.js';
import { sampleSigns } from './sample-signs.js';

/** A cut takes 17 bytes here, and about 4 in a mesher. */
const CUT_BYTES = 21;

/** Workers are started for a loop whose rest takes this long: one needs about half of it to come up. */
const PAYING_MS = 150;

/** The mesh of this many blocks takes long enough for workers to be started at once, whatever the field. */
const PAYING_BLOCKS = 1200;

/** The same for a band, whose filling is serial. */
const PAYING_BAND_BLOCKS = 8000;

/** The kernels that {@link sampleLatticeSteps} runs. */
export const LATTICE_KERNELS = { sampleSigns, markCuts, locateCuts };

function allocateCuts({ allocate }: Engine, starts: Int32Array, count: number): Cuts {
  return {
    starts,
    inside: allocate(Int32Array, count),
    outside: allocate(Int32Array, count),
    directions: allocate(Uint8Array, count),
    fractions: allocate(Float64Array, count),
  };
}

/** Steps 1 and 2 of Labelle 2007, section 3.1, as parallel loops over blocks. */
export function* sampleLatticeSteps(
  sampler: Sampler,
  engine: Engine,
  placement: Placement,
): Steps<Lattice> {
  const { seeds, maxBytes, size } = placement;

  // Step 1: the sign of each point. A walk from seeds finds them as it goes.
  const flooded = seeds && (yield* floodFromSeeds(sampler, engine, placement, seeds));
  const found = flooded ?? (yield* findBlocks(sampler, engine, placement));
  const count = found.sampledBlocks;
  const lattice: Lattice = {
    ...found,
    signs: flooded?.signs ?? engine.allocate(Int8Array, count * BLOCK_POINTS),
    cutOf: engine.allocate(Int32Array, count * BLOCK_POINTS),
    cuts: allocateCuts(engine, engine.allocate(Int32Array, count + 1), 0),
  };
  const isLarge =
    found.blocks.length / 3 >= (placement.bandOnly ? PAYING_BAND_BLOCKS : PAYING_BLOCKS);
  const loop = { count, input: lattice, leastMs: isLarge ? 0 : PAYING_MS };
  if (!flooded) yield { ...loop, kernel: 'sampleSigns', stage: 'sampling' };

  // Step 2: the cuts. They are counted first, so that each block knows where to write its own.
  yield { ...loop, kernel: 'markCuts', stage: 'finding cuts' };
  const cutCount = countsToOffsets(lattice.cuts.starts);
  requireMemory(count * SAMPLED_BLOCK_BYTES + cutCount * CUT_BYTES, maxBytes, size, 2);
  lattice.cuts = allocateCuts(engine, lattice.cuts.starts, cutCount);
  yield { ...loop, kernel: 'locateCuts', stage: 'cutting' };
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
    { setup: field, steps: ({ context }) => sampleLatticeSteps(context, PLAIN_ENGINE, placement) },
    options,
  );
}
