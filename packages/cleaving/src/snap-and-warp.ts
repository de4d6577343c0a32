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
export function snapAndWarp(
  { lattice, extents, homes }: Background,
  points: InterfacePoints,
): Uint8Array {
  const { vertices, count } = points;
  const first = vertices.length / 3;
  const corners = points.simplices;
  const weights = points.weights;
  const ranks = new Uint8Array(first + count).fill(Rank.vertex);
  const pulls = new Uint8Array(first);
  const cornersOf = (point: number, part = 15): number[] =>
    [...corners.subarray(4 * point, 4 * point + points.orderOf(point))].filter(
      (_, n) => part & (1 << n),
    );

  // First, each violated vertex goes to the mean of the points that violate it, within any side of the box that it is on.
  for (let point = 0; point < count; point++) {
    const part = points.violated(point);
    const order = points.orderOf(point);
    ranks[first + point] =
      order === 2
        ? points.isLong(corners[4 * point], corners[4 * point + 1])
          ? Rank.longCut
          : Rank.shortCut
        : order === 3
          ? Rank.triple
          : Rank.quadruple;
    if (part === 0 || (part & (part - 1)) !== 0) continue;
    const v = corners[4 * point + 31 - Math.clz32(part)];
    const isFree = (k: number): boolean =>
      lattice[3 * v + k] > 0 && lattice[3 * v + k] < extents[k];
    // A point that the vertex cannot reach is kept, and pushed away below.
    if (
      order === 2 &&
      [0, 1, 2].some(
        (k) =>
          !isFree(k) &&
          lattice[3 * corners[4 * point] + k] !== lattice[3 * corners[4 * point + 1] + k],
      )
    ) {
      continue;
    }
    for (let k = 0; k < 3; k++) {
      let offset = 0;
      for (let n = 4 * point; n < 4 * point + order; n++) {
        offset += weights[n] * (homes[3 * corners[n] + k] - homes[3 * v + k]);
      }
      if (isFree(k)) {
        vertices[3 * v + k] += (homes[3 * v + k] + offset - vertices[3 * v + k]) / (pulls[v] + 1);
      }
    }
    pulls[v]++;
    ranks[v] = Rank.warped;
    ranks[first + point] = Rank.snapped;
  }

  // Then the points at warped vertices are projected. Cuts come first, since a junction needs all of its own.
  for (let order = 2; order <= 4; order++) {
    for (let point = 0, at = 0; point < count; point++, at += 4) {
      if (ranks[first + point] === Rank.snapped || points.orderOf(point) !== order) continue;
      let moved = false;
      for (let n = 0; n < order; n++) moved ||= pulls[corners[at + n]] > 0;
      if (moved) points.locate(point);
      const part = points.violated(point);
      if (order === 2) {
        if (part === 0) continue;
        // A vertex warps only once, and one that has not may not now: its other edges are settled.
        if (pulls[corners[at + part - 1]] > 0) ranks[first + point] = Rank.snapped;
        else {
          weights[at + part - 1] =
            1 - (weights[at + 2 - part] = points.alphaOf(corners[at], corners[at + 1]));
        }
        continue;
      }
      // The second and third phases: a junction that violates an edge or a face is snapped to the point there.
      const [a, b, c] = cornersOf(point, part);
      const holder = b === undefined ? -1 : points.find(a, b, c);
      if (holder >= 0 && ranks[first + holder] !== Rank.snapped) {
        ranks[first + holder] = c === undefined ? Rank.holdingCut : Rank.holdingTriple;
      }
      const isDegenerate = cornersOf(point).some((_, left) => {
        const [p, q, r] = cornersOf(point, ~(1 << left));
        return ranks[first + points.find(p, q, r)] === Rank.snapped;
      });
      if (part !== 0 || isDegenerate) ranks[first + point] = Rank.snapped;
    }
  }
  return ranks;
}
