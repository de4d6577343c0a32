import type { TetMesh } from '@tetkit/core';
import type { Engine } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS } from '@tetkit/lattice';
import { CUBES_PER_BLOCK, HALO_PLACES, TETS_PER_CUBE } from './portable/cube.js';
import type { Numbering } from './portable/number.js';
import { writePoints, writeTets, type Writer } from './portable/write.js';

/** A mesh, and if they are wanted, the corners of each tet that are on the surface. */
export interface MarkedMesh extends TetMesh {
  surfaceCorners?: Uint8Array;
}

/** A stencil has up to three tets. */
const MOST_TETS = 3 * TETS_PER_CUBE * CUBES_PER_BLOCK;

/** Each point may have a cut on each of its 14 edges. */
const MOST_VERTICES = 15 * BLOCK_POINTS;

/** The kernel that writes the points and tets of a block. They are made in the engine's memory, and copied to their place in the mesh. */
export function writeBlock(
  _: Sampler,
  { numbering, mesh }: { numbering: Numbering; mesh: MarkedMesh },
  { allocate, bind }: Engine,
): (block: number) => void {
  const { vertexStarts } = numbering;
  const { tetStarts, lattice } = numbering.census;
  const writer: Writer = {
    numbering,
    signs: allocate(Int8Array, HALO_PLACES),
    vertices: allocate(Int32Array, HALO_PLACES),
    points: allocate(Float64Array, 3 * MOST_VERTICES),
    tets: allocate(Int32Array, 4 * MOST_TETS),
    marks: allocate(Uint8Array, MOST_TETS),
  };
  const makePoints = bind(writePoints, writer);
  const makeTets = bind(writeTets, writer);
  return (block) => {
    const vertexCount = vertexStarts[block + 1] - vertexStarts[block];
    if (vertexCount > 0) {
      makePoints(block);
      mesh.points.set(writer.points.subarray(0, 3 * vertexCount), 3 * vertexStarts[block]);
    }
    const tetCount = tetStarts[block + 1] - tetStarts[block];
    if (tetCount === 0) return;
    makeTets(block);
    mesh.tets.set(writer.tets.subarray(0, 4 * tetCount), 4 * tetStarts[block]);
    if (!mesh.surfaceCorners || block >= lattice.sampledBlocks) return;
    mesh.surfaceCorners.set(writer.marks.subarray(0, tetCount), tetStarts[block]);
    writer.marks.fill(0, 0, tetCount);
  };
}
