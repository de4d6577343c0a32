import { orient } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { CUBE_TETS } from '@tetkit/lattice';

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

/** Each of a tet's four vertices has one of three signs. */
export const CASES_PER_TWIST = 81;

/** The faces of a positive tet, counter-clockwise from outside. */
const FACES = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

/**
 * The case of a lattice tet with the given signs (-1 inside, 0, 1 outside). The Parity Rule splits
 * the tets of the lattice into two mirror-image kinds; `twist`, 0 or 1, says which this one is.
 */
export function stencilCase(twist: number, a: number, b: number, c: number, d: number): number {
  // The signs are digits in base 3, and 40 lifts the least number that they make to 0.
  return CASES_PER_TWIST * twist + 40 + a + 3 * b + 9 * c + 27 * d;
}

/** The four signs of a case. */
export function signsOfCase(index: number): number[] {
  return [1, 3, 9, 27].map((weight) => (Math.floor(index / weight) % 3) - 1);
}

type Tet = readonly (readonly number[])[];

/** The vertex that a node is, or the two ends of the edge whose cut it is. */
export function endsOf(node: number): number[] {
  return node < 4 ? [node] : [EDGE_STARTS[node - 4], EDGE_ENDS[node - 4]];
}

/** The node of the cut between two vertices. */
function cutNode(u: number, v: number): number {
  const low = Math.min(u, v);
  const high = Math.max(u, v);
  return 4 + EDGE_STARTS.findIndex((start, edge) => start === low && EDGE_ENDS[edge] === high);
}

/** The vertex at the other end of a vertex's long edge. */
export function longPartner(vertex: number): number {
  return vertex ^ 1;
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

/** The twist of a lattice tet for {@link stencilCase}, from x, y, z in half cubes of its two corners, then its two centres. */
export function twistOf(coordinates: readonly (readonly number[])[]): number {
  return diagonalLeaves(coordinates[0], coordinates[2]) ? 1 : 0;
}

/** The nodes round the part of a face that is not outside. */
function clipFace(face: number[], signs: number[]): number[] {
  const polygon: number[] = [];
  for (const [k, u] of face.entries()) {
    const v = face[(k + 1) % 3];
    if (signs[u] <= 0) polygon.push(u);
    if (signs[u] * signs[v] < 0) polygon.push(cutNode(u, v));
  }
  return polygon;
}

/** The node that the diagonal leaves, in a face that has lost one vertex and so become a quadrilateral. */
function diagonalStart(tet: Tet, face: number[], signs: number[]): number {
  const [apex] = face.filter((v) => signs[v] > 0);
  const [a, b] = face.filter((v) => v !== apex);
  const isLongEdgeCut = longPartner(a) !== b;
  if (isLongEdgeCut) return cutNode(apex, longPartner(apex));
  return diagonalLeaves(tet[a], tet[apex]) ? a : b;
}

/** The triangles of the inside part of a face. */
function insideTriangles(tet: Tet, face: number[], signs: number[]): number[][] {
  if (!face.some((v) => signs[v] < 0)) return [];
  const polygon = clipFace(face, signs);
  if (polygon.length === 3) return [polygon];
  const start = polygon.indexOf(diagonalStart(tet, face, signs));
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => polygon[(start + k) % 4]);
  return [
    [a, b, c],
    [a, c, d],
  ];
}

/**
 * The inside part is convex when the cuts are at the midpoints, so it is the cone from any node
 * that every diagonal on its own faces leaves. That also settles the diagonal on the surface.
 */
function fill(tet: Tet, signs: number[]): number[] {
  if (!signs.includes(1)) return signs.includes(-1) ? [0, 1, 2, 3] : [];
  const triangles = FACES.flatMap((face) => insideTriangles(tet, face, signs));
  const midpoints = EDGE_STARTS.map((start, edge) =>
    tet[start].map((x, axis) => (x + tet[EDGE_ENDS[edge]][axis]) / 2),
  );
  const points = Float64Array.from([...tet, ...midpoints].flat());
  for (const apex of new Set(triangles.flat())) {
    // An apex on the surface lies in the surface polygon, which then needs no cone of its own.
    if (signs[apex] === -1) continue;
    const cone = triangles.filter((triangle) => !triangle.includes(apex));
    if (cone.every(([a, b, c]) => orient(points, apex, a, b, c) > 0)) {
      return cone.flatMap((triangle) => [apex, ...triangle]);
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
      nodes.push(...fill(tet, signsOfCase(index)));
      starts[index + 1] = nodes.length;
    }
  }
  return { starts, nodes: Uint8Array.from(nodes) };
}
