import { boundaryFaces, type HalfFaces } from './half-faces.js';
import type { HybridMesh } from './mesh.js';
import { TripleTable } from './triple-table.js';

/** Two cells that touch on three corners of a quadrilateral but do not share it whole. */
export interface NonConformingFace {
  /** The cell with the quadrilateral. */
  cell: number;
  /** The cell on its other side. */
  neighbour: number;
  corners: number[];
}

/** Finds the unpaired quadrilaterals that share three corners with another unpaired face. */
export function findNonConformingFaces(mesh: HybridMesh, table: HalfFaces): NonConformingFace[] {
  const { faces, parents } = boundaryFaces(mesh, table);
  const { cells, cellOffsets } = faces;
  const triples = new TripleTable();
  const owners: number[] = [];
  const found: NonConformingFace[] = [];
  const reported = new Uint8Array(parents.length);
  for (const size of [4, 3]) {
    for (let face = 0; face < parents.length; face++) {
      const start = cellOffsets[face];
      if (cellOffsets[face + 1] - start !== size) continue;
      for (let k = 0; k < (size === 4 ? 4 : 1); k++) {
        const a = cells[start + k],
          b = cells[start + ((k + 1) % size)],
          c = cells[start + ((k + 2) % size)];
        const low = Math.min(a, b, c),
          high = Math.max(a, b, c),
          middle = a + b + c - low - high;
        const id = size === 4 ? triples.add(low, middle, high) : triples.find(low, middle, high);
        if (id < 0) continue;
        const quad = (owners[id] ??= face);
        if (parents[quad] === parents[face] || reported[quad]) continue;
        reported[quad] = 1;
        const corners = Array.from(cells.subarray(cellOffsets[quad], cellOffsets[quad + 1]));
        found.push({ cell: parents[quad], neighbour: parents[face], corners });
      }
    }
    if (triples.size === 0) break;
  }
  return found;
}
