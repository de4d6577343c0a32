import type { Background } from './background.js';
import type { InterfacePoints } from './interface-points.js';

/**
 * Which point stands for a simplex that has none of its own, as its virtual point (Bronson et al. 2012, section
 * 3.5): the highest in rank on it. One order for all makes neighbouring stencils agree. A snapped point has rank 0.
 */
export const Rank = {
  snapped: 0,
  vertex: 1,
  warped: 2,
  shortCut: 3,
  longCut: 4,
  holdingCut: 5,
  triple: 6,
  holdingTriple: 7,
  quadruple: 8,
} as const;

/** The three phases of section 3.6. Returns the ranks of the vertices, and then of the interface points. */
export function snapAndWarp(background: Background, points: InterfacePoints): Uint8Array {
  const { count } = points;
  const first = points.vertices.length / 3;
  const ranks = new Uint8Array(first + count).fill(Rank.vertex);
  const pointRanks = ranks.subarray(first);
  for (let point = 0; point < count; point++) pointRanks[point] = startingRank(points, point);

  // First, each violated vertex goes to the mean of the points that violate it, which are snapped to it.
  const pulls = new Uint8Array(first);
  for (let point = 0; point < count; point++) {
    const v = violatedVertex(points, point);
    // A point that the vertex cannot reach is kept, and pushed away below.
    if (v < 0 || !canReach(background, points, v, point)) continue;
    pullVertex(background, points, v, point, pulls[v]);
    pulls[v]++;
    ranks[v] = Rank.warped;
    pointRanks[point] = Rank.snapped;
  }

  // Then the points at warped vertices are projected. Cuts come first, since a junction needs all of its own.
  for (let order = 2; order <= 4; order++) {
    for (let point = 0; point < count; point++) {
      if (pointRanks[point] === Rank.snapped || points.orderOf(point) !== order) continue;
      let moved = false;
      for (let n = 0; n < order; n++) moved ||= pulls[points.simplices[4 * point + n]] > 0;
      if (moved) points.locate(point);
      if (order === 2) settleCut(points, point, pulls, pointRanks);
      else settleJunction(points, point, pointRanks);
    }
  }
  return ranks;
}

function startingRank(points: InterfacePoints, point: number): number {
  const { simplices } = points;
  const order = points.orderOf(point);
  if (order === 4) return Rank.quadruple;
  if (order === 3) return Rank.triple;
  return points.isLong(simplices[4 * point], simplices[4 * point + 1])
    ? Rank.longCut
    : Rank.shortCut;
}

/** The vertex that a point violates, or -1 if it violates nothing, an edge or a face. */
function violatedVertex(points: InterfacePoints, point: number): number {
  const part = points.violated(point);
  const isOneCorner = part !== 0 && (part & (part - 1)) === 0;
  return isOneCorner ? points.simplices[4 * point + 31 - Math.clz32(part)] : -1;
}

/** Whether a vertex may move along an axis, which it may not if that would take it off a side of the box. */
function isFree({ lattice, extents }: Background, v: number, axis: number): boolean {
  return lattice[3 * v + axis] > 0 && lattice[3 * v + axis] < extents[axis];
}

/** False for a cut on an edge that leaves a side of the box that the vertex is on. */
function canReach(
  background: Background,
  points: InterfacePoints,
  v: number,
  point: number,
): boolean {
  if (points.orderOf(point) > 2) return true;
  const { lattice } = background;
  const a = points.simplices[4 * point];
  const b = points.simplices[4 * point + 1];
  for (let k = 0; k < 3; k++) {
    if (!isFree(background, v, k) && lattice[3 * a + k] !== lattice[3 * b + k]) return false;
  }
  return true;
}

/** Moves a vertex, which is at the mean of `earlier` points, to the mean of those and one more. */
function pullVertex(
  background: Background,
  points: InterfacePoints,
  v: number,
  point: number,
  earlier: number,
): void {
  const { homes } = background;
  const { vertices, simplices, weights } = points;
  const end = 4 * point + points.orderOf(point);
  for (let k = 0; k < 3; k++) {
    if (!isFree(background, v, k)) continue;
    let offset = 0;
    for (let n = 4 * point; n < end; n++) {
      offset += weights[n] * (homes[3 * simplices[n] + k] - homes[3 * v + k]);
    }
    vertices[3 * v + k] += (homes[3 * v + k] + offset - vertices[3 * v + k]) / (earlier + 1);
  }
}

/** A cut that still violates an end is snapped to it if that is warped, and else pushed away to α. */
function settleCut(
  points: InterfacePoints,
  point: number,
  pulls: Uint8Array,
  pointRanks: Uint8Array,
): void {
  const { simplices, weights } = points;
  const part = points.violated(point);
  if (part === 0) return;
  const near = part === 1 ? 4 * point : 4 * point + 1;
  const far = near ^ 1;
  if (pulls[simplices[near]] > 0) {
    pointRanks[point] = Rank.snapped;
    return;
  }
  // A vertex warps only once, and one that has not may not now: its other edges are settled.
  weights[far] = points.alphaOf(simplices[near], simplices[far]);
  weights[near] = 1 - weights[far];
}

/** The vertices of a part of a point's simplex, which is given as a bit for each corner. */
function cornersOf(points: InterfacePoints, point: number, part: number): number[] {
  const all = points.simplices.subarray(4 * point, 4 * point + points.orderOf(point));
  return [...all].filter((_, n) => part & (1 << n));
}

/** Whether the point of an edge of a triple, or of a face of a quadruple, is snapped. */
function hasSnappedSide(points: InterfacePoints, point: number, pointRanks: Uint8Array): boolean {
  for (let left = 0; left < points.orderOf(point); left++) {
    const [a, b, c] = cornersOf(points, point, ~(1 << left));
    if (pointRanks[points.find(a, b, c)] === Rank.snapped) return true;
  }
  return false;
}

/** The second and third phases: a junction that violates an edge or a face is snapped to the point there, which then holds it. */
function settleJunction(points: InterfacePoints, point: number, pointRanks: Uint8Array): void {
  const part = points.violated(point);
  const corners = cornersOf(points, point, part);
  const holder = corners.length < 2 ? -1 : points.find(corners[0], corners[1], corners[2]);
  if (holder >= 0 && pointRanks[holder] !== Rank.snapped) {
    pointRanks[holder] = corners.length === 2 ? Rank.holdingCut : Rank.holdingTriple;
  }
  if (part !== 0 || hasSnappedSide(points, point, pointRanks)) pointRanks[point] = Rank.snapped;
}
