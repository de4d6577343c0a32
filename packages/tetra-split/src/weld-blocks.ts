import { boundingBox, boxDiagonal, cellShape, type HybridMesh } from '@tetkit/core';

/** Covers the rounding of a file of 32-bit coordinates. */
const SHARE_OF_DIAGONAL = 1e-6;
/** Edges shorter than this share of the diagonal are collapsed ones. */
const COLLAPSED = 1e-12;
/** The tolerance stays under this share of the shortest edge, so that no point is near both its ends. */
const SHARE_OF_EDGE = 0.25;

/** A tolerance that joins the blocks of a grid, but never the two ends of a thin cell's edge. */
export function weldTolerance({ points, cells, cellOffsets, cellTypes }: HybridMesh): number {
  const diagonal = points.length > 0 ? boxDiagonal(boundingBox(points)) : 0;
  let shortest = Infinity;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    for (const edge of cellShape(cellTypes[cell]).edges) {
      const a = 3 * cells[cellOffsets[cell] + edge[0]];
      const b = 3 * cells[cellOffsets[cell] + edge[1]];
      const x = points[a] - points[b];
      const y = points[a + 1] - points[b + 1];
      const z = points[a + 2] - points[b + 2];
      const length = Math.sqrt(x * x + y * y + z * z);
      if (length > COLLAPSED * diagonal && length < shortest) shortest = length;
    }
  }
  return Math.min(SHARE_OF_DIAGONAL * diagonal, SHARE_OF_EDGE * shortest);
}
