import { PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { cutSearch, type SteeredSampler } from '@tetkit/fields/internal';
import type { Lattice } from './lattice.js';
import { listBlockCuts, markBlockCuts } from './portable/cuts.js';
import { HALO_POINTS, HALO_ROWS } from './portable/halo.js';
import { BLOCK_POINTS, DIRECTION_COUNT } from './portable/places.js';

/** The kernel that counts and marks the cuts of a block. */
export function markCuts(
  _: Sampler,
  lattice: Lattice,
  { allocate, bind }: Engine = PLAIN_ENGINE,
): (block: number) => void {
  const signs = allocate(Int8Array, HALO_POINTS);
  return bind(markBlockCuts, { lattice, signs, rows: allocate(Int32Array, HALO_ROWS) });
}

/** The kernel that lists the marked cuts of a block and finds where the surface crosses each (section 3.1.2). */
export function locateCuts(
  sampler: SteeredSampler,
  lattice: Lattice,
  engine = PLAIN_ENGINE,
): (block: number) => void {
  const { allocate, bind } = engine;
  const search = cutSearch(engine);
  const { starts, fractions } = lattice.cuts;
  const from = allocate(Float64Array, 3 * DIRECTION_COUNT * BLOCK_POINTS);
  const to = allocate(Float64Array, from.length);
  const list = bind(listBlockCuts, { lattice, from, to });
  return (block) => {
    const count = list(block);
    if (count > 0) {
      sampler.cuts(from, to, count, fractions.subarray(starts[block], starts[block + 1]), search);
    }
  };
}
