import type { Lattice } from '../lattice.js';
import { BLOCK_SHIFT, localIndex, restPosition } from './places.js';

const EIGHTH_POINTS = 128;

/** The search for the signs of one block. */
export interface SignSearch {
  lattice: Pick<Lattice, 'origin' | 'size' | 'blocks' | 'signs'>;
  /** The sign throughout each eighth of the block, or 0 if it may vary. */
  eighths: Int8Array;
  /** The points to ask the field about. */
  wanted: Int32Array;
  /** Their positions. */
  points: Float64Array;
  /** The field's answers. */
  found: Int8Array;
}

/** Point `n` of the lowest eighth of a block, along a path that snakes so that each is next to the one before. */
function alongSnake(n: number): number {
  const layer = n >> 5;
  const row = (n >> 3) & 3;
  const x = row & 1 ? 7 - (n & 7) : n & 7;
  return localIndex(x, 2 * (layer & 1 ? 3 - row : row), 2 * layer);
}

/** Sets the signs in the eighths that have one, and lists the other points. Returns how many those are. */
export function listUnknownPoints(search: SignSearch, block: number): number {
  const { lattice, eighths, wanted, points } = search;
  const { signs } = lattice;
  let count = 0;
  for (let eighth = 0; eighth < 8; eighth++) {
    const first =
      (block << BLOCK_SHIFT) + localIndex(8 * (eighth & 1), 4 * (eighth & 2), 2 * (eighth & 4));
    const sign = eighths[eighth];
    if (sign !== 0) for (let n = 0; n < EIGHTH_POINTS; n++) signs[first + alongSnake(n)] = sign;
    else for (let n = 0; n < EIGHTH_POINTS; n++) wanted[count++] = first + alongSnake(n);
  }
  for (let n = 0; n < count; n++) restPosition(lattice, wanted[n], points, 3 * n);
  return count;
}

export function storeSigns(search: SignSearch, count: number): number {
  const { lattice, wanted, found } = search;
  const { signs } = lattice;
  for (let n = 0; n < count; n++) signs[wanted[n]] = found[n];
  return count;
}
