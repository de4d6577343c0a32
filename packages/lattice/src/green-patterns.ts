/* The three ways to split a tet so that it meets finer neighbours (Bridson et al., section 4). */
import { EDGE_ENDS, EDGE_STARTS, lowestBit, type IntList } from '@tetkit/core/internal';

/** A set of a tet's edges is a mask with a bit for each. */
export const ALL_EDGES = 0b111111;

/** The edges of the face opposite each corner. */
const FACE_EDGES = [0b111000, 0b100110, 0b010101, 0b001011];

/** The three edges of the face that holds two or three split edges; or 0 if there are fewer, or no face holds them. */
export function faceHolding(split: number): number {
  if ((split & (split - 1)) === 0) return 0;
  return FACE_EDGES.find((edges) => (edges & split) === split) ?? 0;
}

/** How many edges are split, if they make a pattern: none, one, two opposite ones, or those of a face. Otherwise -1. */
export function patternOf(split: number): number {
  if (split === 0) return 0;
  const edge = lowestBit(split);
  if (split === 1 << edge) return 1;
  if (split === ((1 << edge) | (1 << (5 - edge)))) return 2;
  return FACE_EDGES.includes(split) ? 3 : -1;
}

function splitEdge(corners: Int32Array, midpoints: Int32Array, edge: number, out: IntList): void {
  const c = corners[EDGE_STARTS[5 - edge]];
  const d = corners[EDGE_ENDS[5 - edge]];
  out.push4(corners[EDGE_STARTS[edge]], midpoints[edge], c, d);
  out.push4(corners[EDGE_ENDS[edge]], midpoints[edge], c, d);
}

function splitOppositeEdges(
  corners: Int32Array,
  midpoints: Int32Array,
  edge: number,
  out: IntList,
): void {
  for (const end of [EDGE_STARTS[edge], EDGE_ENDS[edge]]) {
    for (const other of [EDGE_STARTS[5 - edge], EDGE_ENDS[5 - edge]]) {
      out.push4(corners[end], midpoints[edge], corners[other], midpoints[5 - edge]);
    }
  }
}

/** The face becomes four triangles, and each is joined to the opposite corner. */
function splitFace(corners: Int32Array, midpoints: Int32Array, split: number, out: IntList): void {
  const apex = FACE_EDGES.indexOf(split);
  const edges = [0, 1, 2, 3, 4, 5].filter((edge) => split & (1 << edge));
  out.push4(corners[apex], midpoints[edges[0]], midpoints[edges[1]], midpoints[edges[2]]);
  for (let k = 1; k < 4; k++) {
    const corner = apex ^ k;
    const [p, q] = edges.filter((e) => EDGE_STARTS[e] === corner || EDGE_ENDS[e] === corner);
    out.push4(corners[apex], corners[corner], midpoints[p], midpoints[q]);
  }
}

/** Replaces `out` with the tets, of either sign, that a tet with some split edges becomes. It is left empty if they make no pattern. */
export function listGreens(
  corners: Int32Array,
  midpoints: Int32Array,
  split: number,
  out: IntList,
): void {
  const pattern = patternOf(split);
  out.length = 0;
  if (pattern === 0) out.push4(corners[0], corners[1], corners[2], corners[3]);
  if (pattern === 1) splitEdge(corners, midpoints, lowestBit(split), out);
  if (pattern === 2) splitOppositeEdges(corners, midpoints, lowestBit(split), out);
  if (pattern === 3) splitFace(corners, midpoints, split, out);
}
