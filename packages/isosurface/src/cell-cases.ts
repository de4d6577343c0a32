import { cellShape } from '@tetkit/core';
import { referenceCorners } from '@tetkit/core/internal';

/** A closed curve in which the surface meets the faces of a cell. */
export interface Loop {
  /** The edges that it crosses, counter-clockwise seen from above the level. */
  edges: number[];
  /** The parts of the cell's boundary on its two sides, each named by one of its corners. */
  above: number;
  below: number;
  /** Three edges for each triangle of a disc that spans it; absent if that needs a vertex inside the cell. */
  triangles?: number[];
}

/** The surface in a cell, as far as the signs of its corners and the deciders of its faces fix it. */
export interface CellCase {
  loops: Loop[];
  /** For each corner, the part of the boundary that it is in. */
  parts: number[];
}

/** A hexahedron has 12 edges, so no loop is as long as this. */
const LOOP_LIMIT = 16;

const hasBit = (bits: number, k: number): boolean => ((bits >> k) & 1) === 1;

/** The faces on which signs alternate, for a cell in which the corners with a bit in `signs` are above the level. */
export function ambiguousFaces(type: number, signs: number): number[] {
  const { faces } = cellShape(type);
  const alternates = (face: readonly number[]): boolean =>
    face.every((corner, k) => hasBit(signs, corner) !== hasBit(signs, face[(k + 1) % 4]));
  return [...faces.keys()].filter((f) => faces[f].length === 4 && alternates(faces[f]));
}

/** Whether two edges of a cell lie in one of its faces. */
export function shareFace(type: number, first: number, second: number): boolean {
  const { edges, faces } = cellShape(type);
  const ends = edges[first].concat(edges[second]);
  return faces.some((face) => ends.every((corner) => face.includes(corner)));
}

/**
 * The shortest triangulation of a loop that has no chord within a face of the cell. The neighbour
 * might choose the same chord, and four triangles would then meet at it.
 */
function spanLoop(type: number, loop: number[]): number[] | undefined {
  const { edges } = cellShape(type);
  const points = referenceCorners(type);
  /** The squared distance between the middles of two edges, times four; a side of the loop costs nothing. */
  const chord = (i: number, j: number): number => {
    if (j - i === 1 || j - i === loop.length - 1) return 0;
    if (shareFace(type, loop[i], loop[j])) return Infinity;
    const [a, b] = edges[loop[i]];
    const [c, d] = edges[loop[j]];
    return [0, 1, 2]
      .map((k) => points[3 * a + k] + points[3 * b + k] - points[3 * c + k] - points[3 * d + k])
      .reduce((sum, x) => sum + x * x, 0);
  };
  const known = new Map<number, { cost: number; triangles: number[] }>();
  /** The best triangulation of the stretch from `i` to `j`, closed by their chord. */
  function span(i: number, j: number): { cost: number; triangles: number[] } {
    let best = known.get(LOOP_LIMIT * i + j);
    if (best) return best;
    best = { cost: j - i === 1 ? 0 : Infinity, triangles: [] };
    const closing = chord(i, j);
    for (let k = i + 1; k < j; k++) {
      const left = span(i, k);
      const right = span(k, j);
      const cost = left.cost + right.cost + closing;
      if (cost < best.cost) {
        const triangles = left.triangles.concat(loop[i], loop[k], loop[j], right.triangles);
        best = { cost, triangles };
      }
    }
    known.set(LOOP_LIMIT * i + j, best);
    return best;
  }
  const { cost, triangles } = span(0, loop.length - 1);
  return cost < Infinity ? triangles : undefined;
}

/** For each corner, a corner that names the part of the cell's boundary, above or below the level, that it is in. */
function findParts(type: number, signs: number, joined: number): number[] {
  const { edges, faces, corners } = cellShape(type);
  let parts = Array.from({ length: corners }, (_, corner) => corner);
  function connect(a: number, b: number): void {
    parts = parts.map((part) => (part === parts[a] ? parts[b] : part));
  }
  for (const [a, b] of edges) if (hasBit(signs, a) === hasBit(signs, b)) connect(a, b);
  for (const f of ambiguousFaces(type, signs)) {
    const [a, b] = faces[f].filter((corner) => hasBit(signs, corner) === hasBit(joined, f));
    connect(a, b);
  }
  return parts;
}

/** For each edge that the contour crosses, the one that it crosses next. */
function findSuccessors(type: number, signs: number, joined: number): Map<number, number> {
  const { edges, faces } = cellShape(type);
  const successors = new Map<number, number>();
  for (let f = 0; f < faces.length; f++) {
    const face = faces[f];
    const cuts: { edge: number; leavesAbove: boolean }[] = [];
    for (let k = 0; k < face.length; k++) {
      const a = face[k];
      const b = face[(k + 1) % face.length];
      if (hasBit(signs, a) === hasBit(signs, b)) continue;
      const edge = edges.findIndex((ends) => ends.includes(a) && ends.includes(b));
      cuts.push({ edge, leavesAbove: hasBit(signs, a) });
    }
    // Seen from outside, the contour keeps what is above the level on its left.
    const step = hasBit(joined, f) ? 1 : cuts.length - 1;
    for (let n = 0; n < cuts.length; n++) {
      if (cuts[n].leavesAbove) successors.set(cuts[n].edge, cuts[(n + step) % cuts.length].edge);
    }
  }
  return successors;
}

/** The closed chains of edges that following the successors gives. */
function traceLoops(successors: Map<number, number>): number[][] {
  const loops: number[][] = [];
  const traced = new Set<number>();
  for (const first of successors.keys()) {
    const loop: number[] = [];
    for (let edge = first; !traced.has(edge); edge = successors.get(edge) ?? first) {
      traced.add(edge);
      loop.push(edge);
    }
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

/**
 * Derives one entry of the look-up tables of Narayan et al. 2012 (section 4.2), and of their like for
 * tets and hexahedra, by following the contour from face to face. `joined` has a bit for each
 * ambiguous face on which the two corners above the level are connected.
 */
export function deriveCase(type: number, signs: number, joined: number): CellCase {
  const parts = findParts(type, signs, joined);
  const loops = traceLoops(findSuccessors(type, signs, joined)).map((edges): Loop => {
    const [a, b] = cellShape(type).edges[edges[0]];
    const above = hasBit(signs, a) ? a : b;
    const below = hasBit(signs, a) ? b : a;
    return { edges, above: parts[above], below: parts[below], triangles: spanLoop(type, edges) };
  });
  return { loops, parts };
}

/** For each type and pattern of signs that has been met: its ambiguous faces, and its cases by their deciders. */
const tables: { ambiguous: number[]; cases: CellCase[] }[][] = [];

/**
 * The case of a first-order solid with the given values, measured from the level; 0 counts as above.
 * On an ambiguous face the asymptotic decider joins the corners whose product is the larger, which
 * is what the bilinear interpolant does, and both cells at the face compute the same two products.
 */
export function caseOf(type: number, signs: number, values: Float64Array): CellCase {
  tables[type] ??= new Array<never>(256);
  const table = tables[type];
  table[signs] ??= { ambiguous: ambiguousFaces(type, signs), cases: [] };
  const { ambiguous, cases } = table[signs];
  let joined = 0;
  for (let n = 0; n < ambiguous.length; n++) {
    const f = ambiguous[n];
    const face = cellShape(type).faces[f];
    const first = values[face[0]] * values[face[2]];
    const second = values[face[1]] * values[face[3]];
    const aboveIsLarger = values[face[0]] >= 0 ? first >= second : second >= first;
    if (aboveIsLarger) joined |= 1 << f;
  }
  cases[joined] ??= deriveCase(type, signs, joined);
  return cases[joined];
}
