import { groupBy } from '../collections/growable.js';
import type { BoundaryFaces } from '../topology/half-faces.js';
import { sortedFace, TripleTable } from '../collections/triple-table.js';

/** A face whose neighbour covers only a part of it. */
export interface NonConformingFace {
  /** The cell with the face. */
  cell: number;
  /** A cell on its other side. */
  neighbour: number;
  corners: number[];
}

export function describeNonConforming({ cell, neighbour, corners }: NonConformingFace): string {
  return `cell ${neighbour} covers only part of the face on points ${corners.join(', ')} of cell ${cell}`;
}

/** Among the faces that have no twin, finds quadrilaterals set against triangles, and faces with a hanging node. */
export function findNonConformingFaces(boundary: BoundaryFaces): NonConformingFace[] {
  const { faces, parents } = boundary;
  const neighbours = new Int32Array(parents.length).fill(-1);
  markHangingNodes(boundary, neighbours);
  markHalvedQuads(boundary, neighbours);
  const found: NonConformingFace[] = [];
  neighbours.forEach((neighbour, face) => {
    if (neighbour >= 0) {
      found.push({
        cell: parents[face],
        neighbour,
        corners: [...faces.cells.subarray(faces.cellOffsets[face], faces.cellOffsets[face + 1])],
      });
    }
  });
  return found;
}

/** A quadrilateral is halved where three of its corners are those of an unpaired face of another cell. */
function markHalvedQuads(
  { faces: { cells, cellOffsets }, parents }: BoundaryFaces,
  neighbours: Int32Array,
): void {
  const triples = new TripleTable();
  // The face that entered each triple. A plain array keeps `Growable` out of tetra-split's bundle.
  const owners: number[] = [];
  // The quadrilaterals come first and enter their triples; the triangles only look theirs up.
  for (const size of [4, 3]) {
    const isQuad = size === 4;
    for (let face = 0; face < parents.length; face++) {
      const start = cellOffsets[face];
      if (cellOffsets[face + 1] - start !== size) continue;
      for (let k = 0; k < (isQuad ? 4 : 1); k++) {
        const a = cells[start + k];
        const b = cells[start + ((k + 1) % size)];
        const c = cells[start + ((k + 2) % size)];
        const id = sortedFace(triples, a, b, c, isQuad);
        if (id === owners.length) owners.push(face);
        else if (id >= 0 && parents[owners[id]] !== parents[face]) {
          neighbours[owners[id]] = parents[face];
        }
      }
    }
    if (triples.size === 0) return;
  }
}

/** A node counts as the middle of an edge within this share of the edge's length. */
const MIDDLE = 1e-4;
/** Points with more edges are passed over. The apex of a fan would take quadratic time, and its edges are seen from their other ends. */
const MAX_VALENCE = 64;

/** A node hangs where the unpaired edges a-m and m-b make up the unpaired edge a-b, as at a jump in refinement. */
function markHangingNodes(
  { faces: { points, cells, cellOffsets }, parents }: BoundaryFaces,
  neighbours: Int32Array,
): void {
  // Each entry of `cells` starts an edge: these are its other end and its face.
  const next = new Int32Array(cells.length);
  const faceOf = new Int32Array(cells.length);
  for (let face = 0; face < parents.length; face++) {
    for (let at = cellOffsets[face]; at < cellOffsets[face + 1]; at++) {
      next[at] = cells[at + 1 < cellOffsets[face + 1] ? at + 1 : cellOffsets[face]];
      faceOf[at] = face;
    }
  }
  const { starts, members } = groupBy(cells, points.length / 3);
  for (let a = 0; a + 1 < starts.length; a++) {
    if (starts[a + 1] - starts[a] > MAX_VALENCE) continue;
    for (let i = starts[a]; i < starts[a + 1]; i++) {
      const b = 3 * next[members[i]];
      const x = points[b] - points[3 * a];
      const y = points[b + 1] - points[3 * a + 1];
      const z = points[b + 2] - points[3 * a + 2];
      for (let j = starts[a]; j < starts[a + 1]; j++) {
        const m = 3 * next[members[j]];
        const dx = points[m] - points[3 * a] - x / 2;
        const dy = points[m + 1] - points[3 * a + 1] - y / 2;
        const dz = points[m + 2] - points[3 * a + 2] - z / 2;
        const cell = parents[faceOf[members[j]]];
        const isOffMiddle =
          dx * dx + dy * dy + dz * dz >= MIDDLE * MIDDLE * (x * x + y * y + z * z);
        if (isOffMiddle || cell === parents[faceOf[members[i]]]) continue;
        const edgesAtMiddle = members.subarray(starts[m / 3], starts[m / 3 + 1]);
        if (edgesAtMiddle.some((at) => 3 * next[at] === b)) {
          neighbours[faceOf[members[i]]] = cell;
        }
      }
    }
  }
}
