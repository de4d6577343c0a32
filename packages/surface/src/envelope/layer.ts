import type { Surface } from '@tetkit/core';
import { findEdges, pickRows, squaredDistanceToTriangle } from '@tetkit/core/internal';
import type { Bvh } from '../bvh.js';

/** A soup with a thickness. Triangles are numbered by their place in the hierarchy's `order`. */
export interface Layer {
  bvh: Bvh;
  /** Nine coordinates for each triangle. */
  corners: Float64Array;
  /** For each side: twice the neighbour's side, plus 1 if the two run the same way; -1 unless just two triangles meet there. */
  across: Int32Array;
  /** How far the layer reaches from each triangle. */
  tolerances: Float64Array;
  /** The largest tolerance. */
  reach: number;
  /** A length too small to matter beside any tolerance. */
  slack: number;
}

/** The share of a tolerance within which a test may wrongly say no. */
export const SLACK = 1 / 256;

/** The triangle on the far side of an entry of {@link Layer.across} that is not -1. */
export function triangleAcross(link: number): number {
  return ((link >> 1) / 3) | 0;
}

/** `tolerance` is one distance, or one for each triangle in the surface's own order. */
export function buildLayer(surface: Surface, tolerance: number | Float64Array, bvh: Bvh): Layer {
  const triangles = pickRows(surface.triangles, 3, bvh.order);
  const { edgeOf, starts, members } = findEdges(triangles);
  const across = edgeOf.map((edge, side) => {
    if (starts[edge + 1] - starts[edge] !== 2) return -1;
    const twin = members[starts[edge]] + members[starts[edge] + 1] - side;
    return 2 * twin + (triangles[twin] === triangles[side] ? 1 : 0);
  });
  const tolerances =
    typeof tolerance === 'number'
      ? new Float64Array(bvh.order.length).fill(tolerance)
      : pickRows(tolerance, 1, bvh.order);
  return {
    bvh,
    corners: bvh.corners,
    across,
    tolerances,
    reach: tolerances.reduce((a, b) => Math.max(a, b), 0),
    slack: SLACK * tolerances.reduce((a, b) => Math.min(a, b), Infinity),
  };
}

/** Whether the point at `points[at]` is within the tolerance of triangle `t`. */
export function isNear(
  { corners, tolerances }: Layer,
  t: number,
  points: Float64Array,
  at: number,
): boolean {
  const squared = squaredDistanceToTriangle(corners, 9 * t, 9 * t + 3, 9 * t + 6, points, at);
  return squared <= tolerances[t] * tolerances[t];
}
