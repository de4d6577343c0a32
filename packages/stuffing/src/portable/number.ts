import { BLOCK_POINTS, isLiveCut, pointSign } from '@tetkit/lattice';
import { neighbourOf } from '../blocks.js';
import type { Census } from './cube.js';

/** The vertices of the mesh, block by block: a block's lattice points, then its cuts. */
export interface Numbering {
  census: Census;
  /** For each block, its vertices; later their offsets. */
  vertexStarts: Int32Array;
  /** For each point of the sampled blocks, one more than its place among its block's vertices; 0 if it is none. */
  pointRanks: Uint16Array;
  /** The same for each cut, which belongs to the block of its inside end. */
  cutRanks: Uint16Array;
}

/** Among a block's 27 neighbours: itself, and the seven that lie just below it along one or more axes. */
const SELF_AND_BELOW: readonly number[] = [0, 1, 3, 4, 9, 10, 12, 13];

/** Whether a block may hold a vertex of the output. A cube's tets reach the cubes just above it. */
function isReached(census: Census, block: number): boolean {
  const { wanted, lattice } = census;
  if (!wanted) return true;
  for (let n = 0; n < 8; n++) {
    const other = lattice.neighbours[27 * block + SELF_AND_BELOW[n]];
    if (other >= 0 && wanted[other] === 1) return true;
  }
  return false;
}

/** A point on the surface is a vertex of every stencil at an edge that leads inside from it. */
function isSurfaceVertex(census: Census, point: number): boolean {
  const { lattice } = census;
  // The short edges come last, and one of them mostly does.
  for (let direction = 13; direction >= 0; direction--) {
    if (pointSign(lattice, neighbourOf(lattice, point, direction)) < 0) return true;
  }
  return census.keptPoints[point] === 1;
}

/** Numbers the vertices of a block. A solid one has all its points. */
export function numberBlock(numbering: Numbering, block: number): number {
  const { census, vertexStarts, pointRanks, cutRanks } = numbering;
  const { lattice } = census;
  const { signs, cuts } = lattice;
  if (!isReached(census, block)) return 0;
  let count = BLOCK_POINTS;
  if (block < lattice.sampledBlocks) {
    count = 0;
    for (let point = block * BLOCK_POINTS; point < (block + 1) * BLOCK_POINTS; point++) {
      const sign = signs[point];
      if (sign < 0 || (sign === 0 && isSurfaceVertex(census, point))) pointRanks[point] = ++count;
    }
    for (let cut = cuts.starts[block]; cut < cuts.starts[block + 1]; cut++) {
      if (isLiveCut(lattice, cut)) cutRanks[cut] = ++count;
    }
  }
  vertexStarts[block] = count;
  return count;
}
