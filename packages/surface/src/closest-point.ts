import { dot3 } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';
import { nearestTriangleWithin } from './nearest-triangle.js';

/** The answer of {@link closestPoint}. */
export interface ClosestPoint {
  /** The distance to the surface; Infinity if it has no triangle. */
  distance: number;
  /** The nearest triangle, or -1. */
  triangle: number;
  /** x, y, z of the nearest point. */
  point: Float64Array;
}

const query = /* @__PURE__ */ new Float64Array(3);
const offset = /* @__PURE__ */ new Float64Array(3);

/**
 * The point of the surface nearest to (x, y, z). Pass an earlier answer as `out` to allocate nothing.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildBvh, closestPoint, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const { distance, point } = closestPoint(buildBvh(cube), 4, 5, 0.5);
 * console.log(distance, [...point]); // 5 [ 1, 1, 0.5 ]
 * ```
 */
export function closestPoint(
  bvh: Bvh,
  x: number,
  y: number,
  z: number,
  out: ClosestPoint = { distance: 0, triangle: -1, point: new Float64Array(3) },
): ClosestPoint {
  query[0] = x;
  query[1] = y;
  query[2] = z;
  const place = nearestTriangleWithin(bvh, query, 0, Infinity, -1, offset);
  if (place < 0) offset.fill(0);
  out.triangle = place < 0 ? -1 : bvh.order[place];
  out.distance = place < 0 ? Infinity : Math.sqrt(dot3(offset, 0, offset, 0));
  out.point[0] = x + offset[0];
  out.point[1] = y + offset[1];
  out.point[2] = z + offset[2];
  return out;
}
