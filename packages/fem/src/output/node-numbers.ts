import { cellShape, type CellShape, type HybridMesh } from '@tetkit/core';
import { cellsWhere, countsToOffsets, TripleTable } from '@tetkit/core/internal';
import { EntityTable } from '../entity-table.js';
import { orientationOf, orientedCorner } from '../orientation.js';
import type { NodePattern, PatternNode } from './node-pattern.js';

/** The point of each node of each cell's pattern. */
export interface NodeNumbers {
  /** The number of points: those of the mesh, and then the new ones in the order of the solids that first have them. */
  pointCount: number;
  /** Cell `c` has `points[offsets[c]]` up to `points[offsets[c + 1]]`; a vertex cell has none. */
  offsets: Int32Array;
  /** -1 for a node of a face or a line that no solid has. */
  points: Int32Array;
}

/** Returns what numbers a node on an edge or a face alike in all cells: by that entity, and its steps along the entity's axes. */
function placeFinder(mesh: HybridMesh, steps: number): (cell: number, node: PatternNode) => number {
  const entities = new EntityTable(mesh);
  const places = new TripleTable();
  return (cell, { entity, hats }) => {
    const orientation = orientationOf(mesh.cells, mesh.cellOffsets[cell], entity);
    const hat = (k: number): number => hats[orientedCorner(entity, orientation, k)];
    const across = entity.length === 4 ? hat(2) : 0;
    const i = Math.round(steps * (hat(1) + across));
    const j = Math.round(steps * (hat(entity.length - 1) + across));
    return places.add(entities.idOf(cell, entity), i, j);
  };
}

/** Numbers the nodes of all cells, each with `count` parts along an edge. The mesh's own points keep their numbers. */
export function numberNodes(
  mesh: HybridMesh,
  patternOf: (shape: CellShape) => NodePattern,
  count: number,
): NodeNumbers {
  const { cells, cellOffsets, cellTypes } = mesh;
  const nodesOf = (cell: number): PatternNode[] => patternOf(cellShape(cellTypes[cell])).nodes;
  const solids = cellsWhere(mesh, (dimension) => dimension === 3);
  const others = cellsWhere(mesh, (dimension) => dimension === 1 || dimension === 2);
  const offsets = new Int32Array(cellTypes.length + 1);
  for (const cell of [...solids, ...others]) offsets[cell] = nodesOf(cell).length;
  const points = new Int32Array(countsToOffsets(offsets)).fill(-1);
  const placeOf = placeFinder(mesh, 2 * count);
  const pointAtPlace: (number | undefined)[] = [];
  let pointCount = mesh.points.length / 3;

  // The nodes that the solids have already.
  for (const cell of solids) {
    for (const [n, node] of nodesOf(cell).entries()) {
      if (node.own < 0) continue;
      const point = cells[cellOffsets[cell] + node.own];
      points[offsets[cell] + n] = point;
      if (node.isShared) pointAtPlace[placeOf(cell, node)] ??= point;
    }
  }

  // Their new nodes.
  for (const cell of solids) {
    for (const [n, node] of nodesOf(cell).entries()) {
      if (node.own >= 0) continue;
      const place = node.isShared ? placeOf(cell, node) : undefined;
      const known = place === undefined ? undefined : pointAtPlace[place];
      const point = known ?? pointCount++;
      points[offsets[cell] + n] = point;
      if (place !== undefined) pointAtPlace[place] = point;
    }
  }

  // Faces and lines take the nodes of the solids.
  for (const cell of others) {
    for (const [n, node] of nodesOf(cell).entries()) {
      points[offsets[cell] + n] = node.isShared
        ? (pointAtPlace[placeOf(cell, node)] ?? -1)
        : cells[cellOffsets[cell] + node.entity[0]];
    }
  }
  return { pointCount, offsets, points };
}
