import type { Box, TetMesh } from '@tetkit/core';
import { extractOwn, globalIdField, growWithin, holdsUnit } from '@tetkit/core/internal';
import { BLOCK_POINTS, type Lattice } from '@tetkit/lattice';
import { sampleRegionSteps, type Placement } from '@tetkit/lattice/internal';
import type { Steps } from '@tetkit/workers';
import { countWarped } from './census.js';
import { unpairedFaces } from './exposed-triangles.js';
import { fillUniform } from './fill-uniform.js';
import type { Numbering } from './portable/number.js';
import type { Rules } from './rules.js';
import type { Scope } from './scope.js';

/** A lattice point has one id, and so has the cut on each of the 14 edges that leave it. */
const IDS_PER_POINT = 15;
export const IDS_PER_BLOCK = BLOCK_POINTS * IDS_PER_POINT;

/** One piece of a lattice. Boxes are in blocks. */
export interface Part extends Rules {
  own: Box;
  whole: Box;
  boundary: boolean;
}

function holdsBlock(box: Box, { blocks }: Lattice, block: number): boolean {
  return holdsUnit(box, blocks[3 * block], blocks[3 * block + 1], blocks[3 * block + 2]);
}

function firstIdOf({ blocks }: Lattice, block: number, whole: Box): number {
  const [i, j, k] = [0, 1, 2].map((axis) => blocks[3 * block + axis] - whole[axis]);
  return IDS_PER_BLOCK * (i + (whole[3] - whole[0]) * (j + (whole[4] - whole[1]) * k));
}

/** Each vertex's id, which follows from its place in the whole lattice. */
function identify(
  { census: { lattice }, vertexStarts, pointRanks, cutRanks }: Numbering,
  whole: Box,
): Float64Array {
  const { sampledBlocks, cuts } = lattice;
  const count = lattice.blocks.length / 3;
  const ids = new Float64Array(vertexStarts[count]);
  for (let block = 0; block < count; block++) {
    if (vertexStarts[block + 1] === vertexStarts[block]) continue;
    const firstId = firstIdOf(lattice, block, whole);
    const firstPoint = block * BLOCK_POINTS;
    const before = vertexStarts[block] - 1;
    const isSolid = block >= sampledBlocks;
    for (let local = 0; local < BLOCK_POINTS; local++) {
      const rank = isSolid ? local + 1 : pointRanks[firstPoint + local];
      if (rank === 0) continue;
      ids[before + rank] = firstId + IDS_PER_POINT * local;
    }
    if (isSolid) continue;
    for (let cut = cuts.starts[block]; cut < cuts.starts[block + 1]; cut++) {
      if (cutRanks[cut] === 0) continue;
      const idOfPoint = firstId + IDS_PER_POINT * (cuts.inside[cut] - firstPoint);
      ids[before + cutRanks[cut]] = idOfPoint + 1 + cuts.directions[cut];
    }
  }
  return ids;
}

/** 1 for each tet of a block in `own`. */
function ownTets({ census: { lattice, tetStarts } }: Numbering, own: Box): Uint8Array {
  const count = lattice.blocks.length / 3;
  const isOwn = new Uint8Array(tetStarts[count]);
  for (let block = 0; block < count; block++) {
    if (holdsBlock(own, lattice, block)) isOwn.fill(1, tetStarts[block], tetStarts[block + 1]);
  }
  return isOwn;
}

/** Meshes some blocks as the whole would. */
export function* pieceSteps(scope: Scope, placement: Placement, part: Part): Steps<TetMesh> {
  const { own, whole } = part;
  // Whether a face is on the boundary depends on the tets of the next block, unless that is solid.
  const filled = growWithin(own, part.boundary ? 1 : 0, whole);
  const lattice = yield* sampleRegionSteps(
    scope.context,
    scope.engine,
    placement,
    filled,
    part.preset,
  );
  const wanted = new Uint8Array(lattice.blocks.length / 3).map((_, block) =>
    Number(holdsBlock(block < lattice.sampledBlocks ? filled : own, lattice, block)),
  );
  const census = yield* countWarped(scope.engine, lattice, part, { wanted });
  const { mesh, numbering } = yield* fillUniform(scope, census, part.maxTets, part.boundary);

  const ids = identify(numbering, whole);
  const { surfaceCorners, ...plain } = mesh;
  const named = { ...plain, pointData: [globalIdField(ids)] };
  if (!surfaceCorners) return extractOwn(named);
  const isOwn = ownTets(numbering, own);
  const triangles = yield* unpairedFaces(mesh.tets, surfaceCorners, isOwn);
  return extractOwn({ ...named, boundary: { triangles } }, isOwn);
}
