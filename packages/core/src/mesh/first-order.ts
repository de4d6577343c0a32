import { compactPoints } from './attributes.js';
import { cellShape } from './cell-types.js';
import { countsToOffsets } from '../collections/growable.js';
import type { HybridMesh } from './mesh.js';
import type { WarningOptions } from '../tasks/progress.js';

/** The mesh with every cell taken by its corners. If that changes any, points that are no corner go, with a warning. */
export function toFirstOrder(mesh: HybridMesh, options: WarningOptions = {}): HybridMesh {
  const cellTypes = mesh.cellTypes.map((type) => cellShape(type).linearType);
  if (cellTypes.every((type, cell) => type === mesh.cellTypes[cell])) return mesh;
  options.onWarning?.({
    code: 'first-order',
    message: 'second-order cells were taken by their corners; their other nodes were left out',
  });
  const cellOffsets = mesh.cellOffsets.map((start, cell) =>
    cell < cellTypes.length
      ? cellShape(cellTypes[cell]).corners || mesh.cellOffsets[cell + 1] - start
      : 0,
  );
  const corners = new Int32Array(countsToOffsets(cellOffsets));
  for (let cell = 0; cell < cellTypes.length; cell++) {
    for (let at = cellOffsets[cell], from = mesh.cellOffsets[cell]; at < cellOffsets[cell + 1];) {
      corners[at++] = mesh.cells[from++];
    }
  }
  const { indices, ...points } = compactPoints(mesh, corners);
  return { ...mesh, ...points, cellTypes, cellOffsets, cells: indices };
}
