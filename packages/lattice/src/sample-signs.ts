import { PLAIN_ENGINE, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { boxClassifier } from './classify.js';
import { BLOCK_POINTS, BLOCK_SPAN } from './portable/places.js';
import { listUnknownPoints, storeSigns, type SignSearch } from './portable/signs.js';

const HALF_SPAN = BLOCK_SPAN / 2;

/** The kernel that finds the signs of a block, evaluating only those eighths of it that the surface may cross. */
export function sampleSigns(
  sampler: Sampler,
  lattice: SignSearch['lattice'],
  { allocate, bind }: Engine = PLAIN_ENGINE,
): (block: number) => void {
  const { blocks } = lattice;
  const classify = boxClassifier(sampler, lattice);
  const eighths = allocate(Int8Array, 8);
  const points = allocate(Float64Array, 3 * BLOCK_POINTS);
  const found = allocate(Int8Array, BLOCK_POINTS);
  const search = { lattice, eighths, points, found, wanted: allocate(Int32Array, BLOCK_POINTS) };
  const list = bind(listUnknownPoints, search);
  const store = bind(storeSigns, search);
  return (block) => {
    for (let eighth = 0; eighth < 8; eighth++) {
      eighths[eighth] = classify(
        BLOCK_SPAN * blocks[3 * block] + HALF_SPAN * (eighth & 1),
        BLOCK_SPAN * blocks[3 * block + 1] + HALF_SPAN * ((eighth >> 1) & 1),
        BLOCK_SPAN * blocks[3 * block + 2] + HALF_SPAN * (eighth >> 2),
        HALF_SPAN - 1,
      );
    }
    const count = list(block);
    sampler.signs(points, count, found);
    store(count);
  };
}
