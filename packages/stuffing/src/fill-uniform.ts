import type { TetMesh } from '@tetkit/core';
import { countsToOffsets, requireTets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS, type Placement } from '@tetkit/lattice/internal';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { CUBES_PER_BLOCK, TETS_PER_CUBE } from './cube-tables.js';
import { isReached, type Numbering } from './number-vertices.js';

/**
 * Fills every lattice tet by its stencil. Blocks are counted before they are written, so each
 * knows its place in the output, and the bytes do not depend on which thread writes it.
 */
export function* fillBlocks(
  { allocate }: JobScope<Sampler>,
  census: Census,
  maxTets: number,
): Steps<TetMesh & { numbering: Numbering }> {
  const { lattice, tetStarts, wanted } = census;
  const { sampledBlocks } = lattice;
  const blocks = lattice.blocks.length / 3;
  const vertexStarts = allocate(Int32Array, blocks + 1);
  for (let block = sampledBlocks; block < blocks; block++) {
    if (wanted?.[block] !== 0) tetStarts[block] = TETS_PER_CUBE * CUBES_PER_BLOCK;
  }
  requireTets(
    tetStarts.reduce((a, b) => a + b, 0),
    maxTets,
    lattice.size,
  );
  const tetCount = countsToOffsets(tetStarts);
  for (let block = sampledBlocks; block < blocks; block++) {
    if (isReached(census, block)) vertexStarts[block] = BLOCK_POINTS;
  }

  const numbering: Numbering = {
    ...census,
    vertexStarts,
    pointRanks: allocate(Uint16Array, lattice.signs.length),
    cutRanks: allocate(Uint16Array, lattice.cuts.inside.length),
  };
  yield { kernel: 'numberVertices', count: sampledBlocks, input: numbering, stage: 'numbering' };
  const mesh = {
    points: allocate(Float64Array, 3 * countsToOffsets(numbering.vertexStarts)),
    tets: allocate(Int32Array, 4 * tetCount),
  };
  yield { kernel: 'writeBlock', count: blocks, input: { ...numbering, ...mesh }, stage: 'filling' };
  return { ...mesh, numbering };
}

export function* fillUniform(
  scope: JobScope<Sampler>,
  census: Census,
  _: Placement,
  maxTets: number,
): Steps<TetMesh> {
  const { points, tets } = yield* fillBlocks(scope, census, maxTets);
  return { points, tets };
}
