import {
  cellShape,
  CellType,
  type CellShape,
  type DataArray,
  type HybridMesh,
  type NamedSet,
} from '@tetkit/core';
import { emptyLike, Growable, pickCellAttributes, pickRows } from '@tetkit/core/internal';
import { nodeFunctions } from '@tetkit/pyramid-fe';
import { perKey } from '../cache.js';
import { CellMap } from '../geometry/cell-map.js';
import type { NodeNumbers } from './node-numbers.js';
import type { NodePattern } from './node-pattern.js';

/** A mesh's cells with their patterns and the numbers of their nodes. */
export interface Subdivision extends NodeNumbers {
  mesh: HybridMesh;
  patternOf: (shape: CellShape) => NodePattern;
}

/** Visits each new point once, as a node of the pattern of the first solid that has it. */
function forEachNewPoint(
  { mesh, offsets, points }: Subdivision,
  visit: (point: number, cell: number, node: number, shape: CellShape) => void,
): void {
  let next = mesh.points.length / 3;
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const shape = cellShape(mesh.cellTypes[cell]);
    if (shape.dimension < 3) continue;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      if (points[at] === next) visit(next++, cell, at - offsets[cell], shape);
    }
  }
}

function allPoints(subdivision: Subdivision): Float64Array {
  const { mesh, pointCount, patternOf } = subdivision;
  const points = new Float64Array(3 * pointCount);
  points.set(mesh.points);
  const map = new CellMap(mesh);
  let mappedCell = -1;
  let images: Float64Array = points;
  forEachNewPoint(subdivision, (point, cell, node, shape) => {
    if (cell !== mappedCell) {
      map.moveTo(cell);
      images = map.at(patternOf(shape).points).points;
      mappedCell = cell;
    }
    for (let k = 0; k < 3; k++) points[3 * point + k] = images[3 * node + k];
  });
  return points;
}

/** A point field on all points. Whole numbers are labels, and are taken from the nearest node. */
function extendField(subdivision: Subdivision, field: DataArray): DataArray {
  const { mesh, pointCount, patternOf } = subdivision;
  const { components } = field;
  const values = emptyLike(field.values, components * pointCount);
  values.set(field.values);
  const isReal = values instanceof Float64Array || values instanceof Float32Array;
  const weightsFor = perKey(
    (shape: CellShape) => nodeFunctions(shape.name, patternOf(shape).points).values,
  );
  forEachNewPoint(subdivision, (point, cell, node, shape) => {
    const count = shape.nodes.length;
    const weights = weightsFor(shape).subarray(count * node, count * (node + 1));
    const nearest = isReal ? -1 : weights.indexOf(Math.max(...weights));
    for (let k = 0; k < components; k++) {
      const old = (n: number): number =>
        values[components * mesh.cells[mesh.cellOffsets[cell] + n] + k];
      // A node without weight is skipped, so that a value that is missing there does not spread.
      values[components * point + k] = isReal
        ? weights.reduce((sum, weight, n) => (weight === 0 ? sum : sum + weight * old(n)), 0)
        : old(nearest);
    }
  });
  return { ...field, values };
}

/** A set of points, with the new ones on each edge, face or solid whose corners are all in it. */
function extendSet(subdivision: Subdivision, { name, indices }: NamedSet): NamedSet {
  const { mesh, patternOf } = subdivision;
  const isMember = new Uint8Array(mesh.points.length / 3);
  for (const point of indices) isMember[point] = 1;
  const members = [...indices];
  forEachNewPoint(subdivision, (point, cell, node, shape) => {
    const { entity } = patternOf(shape).nodes[node];
    const start = mesh.cellOffsets[cell];
    if (entity.every((corner) => isMember[mesh.cells[start + corner]])) members.push(point);
  });
  return { name, indices: Int32Array.from(members) };
}

/** The parts of all cells, and the cell of each. A vertex, and a line that is no edge of a solid, stay as they are. */
function allParts({
  mesh,
  patternOf,
  offsets,
  points,
}: Subdivision): Pick<HybridMesh, 'cells' | 'cellOffsets' | 'cellTypes'> & { parents: Int32Array } {
  const [cells, cellOffsets, cellTypes, parents] = [0, 1, 2, 3].map(() => new Growable(Int32Array));
  cellOffsets.push(0);
  function add(parent: number, type: number, nodes: Iterable<number>): void {
    for (const point of nodes) cells.push(point);
    cellOffsets.push(cells.length);
    cellTypes.push(type);
    parents.push(parent);
  }
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const shape = cellShape(mesh.cellTypes[cell]);
    const own = points.subarray(offsets[cell], offsets[cell + 1]);
    if (shape.dimension === 0 || (shape.dimension === 1 && own.includes(-1))) {
      add(
        cell,
        shape.type,
        mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]),
      );
      continue;
    }
    for (const part of patternOf(shape).parts) {
      const nodes = part.nodes.map((node) => own[node]);
      // The base of a pyramid has no node in its middle.
      if (nodes.at(-1) === -1) add(cell, CellType.quad8, nodes.slice(0, -1));
      else add(cell, part.type, nodes);
    }
  }
  return {
    cells: cells.finish(),
    cellOffsets: cellOffsets.finish(),
    cellTypes: Uint8Array.from(cellTypes.finish()),
    parents: parents.finish(),
  };
}

/** The mesh of second-order parts, with all labels, fields and sets. */
export function subdividedMesh(subdivision: Subdivision): HybridMesh {
  const { mesh } = subdivision;
  const { parents, ...parts } = allParts(subdivision);
  const { labels, pointData, pointSets } = mesh;
  return {
    ...mesh,
    ...parts,
    points: allPoints(subdivision),
    ...(labels && { labels: pickRows(labels, 1, parents) }),
    ...pickCellAttributes(mesh, parents),
    ...(pointData && { pointData: pointData.map((field) => extendField(subdivision, field)) }),
    ...(pointSets && { pointSets: pointSets.map((set) => extendSet(subdivision, set)) }),
  };
}
