import { cellShape, TetkitError, type HybridMesh, type WarningOptions } from '@tetkit/core';
import type { EntityTable } from './entity-table.js';
import { patchName } from './given.js';
import { orientationOf } from './orientation.js';

/** A face of a solid that is on the boundary, in a patch, or both. */
export interface Side {
  /** The solid. */
  cell: number;
  /** The face's number in it. */
  face: number;
  /** Whether no other solid has it. */
  outer: boolean;
  /** Its patch, if the mesh has a face cell there. */
  patch?: number;
  /** For an inner side: the other solid, and the face's number in that. */
  twin?: { cell: number; face: number };
  /**
   * For an inner side: 1 if the patch is crossed forwards on leaving `cell`, and else -1. Forwards is towards
   * the higher material number, or within one material along the normal of the face cell.
   */
  direction?: 1 | -1;
}

function cornersOfFaceCell({ cellTypes }: HybridMesh, cell: number): number[] {
  const { nodes, corners } = cellShape(cellTypes[cell]);
  return nodes.slice(0, corners).flat();
}

/** The face cell on each entity that has one. Throws `bad-mesh` for one that is no face of a solid. */
function faceCellsOf(
  mesh: HybridMesh,
  table: EntityTable,
  options: WarningOptions,
): Map<number, number> {
  const known = table.size;
  const faceCells = new Map<number, number>();
  const overlaps: [earlier: number, later: number][] = [];
  const { labels } = mesh;
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    if (cellShape(mesh.cellTypes[cell]).dimension !== 2) continue;
    const corners = cornersOfFaceCell(mesh, cell);
    // A polygon has no fixed corners, and is never a face of a solid.
    const id = corners.length > 0 ? table.idOf(cell, corners) : Infinity;
    if (id >= known) {
      throw new TetkitError('bad-mesh', `cell ${cell} is a face of no solid cell; remove it`);
    }
    const earlier = faceCells.get(id) ?? cell;
    if (labels && labels[earlier] !== labels[cell]) overlaps.push([earlier, cell]);
    faceCells.set(id, cell);
  }
  if (labels && overlaps.length > 0) {
    const [[earlier, later]] = overlaps;
    options.onWarning?.({
      code: 'patch-overlap',
      message: `${overlaps.length} faces are in two patches, and count only for the later one; the first is cell ${earlier} of patch ${patchName(mesh, labels[earlier])}, which counts for ${patchName(mesh, labels[later])}; give each face one patch`,
    });
  }
  return faceCells;
}

/** The `direction` of an inner side. */
function directionOf(mesh: HybridMesh, side: Side, twin: number, faceCell: number): 1 | -1 {
  const { cells, cellOffsets, cellTypes, labels } = mesh;
  if (labels && labels[side.cell] !== labels[twin]) {
    return labels[side.cell] < labels[twin] ? 1 : -1;
  }
  const corners = cellShape(cellTypes[side.cell]).faces[side.face];
  const own = orientationOf(cells, cellOffsets[side.cell], corners);
  const patch = orientationOf(cells, cellOffsets[faceCell], cornersOfFaceCell(mesh, faceCell));
  return own % 2 === patch % 2 ? 1 : -1;
}

/** The sides of a mesh, given a table that already has all faces of its solids. */
export function findSides(mesh: HybridMesh, table: EntityTable, options: WarningOptions): Side[] {
  const faceCells = faceCellsOf(mesh, table, options);
  // For each face: how many solids have it, the first of them, and its number in that one.
  const solidCounts = new Uint8Array(table.size);
  const firstCells = new Int32Array(table.size);
  const firstFaces = new Uint8Array(table.size);
  const twins = new Map<number, Side['twin']>();
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const { faces } = cellShape(mesh.cellTypes[cell]);
    for (let face = 0; face < faces.length; face++) {
      const id = table.idOf(cell, faces[face]);
      if (solidCounts[id] === 0) {
        firstCells[id] = cell;
        firstFaces[id] = face;
      } else if (faceCells.has(id)) {
        twins.set(id, { cell, face });
      }
      solidCounts[id]++;
    }
  }

  const sides: Side[] = [];
  for (let id = 0; id < solidCounts.length; id++) {
    const outer = solidCounts[id] === 1;
    if (!outer && !twins.has(id)) continue;
    const faceCell = faceCells.get(id);
    const patch = faceCell === undefined ? undefined : (mesh.labels?.[faceCell] ?? 0);
    const side: Side = { cell: firstCells[id], face: firstFaces[id], outer, patch };
    const twin = twins.get(id);
    if (twin && faceCell !== undefined) {
      side.twin = twin;
      side.direction = directionOf(mesh, side, twin.cell, faceCell);
    }
    sides.push(side);
  }
  return sides;
}
