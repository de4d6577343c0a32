/* What is wrong with a mesh that no audit has seen. */
import {
  boundingBox,
  boxDiagonal,
  cellShape,
  cellVolume,
  toHybridMesh,
  toTetMesh,
  validate,
  type HybridMesh,
  type Warning,
} from '@tetkit/core';
import { poorAnglesWarning } from '@tetkit/quality';
import type { Operation } from './chain.js';
import { pointText } from './point-text.js';

function cornersOf({ cells, cellOffsets, cellTypes }: HybridMesh, cell: number): Int32Array {
  return cells.subarray(cellOffsets[cell], cellOffsets[cell] + cellShape(cellTypes[cell]).corners);
}

/** A fault names a cell or a point by its number. This adds the place of the first that it names, for a pin. */
export function withPlace<T extends Warning>(fault: T, mesh: HybridMesh): T {
  const [, kind, number] = /\b(cell|point)s? (\d+)/.exec(fault.message) ?? [];
  if (!kind || fault.code === 'malformed') return fault;
  const corners = kind === 'cell' ? [...cornersOf(mesh, Number(number))] : [Number(number)];
  const [x, y, z] = [0, 1, 2].map(
    (k) => corners.reduce((sum, v) => sum + mesh.points[3 * v + k], 0) / corners.length,
  );
  const place = pointText([x, y, z], boxDiagonal(boundingBox(mesh.points)) / 2, ', ');
  return { ...fault, message: `${fault.message}, as at (${place})` };
}

/** Both ends of each edge of the solid cells that are flat or inverted. */
export function outlineInverted(mesh: HybridMesh): Float64Array {
  const ends: number[] = [];
  mesh.cellTypes.forEach((type, cell) => {
    const { dimension, edges } = cellShape(type);
    if (dimension < 3 || cellVolume(mesh, cell) > 0) return;
    const corners = cornersOf(mesh, cell);
    for (const k of edges.flat()) {
      ends.push(...mesh.points.subarray(3 * corners[k], 3 * corners[k] + 3));
    }
  });
  return Float64Array.from(ends);
}

/** Warns of the faults and the poor angles of tets that were taken as they are, or have changed since their audit. */
export const CHECKING: Operation = {
  stage: 'checking',
  run(made, { onWarning }) {
    const cells = toHybridMesh(made.mesh);
    for (const fault of validate(cells).faults) onWarning?.(withPlace(fault, cells));
    const poor = poorAnglesWarning(
      toTetMesh(made.mesh),
      'improving, or a smaller size, may raise them',
    );
    if (poor) onWarning?.(poor);
    return made;
  },
  code: () => [],
};
