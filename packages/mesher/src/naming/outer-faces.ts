import { cellShape, CellType, type HybridMesh, type LabelNames, type Surface } from '@tetkit/core';
import { matchNodes, pickRows, sequence, TripleTable } from '@tetkit/core/internal';
import { toSurface } from '@tetkit/surface';

/** The types of a face with three corners and with four, by rising number of nodes. */
const FACE_TYPES = [
  [CellType.triangle, CellType.triangle6],
  [CellType.quad, CellType.quad8, CellType.quad9],
];

export function nodesOf({ cells, cellOffsets }: HybridMesh, cell: number): Int32Array {
  return cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]);
}

/** Cells of any types, over the points of a mesh. */
export function cellsOf(
  points: Float64Array,
  cells: { type: number; nodes: ArrayLike<number> }[],
): HybridMesh {
  const cellOffsets = new Int32Array(cells.length + 1);
  for (const [n, { nodes }] of cells.entries()) cellOffsets[n + 1] = cellOffsets[n] + nodes.length;
  const all = new Int32Array(cellOffsets[cells.length]);
  for (const [n, { nodes }] of cells.entries()) all.set(nodes, cellOffsets[n]);
  return { points, cellOffsets, cells: all, cellTypes: Uint8Array.from(cells, ({ type }) => type) };
}

/** A face of a solid, given by its corners, with all the nodes that the solid has on it. */
export function withInnerNodes(
  mesh: HybridMesh,
  solid: number,
  corners: Int32Array,
): { type: number; nodes: ArrayLike<number> } {
  const types = FACE_TYPES[corners.length - 3];
  const shape = cellShape(mesh.cellTypes[solid]);
  const own = nodesOf(mesh, solid);
  const places = [...corners].map((corner) => own.indexOf(corner));
  for (const type of shape.type === shape.linearType ? [] : types.toReversed()) {
    const wanted = cellShape(type).nodes.map((between) => between.map((corner) => places[corner]));
    const found = matchNodes(shape.nodes, wanted);
    if (!found.includes(-1)) return { type, nodes: found.map((node) => own[node]) };
  }
  return { type: types[0], nodes: corners };
}

/** The three lowest corners. They fall for a quadrilateral, to tell it from a triangle on half of it. */
function keyOf(corners: Int32Array): [number, number, number] {
  const [a, b, c] = corners.toSorted();
  return corners.length === 3 ? [a, b, c] : [c, b, a];
}

/** Finds faces by their three lowest corners, which tell any two triangles of a mesh apart, or any two quadrilaterals. */
export class FaceIndex {
  private readonly table = new TripleTable();
  private readonly faces: number[] = [];

  add(corners: Int32Array, face: number): void {
    this.faces[this.table.add(...keyOf(corners))] ??= face;
  }

  /** The first face that was added with these corners, or -1. */
  find(corners: Int32Array): number {
    return this.faces[this.table.find(...keyOf(corners))] ?? -1;
  }
}

/** The corners of a face. A polygon's shape has no fixed count. */
export function cornersOf(mesh: HybridMesh, face: number): Int32Array {
  const nodes = nodesOf(mesh, face);
  return nodes.subarray(0, cellShape(mesh.cellTypes[face]).corners || nodes.length);
}

/** Faces as triangles with the faces' patches, and the face of each triangle. */
export function triangulated(
  faces: HybridMesh,
  patchOf: Int32Array,
  patchNames?: LabelNames,
): { skin: Surface; faceOf: Int32Array } {
  const { points, triangles, patches } = toSurface({ ...faces, labels: sequence(patchOf.length) });
  const faceOf = patches ?? new Int32Array(0);
  return { skin: { points, triangles, patches: pickRows(patchOf, 1, faceOf), patchNames }, faceOf };
}
