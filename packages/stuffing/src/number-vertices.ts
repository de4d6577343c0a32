import type { Sampler } from '@tetkit/fields';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  coordinate,
  DIRECTIONS,
  isLive,
  pointNear,
  signOf,
} from '@tetkit/lattice/internal';
import type { Census } from './count-tets.js';

/** The vertices of the mesh, block by block: a block's lattice points, then its cuts. */
export interface Numbering extends Census {
  /** For each block, its vertices; later their offsets. */
  vertexStarts: Int32Array;
  /** For each point of the sampled blocks, one more than its place among its block's vertices; 0 if it is none. */
  pointRanks: Uint16Array;
  /** The same for each cut, which belongs to the block of its inside end. */
  cutRanks: Uint16Array;
}

/** Whether a block may hold a vertex of the output. A cube's tets reach the cubes just above it. */
export function isReached({ wanted, lattice: { neighbours } }: Census, block: number): boolean {
  return (
    !wanted || [0, 1, 3, 4, 9, 10, 12, 13].some((n) => wanted[neighbours[27 * block + n]] === 1)
  );
}

/** The kernel that numbers the vertices of a sampled block. */
export function numberVertices(_: Sampler, numbering: Numbering): (block: number) => void {
  const { lattice, keptPoints, vertexStarts, pointRanks, cutRanks } = numbering;
  const { signs, cuts, neighbours, blocks } = lattice;

  /** A point on the surface is a vertex of every stencil at an edge that leads inside from it. */
  function touchesInside(block: number, point: number): boolean {
    const x = coordinate(blocks, point, 0) & 15;
    const y = coordinate(blocks, point, 1) & 15;
    const z = coordinate(blocks, point, 2) & 15;
    for (let d = DIRECTIONS.length - 3; d >= 0; d -= 3) {
      if (
        signOf(
          signs,
          pointNear(
            neighbours,
            block,
            x + DIRECTIONS[d],
            y + DIRECTIONS[d + 1],
            z + DIRECTIONS[d + 2],
          ),
        ) < 0
      ) {
        return true;
      }
    }
    return false;
  }

  return (block) => {
    if (!isReached(numbering, block)) return;
    let count = 0;
    for (let point = block << BLOCK_SHIFT, end = point + BLOCK_POINTS; point < end; point++) {
      const sign = signs[point];
      if (sign < 0 || (sign === 0 && (touchesInside(block, point) || keptPoints[point] === 1))) {
        pointRanks[point] = ++count;
      }
    }
    for (let cut = cuts.starts[block]; cut < cuts.starts[block + 1]; cut++) {
      if (isLive(lattice, cut)) cutRanks[cut] = ++count;
    }
    vertexStarts[block] = count;
  };
}
