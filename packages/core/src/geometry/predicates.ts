import { insphere, orient3d } from 'robust-predicates';
import { roundedOrient } from './rounded-orient.js';

/**
 * Six times the volume of the tet on points `a`, `b`, `c`, `d`. The value is rounded but its sign
 * is exact: positive for a positive tet and 0 only for coplanar points.
 *
 * @example
 * ```ts
 * import { orient } from '@tetkit/core';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * console.log(orient(points, 0, 1, 2, 3), orient(points, 1, 0, 2, 3)); // 1 -1
 * ```
 */
export function orient(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const volume = roundedOrient(points, a, b, c, d);
  return volume !== 0 ? volume : exactOrient(points, a, b, c, d);
}

function exactOrient(points: Float64Array, a: number, b: number, c: number, d: number): number {
  // The library's sign is the opposite of ours, and subtracting from 0 also clears its -0.
  // prettier-ignore
  return 0 - orient3d(
    points[3 * a], points[3 * a + 1], points[3 * a + 2],
    points[3 * b], points[3 * b + 1], points[3 * b + 2],
    points[3 * c], points[3 * c + 1], points[3 * c + 2],
    points[3 * d], points[3 * d + 1], points[3 * d + 2],
  );
}

/**
 * Positive when point `e` lies inside the sphere through the positive tet `a`, `b`, `c`, `d`,
 * negative outside it and 0 on it. The sign is exact.
 *
 * @example
 * ```ts
 * import { inSphere } from '@tetkit/core';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.5, 0.5, 0.5);
 * console.log(inSphere(points, 0, 1, 2, 3, 4) > 0); // true
 * ```
 */
export function inSphere(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
): number {
  // prettier-ignore
  return 0 + insphere(
    points[3 * a], points[3 * a + 1], points[3 * a + 2],
    points[3 * b], points[3 * b + 1], points[3 * b + 2],
    points[3 * c], points[3 * c + 1], points[3 * c + 2],
    points[3 * d], points[3 * d + 1], points[3 * d + 2],
    points[3 * e], points[3 * e + 1], points[3 * e + 2],
  );
}
