import type { Sampler } from '@tetkit/fields';
import { boxClassifier } from './classify.js';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  BLOCK_SPAN,
  localIndex,
  restPosition,
  type Lattice,
} from './lattice.js';

const HALF_SPAN = BLOCK_SPAN / 2;
const EIGHTH_POINTS = BLOCK_POINTS / 8;

/** The points of the lowest eighth of a block, snaking so that each is next to the one before. */
function snake(): Int32Array {
  return new Int32Array(EIGHTH_POINTS).map((_, n) => {
    const layer = n >> 5;
    const row = (n >> 3) & 3;
    const along = n & 7;
    const x = row & 1 ? 7 - along : along;
    const j = layer & 1 ? 3 - row : row;
    return localIndex(x, 2 * j, 2 * layer);
  });
}
const SNAKE = /* @__PURE__ */ snake();

/** The kernel that finds the signs of a block, evaluating only those eighths of it that the surface may cross. */
export function sampleSigns(
  sampler: Sampler,
  lattice: Pick<Lattice, 'origin' | 'size' | 'blocks' | 'signs'>,
): (block: number) => void {
  const { blocks, signs } = lattice;
  const classify = boxClassifier(sampler, lattice);
  const wanted = new Int32Array(BLOCK_POINTS);
  const points = new Float64Array(3 * BLOCK_POINTS);
  const found = new Int8Array(BLOCK_POINTS);
  return (block) => {
    let count = 0;
    for (let eighth = 0; eighth < 8; eighth++) {
      const x = HALF_SPAN * (eighth & 1);
      const y = HALF_SPAN * ((eighth >> 1) & 1);
      const z = HALF_SPAN * (eighth >> 2);
      const first = (block << BLOCK_SHIFT) + localIndex(x, y, z);
      const sign = classify(
        BLOCK_SPAN * blocks[3 * block] + x,
        BLOCK_SPAN * blocks[3 * block + 1] + y,
        BLOCK_SPAN * blocks[3 * block + 2] + z,
        HALF_SPAN - 1,
      );
      if (sign !== 0) for (let n = 0; n < EIGHTH_POINTS; n++) signs[first + SNAKE[n]] = sign;
      else for (let n = 0; n < EIGHTH_POINTS; n++) wanted[count++] = first + SNAKE[n];
    }
    for (let n = 0; n < count; n++) restPosition(lattice, wanted[n], points, 3 * n);
    sampler.signs(points, count, found);
    for (let n = 0; n < count; n++) signs[wanted[n]] = found[n];
  };
}
