import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS, BlockHalo, EDGE_DIRECTIONS, isLiveCut, pointSign } from '@tetkit/lattice';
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

/** Among a block's 27 neighbours: itself, and the seven that lie just below it along one or more axes. */
const SELF_AND_BELOW = [0, 1, 3, 4, 9, 10, 12, 13];

/** Whether a block may hold a vertex of the output. A cube's tets reach the cubes just above it. */
export function isReached({ wanted, lattice: { neighbours } }: Census, block: number): boolean {
  return !wanted || SELF_AND_BELOW.some((n) => wanted[neighbours[27 * block + n]] === 1);
}

/** The steps in a halo to the 14 neighbours of a corner (0) or a centre (1). */
function neighbourSteps(kind: number): Int32Array {
  const from = BlockHalo.placeOf(kind, kind, kind);
  return new Int32Array(EDGE_DIRECTIONS.length / 3).map((_, direction) => {
    const [x, y, z] = EDGE_DIRECTIONS.slice(3 * direction);
    return BlockHalo.placeOf(kind + x, kind + y, kind + z) - from;
  });
}

/** The kernel that numbers the vertices of a sampled block. */
export function numberVertices(_: Sampler, numbering: Numbering): (block: number) => void {
  const { lattice, keptPoints, vertexStarts, pointRanks, cutRanks } = numbering;
  const { signs, cuts } = lattice;
  const halo = new BlockHalo(lattice);
  const stepsOfKind = [neighbourSteps(0), neighbourSteps(1)];

  /** A point on the surface is a vertex of every stencil at an edge that leads inside from it. */
  function touchesInside(block: number, point: number): boolean {
    const place = BlockHalo.placeOfOwn(point);
    const steps = stepsOfKind[point & 1];
    // The short edges come last, and one of them mostly does.
    for (let direction = steps.length - 1; direction >= 0; direction--) {
      if (pointSign(lattice, halo.pointAt(block, place + steps[direction])) < 0) return true;
    }
    return false;
  }

  return (block) => {
    if (!isReached(numbering, block)) return;
    const first = block * BLOCK_POINTS;
    let count = 0;
    for (let point = first; point < first + BLOCK_POINTS; point++) {
      const sign = signs[point];
      const isVertex =
        sign < 0 || (sign === 0 && (touchesInside(block, point) || keptPoints[point] === 1));
      if (isVertex) pointRanks[point] = ++count;
    }
    for (let cut = cuts.starts[block]; cut < cuts.starts[block + 1]; cut++) {
      if (isLiveCut(lattice, cut)) cutRanks[cut] = ++count;
    }
    vertexStarts[block] = count;
  };
}
