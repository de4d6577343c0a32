import {
  cellShape,
  CellType,
  TetkitError,
  toHybridMesh,
  type HybridMesh,
  type TetMesh,
} from '@tetkit/core';
import { Growable, TripleTable } from '@tetkit/core/internal';

/** A ten-node mesh whose nodes from `corners` on are the midpoints of `edges`. */
export interface StraightMesh {
  mesh: HybridMesh;
  corners: number;
  edges: TripleTable;
}

/** Appends, to rows of `width` numbers, the mean of the two rows of each edge. */
function withMidpoints(
  values: ArrayLike<number>,
  width: number,
  { keys, size }: TripleTable,
): Float64Array {
  const all = new Float64Array(values.length + width * size);
  all.set(values);
  for (let edge = 0, at = values.length; edge < size; edge++) {
    for (let k = 0; k < width; k++) {
      all[at++] = (values[width * keys[3 * edge] + k] + values[width * keys[3 * edge + 1] + k]) / 2;
    }
  }
  return all;
}

/** Adds a node in the middle of every edge. Point fields are interpolated, and a set gains the nodes between its members. */
export function addMidEdgeNodes(input: TetMesh): StraightMesh {
  const linear = toHybridMesh(input);
  const corners = input.points.length / 3;
  const edges = new TripleTable(0.3 * input.tets.length);
  const cellTypes = linear.cellTypes.map((type) =>
    type === CellType.tet ? CellType.tet10 : CellType.triangle6,
  );
  const cellOffsets = new Int32Array(cellTypes.length + 1);
  const length = 2.5 * input.tets.length + 2 * (input.boundary?.triangles.length ?? 0);
  if (length >= 2 ** 31) {
    throw new TetkitError(
      'limit-exceeded',
      'a second-order mesh can have at most 214 million tets; use a larger size',
    );
  }
  const cells = new Int32Array(length);
  for (let cell = 0, at = 0; cell < cellTypes.length; cellOffsets[++cell] = at) {
    const start = linear.cellOffsets[cell];
    for (let k = start; k < linear.cellOffsets[cell + 1]; k++) cells[at++] = linear.cells[k];
    for (const ends of cellShape(cellTypes[cell]).edges) {
      const a = linear.cells[start + ends[0]];
      const b = linear.cells[start + ends[1]];
      cells[at++] = corners + edges.add(Math.min(a, b), Math.max(a, b), 0);
    }
  }
  const mesh: HybridMesh = {
    ...linear,
    points: withMidpoints(input.points, 3, edges),
    cellTypes,
    cellOffsets,
    cells,
  };
  mesh.pointData &&= mesh.pointData.map((field) => ({
    ...field,
    values: withMidpoints(field.values, field.components, edges),
  }));
  mesh.pointSets &&= mesh.pointSets.map(({ name, indices }) => {
    const member = new Uint8Array(corners);
    for (const v of indices) member[v] = 1;
    const members = new Growable(Int32Array);
    withMidpoints(member, 1, edges).forEach((share, node) => share === 1 && members.push(node));
    return { name, indices: members.finish() };
  });
  return { mesh, corners, edges };
}
