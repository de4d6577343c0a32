import type { TetMesh } from '@tetkit/core';
import { countsToOffsets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS, type Placement } from '@tetkit/lattice/internal';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { CUBES_PER_BLOCK, TETS_PER_CUBE } from './cube-tables.js';
import type { Numbering } from './number-vertices.js';
import { requireTets } from './tet-limit.js';

/**
 * Fills every lattice tet by its stencil. Blocks are counted before they are written, so each
 * knows its place in the output, and the bytes do not depend on which thread writes it.
 */
export function* fillUniform(
  { allocate }: JobScope<Sampler>,
  census: Census,
  _: Placement,
  maxTets: number,
): Steps<TetMesh> {
  const { lattice, tetStarts } = census;
  const { sampledBlocks } = lattice;
  const blocks = lattice.blocks.length / 3;
  const tetCount = countsToOffsets(
    tetStarts.fill(TETS_PER_CUBE * CUBES_PER_BLOCK, sampledBlocks, blocks),
  );
  requireTets(tetCount, maxTets, lattice.size);

  const numbering: Numbering = {
    ...census,
    vertexStarts: allocate(Int32Array, blocks + 1).fill(BLOCK_POINTS, sampledBlocks, blocks),
    pointRanks: allocate(Uint16Array, lattice.signs.length),
    cutRanks: allocate(Uint16Array, lattice.cuts.inside.length),
  };
  yield { kernel: 'numberVertices', count: sampledBlocks, input: numbering, stage: 'numbering' };
  const mesh = {
    points: allocate(Float64Array, 3 * countsToOffsets(numbering.vertexStarts)),
    tets: allocate(Int32Array, 4 * tetCount),
  };
  yield { kernel: 'writeBlock', count: blocks, input: { ...numbering, ...mesh }, stage: 'filling' };
  return mesh;
}
