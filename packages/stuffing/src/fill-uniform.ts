import { countsToOffsets, requireTets } from '@tetkit/core/internal';
import type { Steps } from '@tetkit/workers';
import { CUBES_PER_BLOCK, TETS_PER_CUBE, type Census } from './portable/cube.js';
import type { Numbering } from './portable/number.js';
import { PAYING_MS, type Scope } from './scope.js';
import type { MarkedMesh } from './write-block.js';

/**
 * Fills every lattice tet by its stencil. Blocks are counted before they are written, so each
 * knows its place in the output, and the bytes do not depend on which thread writes it.
 */
export function* fillUniform(
  { allocate, engine }: Scope,
  census: Census,
  maxTets: number,
  markSurface = false,
): Steps<{ mesh: MarkedMesh; numbering: Numbering }> {
  const { lattice, tetStarts, wanted } = census;
  const blocks = lattice.blocks.length / 3;

  // The kernel counts only sampled blocks; a solid one has all its tets.
  for (let block = lattice.sampledBlocks; block < blocks; block++) {
    if (wanted?.[block] !== 0) tetStarts[block] = TETS_PER_CUBE * CUBES_PER_BLOCK;
  }
  const tetCount = tetStarts.reduce((a, b) => a + b, 0);
  requireTets(tetCount, maxTets, lattice.size);
  countsToOffsets(tetStarts);

  const numbering: Numbering = {
    census,
    vertexStarts: engine.allocate(Int32Array, blocks + 1),
    pointRanks: engine.allocate(Uint16Array, lattice.signs.length),
    cutRanks: engine.allocate(Uint16Array, lattice.cuts.inside.length),
  };
  yield {
    kernel: 'numberVertices',
    count: blocks,
    input: numbering,
    stage: 'numbering',
    leastMs: PAYING_MS,
  };
  const vertexCount = countsToOffsets(numbering.vertexStarts);

  const mesh = {
    points: allocate(Float64Array, 3 * vertexCount),
    tets: allocate(Int32Array, 4 * tetCount),
    ...(markSurface && { surfaceCorners: allocate(Uint8Array, tetCount) }),
  };
  yield {
    kernel: 'writeBlock',
    count: blocks,
    input: { numbering, mesh },
    stage: 'filling',
    leastMs: PAYING_MS,
  };
  return { mesh, numbering };
}
