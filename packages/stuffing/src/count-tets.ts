import { cos, type Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { AngleRange } from '@tetkit/stencils';
import type { QuadrupleZero } from './options.js';
import { countBlock, keepZeroTet, type Counter } from './portable/count.js';
import { CUBES_PER_BLOCK, HALO_PLACES, TETS_PER_CUBE, type Census } from './portable/cube.js';

/** A census, and the rules for tets with four zeros. */
export interface Counting {
  census: Census;
  quadrupleZero: QuadrupleZero;
  /** The angles that such a tet must have; null if the preset guarantees them. */
  dihedral: AngleRange | null;
}

/** The kernel that counts the output tets of a sampled block and decides on its tets with four zeros. */
export function countTets(
  sampler: Sampler,
  { census, quadrupleZero, dihedral }: Counting,
  { allocate, bind }: Engine,
): (block: number) => void {
  const [highest, lowest] = (dihedral ?? [0, 180]).map((degrees) => cos((degrees * Math.PI) / 180));
  const doubts = allocate(Int32Array, 1 + 2 * TETS_PER_CUBE * CUBES_PER_BLOCK);
  const centroids = allocate(Float64Array, 3 * TETS_PER_CUBE * CUBES_PER_BLOCK);
  const corners = allocate(Float64Array, 12);
  const counter: Counter = {
    census,
    judge: {
      checksShape: dihedral !== null,
      lowest,
      highest,
      corners,
      normals: allocate(Float64Array, 12),
    },
    keepsAll: quadrupleZero === 'keep',
    keepsNone: quadrupleZero === 'discard',
    signs: allocate(Int8Array, HALO_PLACES),
    doubts,
    centroids,
  };
  const count = bind(countBlock, counter);
  const keep = bind(keepZeroTet, counter);
  const signs = new Int8Array(TETS_PER_CUBE * CUBES_PER_BLOCK);
  return (block) => {
    const doubtful = census.wanted?.[block] === 0 ? 0 : count(block);
    if (doubtful > 0) sampler.signs(centroids, doubtful, signs);
    for (let n = 0; n < doubtful; n++) {
      if (signs[n] <= 0) keep(doubts[2 * n + 1], doubts[2 * n + 2]);
    }
  };
}
