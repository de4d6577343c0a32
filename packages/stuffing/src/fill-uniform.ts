import { countsToOffsets, requireTets } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS } from '@tetkit/lattice';
import type { JobScope, Steps } from '@tetkit/workers';
import type { Census } from './count-tets.js';
import { CUBES_PER_BLOCK, TETS_PER_CUBE } from './cube-tables.js';
import { isReached, type Numbering } from './number-vertices.js';
import type { MarkedMesh } from './write-block.js';

/**
 * Fills every lattice tet by its stencil. Blocks are counted before they are written, so each
 * knows its place in the output, and the bytes do not depend on which thread writes it.
 */
export function* fillUniform(
  { allocate }: JobScope<Sampler>,
  census: Census,
  maxTets: number,
  markSurface = false,
): Steps<{ mesh: MarkedMesh; numbering: Numbering }> {
  const { lattice, tetStarts, wanted } = census;
  const { sampledBlocks } = lattice;
  const blocks = lattice.blocks.length / 3;

  // The kernels count only sampled blocks; a solid one has all its tets and points.
  const vertexStarts = allocate(Int32Array, blocks + 1);
  for (let block = sampledBlocks; block < blocks; block++) {
    if (wanted?.[block] !== 0) tetStarts[block] = TETS_PER_CUBE * CUBES_PER_BLOCK;
    if (isReached(census, block)) vertexStarts[block] = BLOCK_POINTS;
  }
  const tetCount = tetStarts.reduce((a, b) => a + b, 0);
  requireTets(tetCount, maxTets, lattice.size);
  countsToOffsets(tetStarts);

  const numbering: Numbering = {
    ...census,
    vertexStarts,
    pointRanks: allocate(Uint16Array, lattice.signs.length),
    cutRanks: allocate(Uint16Array, lattice.cuts.inside.length),
  };
  yield { kernel: 'numberVertices', count: sampledBlocks, input: numbering, stage: 'numbering' };
  const vertexCount = countsToOffsets(vertexStarts);

  const mesh = {
    points: allocate(Float64Array, 3 * vertexCount),
    tets: allocate(Int32Array, 4 * tetCount),
    ...(markSurface && { surfaceCorners: allocate(Uint8Array, tetCount) }),
  };
  yield { kernel: 'writeBlock', count: blocks, input: { ...numbering, ...mesh }, stage: 'filling' };
  return { mesh, numbering };
}
