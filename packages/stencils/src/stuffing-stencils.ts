import { orient } from '@tetkit/core';
import { CUBE_TETS } from '@tetkit/lattice/internal';

/**
 * The tets that fill the inside part of a lattice tet, for each case.
 *
 * The lattice tet is positive and lists its two cube corners, then its two cube centres. Its nodes
 * are those four vertices, then the cuts on its edges 01, 02, 03, 12, 13 and 23.
 */
export interface StencilTable {
  /** Case `c` has the nodes from `starts[c]` to `starts[c + 1]`; see {@link stencilCase}. */
  starts: Int32Array;
  /** Four nodes for each positive output tet. */
  nodes: Uint8Array;
}

/** The ends of the edge of each of the nodes 4 to 9. */
export const EDGE_ENDS: readonly number[] = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];
export const CASES_PER_TWIST = 81;

/**
 * The case of a lattice tet with the given signs (-1 inside, 0, 1 outside). The Parity Rule splits
 * the tets of the lattice into two mirror-image kinds; `twist`, 0 or 1, says which this one is.
 */
export function stencilCase(twist: number, a: number, b: number, c: number, d: number): number {
  return CASES_PER_TWIST * twist + 40 + a + 3 * b + 9 * c + 27 * d;
}

/** The four signs of a case. */
export function signsOfCase(index: number): number[] {
  return [1, 3, 9, 27].map((weight) => (Math.floor(index / weight) % 3) - 1);
}

type Tet = readonly (readonly number[])[];

function cutNode(u: number, v: number): number {
  return 3 + u + v + (u > 0 && v > 0 ? 1 : 0);
}

/**
 * The Parity Rule (Labelle 2007, section 3.1.4): whether the diagonal of a quadrilateral with a
 * whole long edge leaves that edge's end `a`, when the vertex that was cut off is `apex`.
 */
function diagonalLeaves(a: readonly number[], apex: readonly number[]): boolean {
  // The far cut point lies on the same side of a as the apex does, along every axis.
  const greater = a.filter((value, axis) => value > apex[axis]).length;
  return (greater + a[0]) % 2 !== 0;
}

/** The twist of a lattice tet, from the coordinates of one corner and one centre in half cubes. */
export function twistOf(tet: Tet): number {
  return diagonalLeaves(tet[0], tet[2]) ? 1 : 0;
}

/** The triangles of the inside part of each lattice face. */
function clippedFaces(tet: Tet, signs: number[]): number[][] {
  return [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ].flatMap((face) => {
    const polygon = face.flatMap((u, k) => {
      const v = face[(k + 1) % 3];
      return [...(signs[u] <= 0 ? [u] : []), ...(signs[u] * signs[v] < 0 ? [cutNode(u, v)] : [])];
    });
    if (polygon.length < 4) return face.some((v) => signs[v] < 0) ? [polygon] : [];
    const [apex] = face.filter((v) => signs[v] > 0);
    const [a, b] = face.filter((v) => v !== apex);
    // Vertex v shares its long edge with v ^ 1. If that edge is cut, the diagonal leaves the cut.
    const from =
      (a ^ 1) !== b ? cutNode(apex, apex ^ 1) : diagonalLeaves(tet[a], tet[apex]) ? a : b;
    const at = (k: number): number => polygon[(polygon.indexOf(from) + k) % 4];
    return [
      [at(0), at(1), at(2)],
      [at(0), at(2), at(3)],
    ];
  });
}

/**
 * The inside part is convex when the cuts are at the midpoints, so it is the cone from any node
 * that every diagonal on its own faces leaves. That also settles the diagonal on the surface.
 */
function fill(tet: Tet, signs: number[]): number[] {
  const faces = clippedFaces(tet, signs);
  const middles = [0, 2, 4, 6, 8, 10].map((e) =>
    tet[EDGE_ENDS[e]].map((x, axis) => (x + tet[EDGE_ENDS[e + 1]][axis]) / 2),
  );
  const points = Float64Array.from([...tet, ...middles].flat());
  if (!signs.includes(1)) return signs.includes(-1) ? [0, 1, 2, 3] : [];
  for (const apex of new Set(faces.flat())) {
    // An apex on the surface lies in the surface polygon, which then needs no cone of its own.
    if (signs[apex] === -1) continue;
    const cone = faces.filter((face) => !face.includes(apex));
    if (cone.every(([a, b, c]) => orient(points, apex, a, b, c) > 0)) {
      return cone.flatMap((face) => [apex, ...face]);
    }
  }
  return [];
}

/** Derives the stencils of isosurface stuffing from the rules for diagonals. The case of four zeros is left empty. */
export function stuffingStencils(): StencilTable {
  const starts = new Int32Array(2 * CASES_PER_TWIST + 1);
  const nodes: number[] = [];
  for (const twist of [0, 1]) {
    const [tet] = CUBE_TETS.filter((candidate) => twistOf(candidate) === twist);
    for (let index = CASES_PER_TWIST * twist; index < CASES_PER_TWIST * (twist + 1); index++) {
      starts[index + 1] = nodes.push(...fill(tet, signsOfCase(index)));
    }
  }
  return { starts, nodes: Uint8Array.from(nodes) };
}
