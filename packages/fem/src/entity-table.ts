import type { HybridMesh } from '@tetkit/core';
import { TripleTable } from '@tetkit/core/internal';
import { orientationOf, orientedCorner } from './orientation.js';

/** Stands for the third point of an edge. */
const NO_POINT = -1;

/**
 * Numbers the vertices, edges and faces of a mesh, whichever cell names them. Vertices keep their own numbers.
 * Edges share the table of the faces, and have no `EdgeTable`, so that all entities are in one sequence.
 */
export class EntityTable {
  private readonly table: TripleTable;
  private readonly mesh: HybridMesh;
  private readonly vertices: number;

  constructor(mesh: HybridMesh) {
    this.mesh = mesh;
    this.vertices = mesh.points.length / 3;
    this.table = new TripleTable(mesh.cells.length);
  }

  get size(): number {
    return this.vertices + this.table.size;
  }

  /** The number of the entity on some corners of a cell, which is added if it is new. */
  idOf(cell: number, corners: readonly number[]): number {
    const { cells, cellOffsets } = this.mesh;
    const start = cellOffsets[cell];
    if (corners.length === 1) return cells[start + corners[0]];

    // The key is the first three points in the entity's orientation.
    const orientation = orientationOf(cells, start, corners);
    const first = cells[start + orientedCorner(corners, orientation, 0)];
    const second = cells[start + orientedCorner(corners, orientation, 1)];
    if (corners.length === 2) return this.vertices + this.table.add(first, second, NO_POINT);
    const third = cells[start + orientedCorner(corners, orientation, 2)];
    // A quadrilateral's third point is made negative, to tell it from a triangle on the same three.
    const last = corners.length === 4 ? NO_POINT - 1 - third : third;
    return this.vertices + this.table.add(first, second, last);
  }
}
