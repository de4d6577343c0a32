import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';
import type { EntityTable } from './entity-table.js';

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
}

/** The patch of each entity on which the mesh has a face cell. Throws `bad-mesh` for one that is no face of a solid. */
function patchesOf(mesh: HybridMesh, table: EntityTable): Map<number, number> {
  const known = table.size;
  const patches = new Map<number, number>();
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const { dimension, nodes } = cellShape(mesh.cellTypes[cell]);
    if (dimension !== 2) continue;
    // A polygon has no fixed nodes, and is never a face of a solid.
    const id = nodes.length > 0 ? table.idOf(cell, nodes.flat()) : Infinity;
    if (id >= known) {
      throw new TetkitError('bad-mesh', `cell ${cell} is a face of no solid cell; remove it`);
    }
    patches.set(id, mesh.labels?.[cell] ?? 0);
  }
  return patches;
}

/** The sides of a mesh, given a table that already has all faces of its solids. */
export function findSides(mesh: HybridMesh, table: EntityTable): Side[] {
  // For each face: how many solids have it, the first of them, and its number in that one.
  const solidCounts = new Uint8Array(table.size);
  const firstCells = new Int32Array(table.size);
  const firstFaces = new Uint8Array(table.size);
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const { faces } = cellShape(mesh.cellTypes[cell]);
    for (let face = 0; face < faces.length; face++) {
      const id = table.idOf(cell, faces[face]);
      if (solidCounts[id] === 0) {
        firstCells[id] = cell;
        firstFaces[id] = face;
      }
      solidCounts[id]++;
    }
  }

  const patches = patchesOf(mesh, table);
  const sides: Side[] = [];
  for (let id = 0; id < solidCounts.length; id++) {
    const outer = solidCounts[id] === 1;
    if (outer || (solidCounts[id] > 1 && patches.has(id))) {
      sides.push({ cell: firstCells[id], face: firstFaces[id], outer, patch: patches.get(id) });
    }
  }
  return sides;
}
