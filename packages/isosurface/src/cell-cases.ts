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

/** The faces on which signs alternate, for a cell in which the corners with a bit in `signs` are above the level. */
export function ambiguousFaces(type: number, signs: number): number[] {
  const { faces } = cellShape(type);
  return [...faces.keys()].filter(
    (f) =>
      faces[f].length === 4 &&
      faces[f].every((corner, k) => ((signs >> corner) ^ (signs >> faces[f][(k + 1) & 3])) & 1),
  );
}

export function shareFace(type: number, first: number, second: number): boolean {
  const { edges, faces } = cellShape(type);
  return faces.some((face) =>
    [...edges[first], ...edges[second]].every((corner) => face.includes(corner)),
  );
}

/**
 * The shortest triangulation of a loop that has no chord within a face of the cell. The neighbour
 * might choose the same chord, and four triangles would then meet at it.
 */
function spanLoop(type: number, loop: number[]): number[] | undefined {
  const { edges } = cellShape(type);
  const points = referenceCorners(type);
  const chord = (i: number, j: number): number => {
    if (j - i === 1 || j - i === loop.length - 1) return 0;
    if (shareFace(type, loop[i], loop[j])) return Infinity;
    const [[a, b], [c, d]] = [edges[loop[i]], edges[loop[j]]];
    return [0, 1, 2]
      .map((k) => points[3 * a + k] + points[3 * b + k] - points[3 * c + k] - points[3 * d + k])
      .reduce((sum, x) => sum + x * x, 0);
  };
  const known = new Map<number, { cost: number; triangles: number[] }>();
  function span(i: number, j: number): { cost: number; triangles: number[] } {
    let best = known.get(16 * i + j);
    if (best) return best;
    best = { cost: j - i === 1 ? 0 : Infinity, triangles: [] };
    for (let k = i + 1; k < j; k++) {
      const [left, right] = [span(i, k), span(k, j)];
      const cost = left.cost + right.cost + chord(i, j);
      if (cost < best.cost) {
        best = {
          cost,
          triangles: [...left.triangles, loop[i], loop[k], loop[j], ...right.triangles],
        };
      }
    }
    known.set(16 * i + j, best);
    return best;
  }
  const { cost, triangles } = span(0, loop.length - 1);
  return cost < Infinity ? triangles : undefined;
}

/**
 * Derives one entry of the look-up tables of Narayan et al. 2012 (section 4.2), and of their like for
 * tets and hexahedra, by following the contour from face to face. `joined` has a bit for each
 * ambiguous face on which the two corners above the level are connected.
 */
export function deriveCase(type: number, signs: number, joined: number): CellCase {
  const { edges, faces, corners } = cellShape(type);
  const isAbove = (corner: number): boolean => ((signs >> corner) & 1) === 1;
  let parts = Array.from({ length: corners }, (_, corner) => corner);
  const connect = (a: number, b: number): void =>
    void (parts = parts.map((part) => (part === parts[a] ? parts[b] : part)));
  for (const [a, b] of edges) if (isAbove(a) === isAbove(b)) connect(a, b);

  const successor = new Map<number, number>();
  faces.forEach((face, f) => {
    const cuts = face.flatMap((a, k) => {
      const b = face[(k + 1) % face.length];
      return isAbove(a) === isAbove(b)
        ? []
        : [
            {
              edge: edges.findIndex((ends) => ends.includes(a) && ends.includes(b)),
              leavesAbove: isAbove(a),
            },
          ];
    });
    const aboveJoined = ((joined >> f) & 1) === 1;
    if (cuts.length === 4) {
      connect(...(face.filter((corner) => isAbove(corner) === aboveJoined) as [number, number]));
    }
    // Seen from outside, the contour keeps what is above the level on its left.
    cuts.forEach(
      ({ edge, leavesAbove }, n) =>
        leavesAbove &&
        successor.set(edge, cuts[(n + (aboveJoined ? 1 : cuts.length - 1)) % cuts.length].edge),
    );
  });

  const loops: Loop[] = [];
  for (const [first] of successor) {
    const loop = [first];
    for (
      let edge = successor.get(first) ?? first;
      edge !== first;
      edge = successor.get(edge) ?? first
    ) {
      loop.push(edge);
    }
    for (const edge of loop) successor.delete(edge);
    const [above, below] = [true, false].map(
      (side) => parts[edges[first].filter((corner) => isAbove(corner) === side)[0]],
    );
    loops.push({ edges: loop, above, below, triangles: spanLoop(type, loop) });
  }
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
  const { ambiguous, cases } = ((tables[type] ??= new Array<never>(256))[signs] ??= {
    ambiguous: ambiguousFaces(type, signs),
    cases: [],
  });
  let joined = 0;
  for (let n = 0; n < ambiguous.length; n++) {
    const f = ambiguous[n];
    const [a, b, c, d] = cellShape(type).faces[f];
    const first = values[a] * values[c];
    const second = values[b] * values[d];
    if (values[a] >= 0 ? first >= second : second >= first) joined |= 1 << f;
  }
  return (cases[joined] ??= deriveCase(type, signs, joined));
}
