import { cutPosition, pointPosition, type Lattice } from '@tetkit/lattice';

export const INSIDE_MATERIAL = 1;
export const OUTSIDE_MATERIAL = 2;

/* The entries of {@link Chunk.counts}. */
export const TET_COUNT = 0;
export const VERTEX_COUNT = 1;
export const EARLIER_VERTICES = 2;

/** The latest tets and vertices of a mesh that gives each lattice point or cut a vertex when it is first used. */
export interface Chunk {
  lattice: Lattice;
  /** How many tets and vertices it has, and how many vertices came before it. */
  counts: Int32Array;
  points: Float64Array;
  tets: Int32Array;
  materials: Uint8Array;
  /** For each tet, a bit for each of its corners that is on the surface. */
  marks: Uint8Array;
  /** One more than the vertex of each point of the sampled blocks. */
  ofPoint: Int32Array;
  /** One more than the vertex of each cut. */
  ofCut: Int32Array;
}

/** Adds a tet, and returns the index in `tets` at which its vertices are to be written. */
export function addTet(chunk: Chunk, material: number, marks: number): number {
  const tet = chunk.counts[TET_COUNT];
  chunk.materials[tet] = material;
  chunk.marks[tet] = marks;
  chunk.counts[TET_COUNT] = tet + 1;
  return 4 * tet;
}

/** Adds the vertex whose position has been written at {@link nextPosition}, and returns one more than it. */
export function addVertex(chunk: Chunk): number {
  const { counts } = chunk;
  counts[VERTEX_COUNT] += 1;
  return counts[EARLIER_VERTICES] + counts[VERTEX_COUNT];
}

export function nextPosition(chunk: Chunk): number {
  return 3 * chunk.counts[VERTEX_COUNT];
}

export function pointVertex(chunk: Chunk, point: number): number {
  if (chunk.ofPoint[point] === 0) {
    pointPosition(chunk.lattice, point, chunk.points, nextPosition(chunk));
    chunk.ofPoint[point] = addVertex(chunk);
  }
  return chunk.ofPoint[point] - 1;
}

export function cutVertex(chunk: Chunk, cut: number): number {
  if (chunk.ofCut[cut] === 0) {
    cutPosition(chunk.lattice, cut, chunk.points, nextPosition(chunk));
    chunk.ofCut[cut] = addVertex(chunk);
  }
  return chunk.ofCut[cut] - 1;
}
