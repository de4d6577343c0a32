import type { Surface, Vec3 } from '@tetkit/core';
import { pickRows, squaredDistanceBetween, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { closestPoint, SurfaceEnvelope, type Bvh } from '@tetkit/surface';
import type { Target } from './guards.js';

/** A distance is found to within this share of itself. */
const GAP_PRECISION = 0.01;

/** A point of one surface that is too far from another. */
export interface Gap {
  distance: number;
  place: Vec3;
  /** The triangle that it is on. */
  source: number;
  /** The triangle of the other surface that is nearest. */
  triangle: number;
  /** The nearest point of that. */
  nearest: Float64Array;
}

/** The two halves of a triangle of nine coordinates, on either side of the middle of its longest edge. */
function halve(piece: Float64Array): Float64Array[] {
  const lengths = [0, 1, 2].map((k) => squaredDistanceBetween(piece, k, (k + 1) % 3));
  const from = lengths.indexOf(Math.max(...lengths));
  const to = (from + 1) % 3;
  const middle = [0, 1, 2].map((k) => (piece[3 * from + k] + piece[3 * to + k]) / 2);
  return [from, to].map((corner) => {
    const half = piece.slice();
    half.set(middle, 3 * corner);
    return half;
  });
}

/**
 * The point of a triangle that is farthest from a surface, if that is beyond `limit`. The distance to one
 * triangle is convex, so over a piece it is greatest at a corner. Only pieces where that bound is too high are halved.
 */
function findGap(
  corners: Float64Array,
  to: Surface,
  tree: Bvh,
  limit: number,
): Omit<Gap, 'source'> | undefined {
  let gap: Omit<Gap, 'source'> | undefined;
  const pieces = [corners];
  for (const piece of pieces) {
    const [x, y, z] = [0, 1, 2].map((k) => (piece[k] + piece[3 + k] + piece[6 + k]) / 3);
    const { distance, triangle, point } = closestPoint(tree, x, y, z);
    if (distance > (gap?.distance ?? limit)) {
      gap = { distance, place: [x, y, z], triangle, nearest: point };
    }
    const [a, b, c] = to.triangles.subarray(3 * triangle, 3 * triangle + 3);
    const enough = (1 + GAP_PRECISION) * Math.max(distance, gap?.distance ?? limit);
    const isBeyond = (at: number): boolean =>
      squaredDistanceToTriangle(to.points, 3 * a, 3 * b, 3 * c, piece, at) > enough * enough;
    if ([0, 3, 6].some(isBeyond)) pieces.push(...halve(piece));
  }
  return gap;
}

/** The farthest point of each triangle of `from` that may be more than `tolerance` from `to`. If there is none, all of it is proven within that. */
export function findGaps(from: Surface, to: Surface, tolerance: number): Gap[] {
  const envelope = new SurfaceEnvelope(to, tolerance);
  const { points, triangles } = from;
  const gaps: Gap[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    if (envelope.contains(points, triangles[at], triangles[at + 1], triangles[at + 2])) continue;
    const corners = pickRows(points, 3, triangles.subarray(at, at + 3));
    const gap = findGap(corners, to, envelope.bvh, tolerance / (1 + GAP_PRECISION));
    if (gap) gaps.push({ ...gap, source: at / 3 });
  }
  return gaps;
}

/** How a mesh's boundary misses a surface. */
export interface Fit {
  /** Where the two are farthest apart, if that is beyond the tolerance. */
  gap?: Gap;
  /** The nodes of the faces at all such places. */
  astray: number[];
}

/** Measures a boundary against a surface, both ways. */
export function measureFit(boundary: Surface, { surface, epsilon }: Target): Fit {
  const uncovered = findGaps(surface, boundary, epsilon);
  const off = findGaps(boundary, surface, epsilon);
  const faces = [...uncovered.map(({ triangle }) => triangle), ...off.map(({ source }) => source)];
  return {
    gap: [...uncovered, ...off].sort((a, b) => b.distance - a.distance).at(0),
    astray: [...new Set(pickRows(boundary.triangles, 3, Int32Array.from(faces)))],
  };
}
