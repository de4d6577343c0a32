import type { Bvh } from './bvh.js';
import { nearest, nearestTriangle } from './nearest-triangle.js';

/** The answer of {@link closestPoint}. */
export interface ClosestPoint {
  /** The distance to the surface; Infinity if it has no triangle. */
  distance: number;
  /** The nearest triangle, or -1. */
  triangle: number;
  /** x, y, z of the nearest point. */
  point: Float64Array;
}

/** The point of the surface nearest to (x, y, z). Pass an earlier answer as `out` to allocate nothing. */
export function closestPoint(
  bvh: Bvh,
  x: number,
  y: number,
  z: number,
  out: ClosestPoint = { distance: 0, triangle: -1, point: new Float64Array(3) },
): ClosestPoint {
  const found = nearestTriangle(bvh, x, y, z, Infinity, -1);
  out.triangle = found < 0 ? -1 : bvh.order[found];
  out.distance = Math.sqrt(nearest[3]);
  out.point[0] = x + nearest[0];
  out.point[1] = y + nearest[1];
  out.point[2] = z + nearest[2];
  return out;
}
