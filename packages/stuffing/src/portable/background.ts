import { BLOCK_POINTS } from '@tetkit/lattice';
import { findBlock, listOctantTets, type BlockTable, type OctantTets } from '../blocks.js';
import {
  addTet,
  addVertex,
  INSIDE_MATERIAL,
  nextPosition,
  OUTSIDE_MATERIAL,
  pointVertex,
  type Chunk,
} from './chunk.js';

/** The filling of what the band leaves, with the tets of an octree's grid. */
export interface BackgroundFiller {
  chunk: Chunk;
  list: OctantTets;
  table: BlockTable;
  bothSides?: boolean;
  /** The sign of each vertex of the grid. */
  signs: Int8Array;
  /** For each: one more than its vertex in the mesh; until it has one, minus one more than its point in a sampled block, or else 0. */
  vertices: Int32Array;
  /** The vertices of a range that lie in no block of the lattice. */
  far: Int32Array;
}

/** Finds the signs and points of a range of the grid's vertices. Returns how many are far, whose signs it leaves. */
export function locateVertices(filler: BackgroundFiller, from: number, to: number): number {
  const { signs, vertices, far } = filler;
  const { lattice } = filler.chunk;
  const { coordinates } = filler.list.grid;
  let farCount = 0;
  let block = -1;
  for (let v = from; v < to; v++) {
    const x = coordinates[3 * v];
    const y = coordinates[3 * v + 1];
    const z = coordinates[3 * v + 2];
    // Vertices mostly follow one another within a block.
    const at = 3 * v - 3;
    const change =
      v === from
        ? -1
        : (x ^ coordinates[at]) | (y ^ coordinates[at + 1]) | (z ^ coordinates[at + 2]);
    if (change >> 4 !== 0) block = findBlock(filler.table, x >> 4, y >> 4, z >> 4);
    if (block < 0) {
      far[farCount++] = v;
    } else if (block >= lattice.sampledBlocks) {
      signs[v] = -1;
    } else {
      const point = BLOCK_POINTS * block + (x & 15) + ((y & 14) << 3) + ((z & 14) << 6);
      signs[v] = lattice.signs[point];
      vertices[v] = -1 - point;
    }
  }
  return farCount;
}

/** One more than the mesh's vertex for one of the grid's. Near the surface it is shared with the band, by way of its lattice point. */
function addMeshVertex(filler: BackgroundFiller, v: number): number {
  const { chunk, vertices } = filler;
  if (vertices[v] < 0) return 1 + pointVertex(chunk, -1 - vertices[v]);
  const { origin, size } = chunk.lattice;
  const { coordinates } = filler.list.grid;
  for (let axis = 0; axis < 3; axis++) {
    chunk.points[nextPosition(chunk) + axis] =
      origin[axis] + (size / 2) * coordinates[3 * v + axis];
  }
  return addVertex(chunk);
}

function meshVertex(filler: BackgroundFiller, vertices: Int32Array, v: number): number {
  if (vertices[v] <= 0) vertices[v] = addMeshVertex(filler, v);
  return vertices[v] - 1;
}

/** Adds the tets of a range of octants that lie wholly on one side, which are all those not in the band. */
export function fillOctants(filler: BackgroundFiller, from: number, to: number): number {
  const { chunk, list, signs, vertices, bothSides } = filler;
  const output = chunk.tets;
  const { tets } = list;
  for (let centre = from; centre < to; centre++) {
    const sign = signs[centre];
    const end = sign < 0 || (bothSides && sign > 0) ? listOctantTets(list, centre) : 0;
    for (let n = 0; n < end; n += 4) {
      if (signs[tets[n]] + signs[tets[n + 1]] + signs[tets[n + 2]] !== 3 * sign) continue;
      const at = addTet(chunk, sign < 0 ? INSIDE_MATERIAL : OUTSIDE_MATERIAL, 0);
      output[at] = meshVertex(filler, vertices, centre);
      output[at + 1] = meshVertex(filler, vertices, tets[n]);
      output[at + 2] = meshVertex(filler, vertices, tets[n + 1]);
      output[at + 3] = meshVertex(filler, vertices, tets[n + 2]);
    }
  }
  return 0;
}
