import { cellShape, type HalfFaces, type HybridMesh } from '@tetkit/core';
import { halfFaceCorners, sortedFace, TripleTable } from '@tetkit/core/internal';
import { ruleFor } from './split-cell.js';

/** How the quadrilaterals of a mesh are cut, and which of them have no choice. */
export interface Diagonals {
  /** The twin of a quadrilateral that faces two triangles is one of them. */
  table: HalfFaces;
  /** For each cell, a bit for each face that is cut against the rule. */
  turned: Uint8Array;
  /** For each cell, a bit for each face whose diagonal is given by two triangles on it. */
  fixed: Uint8Array;
  /** Triangles that the tets have, among them the halves of those faces. */
  triangles: TripleTable;
}

/** The number in a table of the triangle on three corners of a quadrilateral, from corner `k` on. */
export function halfOf(triangles: TripleTable, quad: Int32Array, k: number, add = false): number {
  return sortedFace(triangles, quad[k], quad[(k + 1) % 4], quad[(k + 2) % 4], add);
}

/**
 * Finds the quadrilaterals that are covered by two triangles, which fix their diagonals. The triangles
 * may be cells of a patch, or faces of other solids; in that case they are paired in `table`.
 */
export function findGivenDiagonals(
  mesh: HybridMesh,
  table: HalfFaces,
  globalIds?: ArrayLike<number>,
): Diagonals {
  const { cells, cellTypes, cellOffsets } = mesh;
  const { opposite, faceOffsets } = table;
  const corners = new Int32Array(4);
  const triangles = new TripleTable();
  const isOnTriangle = new Uint8Array(mesh.points.length / 3);
  // The half-face of each triangle. Those of patches have none.
  const owners: number[] = [];
  function enter(): number {
    for (let k = 0; k < 3; k++) isOnTriangle[corners[k]] = 1;
    return halfOf(triangles, corners, 0, true);
  }
  for (let h = 0; h < opposite.length; h++) {
    if (opposite[h] < 0 && halfFaceCorners(mesh, table, h, corners) === 3) owners[enter()] = h;
  }
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellShape(cellTypes[cell]).corners !== 3) continue;
    corners.set(cells.subarray(cellOffsets[cell], cellOffsets[cell] + 3));
    enter();
  }

  const turned = new Uint8Array(cellTypes.length);
  const fixed = new Uint8Array(cellTypes.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const { faces } = cellShape(cellTypes[cell]);
    for (let f = 0; f < faces.length; f++) {
      const h = faceOffsets[cell] + f;
      if (faces[f].length < 4 || !isOnTriangle[cells[cellOffsets[cell] + faces[f][0]]]) continue;
      if (halfFaceCorners(mesh, table, h, corners) < 4) continue;
      for (let from = 0; from < 2; from++) {
        const first = halfOf(triangles, corners, from);
        const second = halfOf(triangles, corners, from + 2);
        if (first < 0 || second < 0) continue;
        fixed[cell] |= 1 << f;
        turned[cell] |= (ruleFor(corners, globalIds) ^ from) << f;
        if (opposite[h] < 0 && owners[first] >= 0 && owners[second] >= 0) {
          opposite[h] = owners[first];
          opposite[owners[first]] = h;
          opposite[owners[second]] = h;
        }
        break;
      }
    }
  }
  return { table, turned, fixed, triangles };
}
