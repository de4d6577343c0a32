import { EdgeTable } from '../collections/edge-table.js';
import { groupBy, type Groups } from '../collections/growable.js';

/** The edges of a soup. Side `3t + k` runs from corner `k` of triangle `t` to the next corner. */
export interface Edges extends Groups {
  /** The edge of each side; `members` lists the sides of each edge. */
  edgeOf: Int32Array;
}

/** The side that follows `side` round its triangle. */
export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** Numbers the edges of some triangles, in the order in which their sides come. */
export function findEdges(triangles: Int32Array): Edges {
  const table = new EdgeTable(triangles.length / 2);
  const edgeOf = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    edgeOf[side] = table.add(triangles[side], triangles[nextSide(side)]);
  }
  return { edgeOf, ...groupBy(edgeOf, table.size) };
}

/** For each edge, how many more sides run up it than down. A closed surface has only zeros. */
export function edgeBalance(triangles: Int32Array, edges: Edges): Int32Array {
  const balance = new Int32Array(edges.starts.length - 1);
  for (let side = 0; side < triangles.length; side++) {
    balance[edges.edgeOf[side]] += Math.sign(triangles[nextSide(side)] - triangles[side]);
  }
  return balance;
}
