import { cellShape } from './cell-types.js';
import type { HybridMesh } from './mesh.js';
import { orient } from '../geometry/predicates.js';

/**
 * The signed volume of a cell, from its corners; 0 for one that is not solid. A warped
 * quadrilateral counts as its bilinear patch, whose cone is the mean of its two triangulations'.
 *
 * @example
 * ```ts
 * import { cellVolume, hybridBlock } from '@tetkit/core';
 *
 * console.log(cellVolume(hybridBlock(2, ['hexahedron']), 0).toFixed(3)); // 0.125
 * ```
 */
export function cellVolume(mesh: HybridMesh, cell: number): number {
  return volumeBy(orient, mesh, cell);
}

/** {@link cellVolume}, by a given function for six times the volume of a tet. */
export function volumeBy(measure: typeof orient, mesh: HybridMesh, cell: number): number {
  const { points, cells } = mesh;
  const start = mesh.cellOffsets[cell];
  const apex = cells[start];
  let sum = 0;
  for (const face of cellShape(mesh.cellTypes[cell]).faces) {
    const a = cells[start + face[0]];
    const b = cells[start + face[1]];
    const c = cells[start + face[2]];
    if (face.length === 3) {
      sum += 2 * cone(measure, points, apex, a, b, c);
    } else {
      const d = cells[start + face[3]];
      sum += cone(measure, points, apex, a, b, c) + cone(measure, points, apex, a, c, d);
      sum += cone(measure, points, apex, a, b, d) + cone(measure, points, apex, b, c, d);
    }
  }
  return sum / 12;
}

/** Skips the cones that are flat by their indices, which would each take the exact path. */
function cone(
  measure: typeof orient,
  points: Float64Array,
  apex: number,
  a: number,
  b: number,
  c: number,
): number {
  return apex === a || apex === b || apex === c ? 0 : measure(points, apex, a, b, c);
}
