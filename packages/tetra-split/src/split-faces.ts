import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';
import { halfFaceCorners } from '@tetkit/core/internal';
import { halfOf, type Diagonals } from './diagonals.js';
import { ruleFor } from './split-cell.js';

/** Adds to the known triangles those of the faces that are cut against the rule. */
function enterTurnedFaces(
  mesh: HybridMesh,
  { table, turned, triangles }: Diagonals,
  globalIds?: ArrayLike<number>,
): void {
  const { faceOffsets } = table;
  const quad = new Int32Array(4);
  turned.forEach((bits, cell) => {
    for (let f = 0; bits >> f > 0; f++) {
      if (((bits >> f) & 1) === 0) continue;
      halfFaceCorners(mesh, table, faceOffsets[cell] + f, quad);
      const from = 1 - ruleFor(quad, globalIds);
      halfOf(triangles, quad, from, true);
      halfOf(triangles, quad, from + 2, true);
    }
  });
}

/** Cuts the face cells as the solids' faces were cut, so that they lie on the tets. Lines and vertices are listed. */
export function splitFaces(
  mesh: HybridMesh,
  diagonals: Diagonals | undefined,
  globalIds?: ArrayLike<number>,
): { triangles: Int32Array; parents: Int32Array; lines: number[]; vertices: number[] } {
  const { cells, cellTypes, cellOffsets } = mesh;
  const triangles: number[] = [];
  const parents: number[] = [];
  const lines: number[] = [];
  const vertices: number[] = [];
  function diagonalFor(quad: Int32Array): number {
    const other = 1 - ruleFor(quad, globalIds);
    const isKnown = (k: number): boolean =>
      !!diagonals && halfOf(diagonals.triangles, quad, k) >= 0;
    return isKnown(other) && isKnown(other + 2) ? other : 1 - other;
  }
  if (diagonals) enterTurnedFaces(mesh, diagonals, globalIds);

  for (let cell = 0; cell < cellTypes.length; cell++) {
    const { dimension, corners } = cellShape(cellTypes[cell]);
    if (dimension < 2) (dimension === 1 ? lines : vertices).push(cell);
    if (dimension !== 2) continue;
    const start = cellOffsets[cell];
    // A polygon's type has no number of corners.
    const size = corners || cellOffsets[cell + 1] - start;
    if (size > 4) {
      throw new TetkitError(
        'unsupported',
        `cell ${cell} is a polygon of ${size} corners, which is no face of a tet, pyramid, prism or hexahedron`,
      );
    }
    const from = size === 4 ? diagonalFor(cells.subarray(start, start + 4)) : 0;
    for (let k = 1; k + 1 < size; k++) {
      const a = cells[start + from];
      const b = cells[start + from + k];
      const c = cells[start + ((from + k + 1) % size)];
      if (a === b || b === c || c === a) continue;
      triangles.push(a, b, c);
      parents.push(cell);
    }
  }
  return {
    triangles: Int32Array.from(triangles),
    parents: Int32Array.from(parents),
    lines,
    vertices,
  };
}
