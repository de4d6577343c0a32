import {
  cellShape,
  CellType,
  TetkitError,
  toHybridMesh,
  type HybridMesh,
  type TetMesh,
} from '@tetkit/core';
import { EdgeTable, Growable } from '@tetkit/core/internal';

/** A little over the edges that a mesh has for each tet, which is 7/6 in a BCC lattice, so that their table seldom grows. */
const EDGES_PER_TET = 1.2;

const SECOND_ORDER_TYPES: Record<number, number> = {
  [CellType.tet]: CellType.tet10,
  [CellType.triangle]: CellType.triangle6,
  [CellType.line]: CellType.line3,
};

/** A ten-node mesh whose nodes from `corners` on are the midpoints of `edges`. */
export interface StraightMesh {
  mesh: HybridMesh;
  corners: number;
  edges: EdgeTable;
}

/** Appends, to rows of `width` numbers, the mean of the two rows of each edge. */
function withMidpoints(values: ArrayLike<number>, width: number, edges: EdgeTable): Float64Array {
  const all = new Float64Array(values.length + width * edges.size);
  all.set(values);
  let at = values.length;
  for (let edge = 0; edge < edges.size; edge++) {
    const a = width * edges.lowEnd(edge);
    const b = width * edges.highEnd(edge);
    for (let k = 0; k < width; k++) all[at++] = (values[a + k] + values[b + k]) / 2;
  }
  return all;
}

/** A set of corners, and the nodes of the edges that have both ends in it. */
function withNodesBetween(indices: Int32Array, corners: number, edges: EdgeTable): Int32Array {
  const isMember = new Uint8Array(corners);
  for (const v of indices) isMember[v] = 1;
  const members = new Growable(Int32Array);
  for (let v = 0; v < corners; v++) {
    if (isMember[v]) members.push(v);
  }
  for (let edge = 0; edge < edges.size; edge++) {
    if (isMember[edges.lowEnd(edge)] && isMember[edges.highEnd(edge)]) members.push(corners + edge);
  }
  return members.finish();
}

/** The nodes of all second-order tets, triangles and lines together. Throws `limit-exceeded` if 32-bit indices cannot reach them. */
function countCellNodes({ tets, boundary, curves }: TetMesh): number {
  const count =
    10 * (tets.length / 4) +
    6 * ((boundary?.triangles.length ?? 0) / 3) +
    3 * ((curves?.lines.length ?? 0) / 2);
  if (count < 2 ** 31) return count;
  throw new TetkitError(
    'limit-exceeded',
    'a second-order mesh can have at most 214 million tets; use a larger size',
  );
}

/** The cells of a mesh of tets, triangles and lines, each with a node for every edge. Those edges are added to the table. */
function secondOrderCells(
  linear: HybridMesh,
  nodeCount: number,
  edges: EdgeTable,
): Pick<HybridMesh, 'cellTypes' | 'cellOffsets' | 'cells'> {
  const corners = linear.points.length / 3;
  const cellTypes = linear.cellTypes.map((type) => SECOND_ORDER_TYPES[type]);
  const cellOffsets = new Int32Array(cellTypes.length + 1);
  const cells = new Int32Array(nodeCount);
  let at = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const start = linear.cellOffsets[cell];
    for (let k = start; k < linear.cellOffsets[cell + 1]; k++) cells[at++] = linear.cells[k];
    // The nodes follow the cell's own order of edges, which is VTK's.
    for (const ends of cellShape(cellTypes[cell]).edges) {
      cells[at++] =
        corners + edges.add(linear.cells[start + ends[0]], linear.cells[start + ends[1]]);
    }
    cellOffsets[cell + 1] = at;
  }
  return { cellTypes, cellOffsets, cells };
}

/** Adds a node in the middle of every edge. Point fields are interpolated, and a set gains the nodes between its members. */
export function addMidEdgeNodes(input: TetMesh): StraightMesh {
  const linear = toHybridMesh(input);
  const corners = input.points.length / 3;
  const edges = new EdgeTable((EDGES_PER_TET * input.tets.length) / 4);
  const cells = secondOrderCells(linear, countCellNodes(input), edges);
  const mesh: HybridMesh = { ...linear, ...cells, points: withMidpoints(input.points, 3, edges) };
  mesh.pointData &&= mesh.pointData.map((field) => ({
    ...field,
    values: withMidpoints(field.values, field.components, edges),
  }));
  mesh.pointSets &&= mesh.pointSets.map(({ name, indices }) => ({
    name,
    indices: withNodesBetween(indices, corners, edges),
  }));
  return { mesh, corners, edges };
}
