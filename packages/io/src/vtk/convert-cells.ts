import { cellShape, CellType, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { Growable, pickCellAttributes } from '@tetkit/core/internal';
import { MeshBuilder } from '../mesh-builder.js';

// VTK's cell types that a mesh does not have.
const EMPTY = 0;
export const POLY_VERTEX = 2;
export const POLY_LINE = 4;
export const STRIP = 6;
const PIXEL = 8;
const VOXEL = 11;
const BIQUADRATIC_TRIANGLE = 34;
const CUBIC_LINE = 35;
const FIRST_LAGRANGE = 68;
const FIRST_BEZIER = 75;

/** Its first four entries turn a pixel into a quadrilateral. */
const VOXEL_TO_HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];

/** Our cells of first and second order for each shape of Lagrange and Bézier cell, in the order of their VTK types. */
const SHAPES = [
  [CellType.line, CellType.line3],
  [CellType.triangle, CellType.triangle6],
  [CellType.quad, CellType.quad9],
  [CellType.tet, CellType.tet10],
  [CellType.hexahedron, CellType.hexahedron27],
  [CellType.prism, CellType.prism18],
  [CellType.pyramid, CellType.pyramid13],
];

/** Second-order cells with more nodes in their faces and middle, which come last: their number of nodes, by our type. */
const ENRICHED = new Map<number, number>([
  [CellType.triangle6, 7],
  [CellType.tet10, 15],
]);

/** Our two types for a VTK cell of any order; undefined if the type is no such cell. */
function shapeOf(type: number): number[] | undefined {
  if (type === CUBIC_LINE) return SHAPES[0];
  if (type === BIQUADRATIC_TRIANGLE) return SHAPES[1];
  return SHAPES[type - (type < FIRST_BEZIER ? FIRST_LAGRANGE : FIRST_BEZIER)];
}

/** Whether a VTK type that a mesh does not have can be turned into cells that it has. */
export function isConvertible(type: number): boolean {
  return [EMPTY, POLY_VERTEX, POLY_LINE, STRIP, PIXEL, VOXEL].includes(type) || !!shapeOf(type);
}

/** The richest of our types whose nodes are the first ones of a cell. Corners come first at any order. */
function fittingType(type: number, [linear, quadratic]: number[], count: number): number {
  // The control points of a Bézier cell do not lie on it.
  if (type >= FIRST_BEZIER) return linear;
  const fits = count === cellShape(quadratic).nodes.length || count === ENRICHED.get(quadratic);
  return fits ? quadratic : linear;
}

/**
 * VTK 9 swapped the last two edges of a Lagrange hexahedron, and writers do not all give the version whose order they
 * follow. So each of those two nodes goes to the edge that it is nearer to.
 */
function withEdgesInOrder(points: Float64Array, nodes: Int32Array): Int32Array {
  let agreement = 0;
  for (let axis = 0; axis < 3; axis++) {
    const at = (node: number): number => points[3 * nodes[node] + axis];
    agreement += (at(18) - at(19)) * (at(2) - at(3) + at(6) - at(7));
  }
  return agreement < 0 ? nodes.with(18, nodes[19]).with(19, nodes[18]) : nodes;
}

type AddCell = (type: number, nodes: ArrayLike<number>) => void;

/** Strips, polylines and polyvertices become several cells; pixels and voxels get the usual node order. */
function addLinearCells(type: number, nodes: Int32Array, add: AddCell): void {
  if (type === POLY_VERTEX) nodes.forEach((node) => add(CellType.vertex, [node]));
  else if (type === POLY_LINE) {
    for (let k = 1; k < nodes.length; k++) add(CellType.line, [nodes[k - 1], nodes[k]]);
  } else if (type === STRIP) {
    for (let k = 2; k < nodes.length; k++) {
      add(CellType.triangle, [nodes[k - 2 + (k & 1)], nodes[k - 1 - (k & 1)], nodes[k]]);
    }
  } else if (type === PIXEL || type === VOXEL) {
    const reordered = nodes.map((_, k) => nodes[VOXEL_TO_HEXAHEDRON[k]]);
    add(type === PIXEL ? CellType.quad : CellType.hexahedron, reordered);
  } else if (type !== EMPTY) add(type, nodes);
}

/** The same mesh with only the cell types that ours have. `firstCell` is the number of cells in earlier pieces. */
export function convertCells(
  mesh: HybridMesh,
  options: WarningOptions,
  firstCell: number,
): HybridMesh {
  const builder = new MeshBuilder();
  const parents = new Growable(Int32Array);
  const lowered = new Growable(Int32Array);
  mesh.cellTypes.forEach((type, cell) => {
    const nodes = mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
    const add: AddCell = (newType, picked) => {
      builder.nodes.append(picked);
      builder.endCell(newType);
      parents.push(cell);
    };
    const shape = shapeOf(type);
    if (!shape) return addLinearCells(type, nodes, add);
    const ours = fittingType(type, shape, nodes.length);
    const kept = nodes.subarray(0, cellShape(ours).nodes.length);
    if (kept.length < nodes.length) lowered.push(firstCell + cell);
    add(ours, ours === CellType.hexahedron27 ? withEdgesInOrder(mesh.points, kept) : kept);
  });
  if (lowered.length > 0) {
    options.onWarning?.({
      code: 'order-lowered',
      message: `${lowered.length} cells, from cell ${lowered.data[0]} on, lost nodes and any curvature that those gave; save them as Lagrange cells of order 1 or 2 to keep their shape`,
    });
  }
  return {
    ...mesh,
    ...builder.finish(),
    points: mesh.points,
    ...pickCellAttributes(mesh, parents.finish()),
  };
}
