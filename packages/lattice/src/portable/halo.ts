/* The places of a block with one layer of cubes round it, as `BlockHalo` describes them. */
import type { Lattice } from '../lattice.js';
import { copyRun, fillRun } from '../sign-runs.js';
import { BLOCK_SHIFT, pointNear } from './places.js';
import { pointSign } from './queries.js';

/** A row of the halo along x has the corner and the centre of ten cubes. */
export const ROW_POINTS = 20;
export const HALO_ROWS = 100;
export const HALO_POINTS = 2000;

export function placeOf(x: number, y: number, z: number): number {
  return x + 2 + 20 * ((y >> 1) + 1) + 200 * ((z >> 1) + 1);
}

export function placeOfOwn(point: number): number {
  return placeOf(point & 15, (point >> 3) & 14, (point >> 6) & 14);
}

export function pointAt(lattice: Lattice, block: number, place: number): number {
  const row = (place / ROW_POINTS) | 0;
  const layer = (row / 10) | 0;
  const x = place - ROW_POINTS * row - 2;
  return pointNear(lattice, block, x, 2 * (row - 10 * layer) - 2, 2 * layer - 2);
}

/** Copies the signs of a cube's corner and centre. */
function copyCube(lattice: Lattice, corner: number, signs: Int8Array, place: number): void {
  signs[place] = pointSign(lattice, corner);
  signs[place + 1] = pointSign(lattice, corner | 1);
}

/** Copies the signs of a block and its halo. A row has 2 points from one block, 16 from the next and 2 from a third. */
export function gatherSigns(lattice: Lattice, block: number, signs: Int8Array): void {
  let place = 0;
  for (let z = -2; z <= 16; z += 2) {
    for (let y = -2; y <= 16; y += 2) {
      const first = pointNear(lattice, block, 0, y, z);
      const isSampled = first >= 0 && first >> BLOCK_SHIFT < lattice.sampledBlocks;
      if (isSampled) copyRun(lattice.signs, first, signs, place + 2);
      else fillRun(signs, place + 2, first < 0 ? 1 : -1);
      copyCube(lattice, pointNear(lattice, block, -2, y, z), signs, place);
      copyCube(lattice, pointNear(lattice, block, 16, y, z), signs, place + 18);
      place += ROW_POINTS;
    }
  }
}
