import { boundingBox, TetkitError, type Box, type TaskOptions, type Vec3 } from '@tetkit/core';
import {
  boxCenter,
  countsToOffsets,
  growBox,
  requireBox,
  requireMemory,
  requirePositive,
} from '@tetkit/core/internal';
import { clip, createSampler, fieldBounds, type FieldLike, type Sampler } from '@tetkit/fields';
import { runJob, type JobScope, type Steps } from '@tetkit/workers';
import { findBlocks, SAMPLED_BLOCK_BYTES, type Placement } from './find-blocks.js';
import { locateCuts, markCuts } from './find-cuts.js';
import { floodFromSeeds } from './flood.js';
import { BLOCK_POINTS, type Lattice } from './lattice.js';
import { DEFAULT_MAX_BYTES, requireResolvable } from './limits.js';
import { sampleSigns } from './sample-signs.js';

/** Where to lay a lattice. */
export interface LatticeOptions extends TaskOptions {
  /** The width of a cube, which is the length of the long edges. */
  size: number;
  /** The shape is cut off at this box. Default: the field's own bounds. */
  bounds?: Box;
  /**
   * Points inside the shape. Only the parts that hold one are meshed, and they are found by walking
   * the lattice from there, so the field needs no bounds. Default: every part within the bounds.
   */
  seeds?: readonly Vec3[];
  /** A corner of the lattice. Default: the middle of the bounds, or without any the first seed. */
  origin?: Vec3;
  /** The most working memory for the lattice, in bytes, up to 16 GiB. Default: 4 GiB. */
  maxBytes?: number;
}

/** A point's index must fit 31 bits. */
const HARD_MAX_BYTES = 2 ** 34;
const CUT_BYTES = 21;

export const LATTICE_KERNELS = { sampleSigns, markCuts, locateCuts };

/** Checks the options, and returns the field to sample and where. */
export function placeLattice(
  input: FieldLike,
  options: LatticeOptions,
): { field: FieldLike; placement: Placement } {
  const size = requirePositive('size', options.size);
  const maxBytes = Math.min(
    requirePositive('maxBytes', options.maxBytes ?? DEFAULT_MAX_BYTES),
    HARD_MAX_BYTES,
  );
  const field = options.bounds ? clip(input, options.bounds) : input;
  const { seeds } = options;
  if (
    seeds &&
    !(seeds.length > 0 && seeds.every((seed) => seed.length === 3 && seed.every(Number.isFinite)))
  ) {
    throw new TetkitError('bad-option', 'seeds must be one or more points of three finite numbers');
  }
  const known = fieldBounds(field);
  const bounds = known ?? (seeds && growBox(boundingBox(Float64Array.from(seeds.flat())), size));
  if (!bounds) throw new TetkitError('bad-option', 'the field is unbounded; give bounds or seeds');
  if (!(bounds[0] < bounds[3] && bounds[1] < bounds[4] && bounds[2] < bounds[5])) {
    throw new TetkitError(
      'no-volume',
      'the shape encloses no volume: its bounding box is flat or empty',
    );
  }
  const origin =
    options.origin ?? (seeds && !known ? seeds[0] : boxCenter(requireBox('bounds', bounds)));
  if (
    !(origin.length === 3 && origin.every((x, axis) => Math.abs(x - bounds[axis]) < 1e8 * size)) &&
    options.origin
  ) {
    throw new TetkitError(
      'bad-option',
      'origin must be three numbers within 1e8 sizes of the bounds',
    );
  }
  requireResolvable(bounds, size);
  return { field, placement: { origin, size, bounds, maxBytes, seeds } };
}

/** Steps 1 and 2 of section 3.1, as parallel loops over blocks. */
export function* sampleLatticeSteps(
  { context, allocate }: JobScope<Sampler>,
  placement: Placement,
): Steps<Lattice> {
  const flooded = placement.seeds && floodFromSeeds(context, placement, placement.seeds);
  const found = flooded ?? findBlocks(context, placement);
  const count = found.sampledBlocks;
  const cutArrays = (length: number): Omit<Lattice['cuts'], 'starts'> => ({
    inside: allocate(Int32Array, length),
    outside: allocate(Int32Array, length),
    directions: allocate(Uint8Array, length),
    fractions: allocate(Float64Array, length),
  });
  const lattice: Lattice = {
    ...found,
    blocks: allocate(Int32Array, found.blocks.length),
    neighbours: allocate(Int32Array, found.neighbours.length),
    signs: allocate(Int8Array, count * BLOCK_POINTS),
    cutOf: allocate(Int32Array, count * BLOCK_POINTS),
    cuts: { starts: allocate(Int32Array, count + 1), ...cutArrays(0) },
  };
  lattice.blocks.set(found.blocks);
  lattice.neighbours.set(found.neighbours);
  if (flooded) lattice.signs.set(flooded.signs);
  else yield { kernel: 'sampleSigns', count, input: lattice, stage: 'sampling' };
  yield { kernel: 'markCuts', count, input: lattice, stage: 'finding cuts' };
  const { starts } = lattice.cuts;
  const cutCount = countsToOffsets(starts);
  requireMemory(
    count * SAMPLED_BLOCK_BYTES + cutCount * CUT_BYTES,
    placement.maxBytes,
    placement.size,
    2,
  );
  lattice.cuts = { starts, ...cutArrays(cutCount) };
  yield { kernel: 'locateCuts', count, input: lattice, stage: 'cutting' };
  return lattice;
}

/** Lays a BCC lattice over a shape, and finds the sign of each point and where the surface cuts each edge. */
export function sampleLattice(input: FieldLike, options: LatticeOptions): Lattice {
  const { field, placement } = placeLattice(input, options);
  const program = { prepare: createSampler, kernels: LATTICE_KERNELS };
  return runJob(
    program,
    { setup: field, steps: (scope) => sampleLatticeSteps(scope, placement) },
    options,
  );
}
