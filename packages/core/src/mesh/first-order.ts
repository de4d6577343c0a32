import { compactPoints } from './attributes.js';
import { cellShape } from './cell-types.js';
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
  const cellOffsets = new Int32Array(cellTypes.length + 1);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    // A polygon's shape has no number of corners; all its nodes are corners.
    const nodes = mesh.cellOffsets[cell + 1] - mesh.cellOffsets[cell];
    cellOffsets[cell + 1] = cellOffsets[cell] + (cellShape(cellTypes[cell]).corners || nodes);
  }
  const corners = new Int32Array(cellOffsets[cellTypes.length]);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const shift = mesh.cellOffsets[cell] - cellOffsets[cell];
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) {
      corners[at] = mesh.cells[at + shift];
    }
  }
  const { indices, ...points } = compactPoints(mesh, corners);
  return { ...mesh, ...points, cellTypes, cellOffsets, cells: indices };
}
