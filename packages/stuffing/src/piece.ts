import type { Box, TetMesh } from '@tetkit/core';
import { extractOwn, globalIdField, growWithin, holdsUnit, wallsOf } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  DIRECTION_COUNT,
  isWarpSettled,
  sampleLatticeSteps,
  type Placement,
} from '@tetkit/lattice/internal';
import type { JobScope, Steps } from '@tetkit/workers';
import { countWarped, type Rules } from './census.js';
import { fillBlocks } from './fill-uniform.js';
import type { Numbering } from './number-vertices.js';

/** A lattice point has one id, and so has the cut on each edge that leaves it. */
const IDS_PER_POINT = 1 + DIRECTION_COUNT;
export const IDS_PER_BLOCK = BLOCK_POINTS * IDS_PER_POINT;

/** One piece of a lattice. Boxes are in blocks. */
export interface Part extends Rules {
  own: Box;
  whole: Box;
  boundary: boolean;
}

/** Each vertex's id, which follows from its place in the whole lattice, and whether it is on the surface. */
function identify(
  { lattice, vertexStarts, pointRanks, cutRanks }: Numbering,
  whole: Box,
): { ids: Float64Array; onSurface: Uint8Array } {
  const { blocks, sampledBlocks, cuts, signs } = lattice;
  const count = blocks.length / 3;
  const ids = new Float64Array(vertexStarts[count]);
  const onSurface = new Uint8Array(ids.length);
  for (let block = 0; block < count; block++) {
    const [i, j, k] = [0, 1, 2].map((axis) => blocks[3 * block + axis] - whole[axis]);
    const first = IDS_PER_BLOCK * (i + (whole[3] - whole[0]) * (j + (whole[4] - whole[1]) * k));
    const before = vertexStarts[block] - 1;
    const isSolid = block >= sampledBlocks;
    if (vertexStarts[block + 1] === vertexStarts[block]) continue;
    for (let local = 0, point = block << BLOCK_SHIFT; local < BLOCK_POINTS; local++, point++) {
      const rank = isSolid ? local + 1 : pointRanks[point];
      if (rank === 0) continue;
      ids[before + rank] = first + IDS_PER_POINT * local;
      if (!isSolid && signs[point] === 0) onSurface[before + rank] = 1;
    }
    if (isSolid) continue;
    for (let cut = cuts.starts[block]; cut < cuts.starts[block + 1]; cut++) {
      if (cutRanks[cut] === 0) continue;
      ids[before + cutRanks[cut]] =
        first + IDS_PER_POINT * (cuts.inside[cut] & (BLOCK_POINTS - 1)) + 1 + cuts.directions[cut];
      onSurface[before + cutRanks[cut]] = 1;
    }
  }
  return { ids, onSurface };
}

/**
 * Meshes some blocks as the whole would. Plain warping has four phases, each of which looks one cube far, and
 * a tet and its judging reach two more, so a halo of one block of eight cubes is enough. Ordered warping
 * has no such bound, and the halo grows until it is seen to be enough.
 */
export function* pieceSteps(
  scope: JobScope<Sampler>,
  placement: Placement,
  part: Part,
): Steps<TetMesh> {
  const { own, whole } = part;
  // Whether a face is on the boundary depends on the tets of the next block.
  const filled = growWithin(own, Number(part.boundary), whole);
  const sample = (halo: number): ReturnType<typeof sampleLatticeSteps> =>
    sampleLatticeSteps(scope, { ...placement, region: growWithin(filled, halo, whole) });
  let halo = 1;
  let lattice = yield* sample(halo);
  while (
    part.preset.ordered &&
    !isWarpSettled(lattice, part.preset, filled, growWithin(filled, halo, whole), whole)
  ) {
    lattice = yield* sample((halo *= 2));
  }

  const { blocks, sampledBlocks } = lattice;
  const within = (box: Box, block: number): boolean =>
    holdsUnit(box, blocks[3 * block], blocks[3 * block + 1], blocks[3 * block + 2]);
  const wanted = new Uint8Array(blocks.length / 3).map((_, block) =>
    Number(within(block < sampledBlocks ? filled : own, block)),
  );
  const census = yield* countWarped(scope, lattice, part, { wanted });
  const { points, tets: all, numbering } = yield* fillBlocks(scope, census, part.maxTets);
  const { ids, onSurface } = identify(numbering, whole);

  const named = { points, pointData: [globalIdField(ids)] };
  if (!part.boundary) return extractOwn({ ...named, tets: all });
  const isOwn = new Uint8Array(all.length / 4);
  wanted.forEach((_, block) =>
    isOwn.fill(Number(within(own, block)), census.tetStarts[block], census.tetStarts[block + 1]),
  );
  return extractOwn(
    {
      ...named,
      tets: all,
      boundary: { triangles: wallsOf(all, onSurface, undefined, isOwn).triangles },
    },
    isOwn,
  );
}
