import { decideNearTie } from './near-ties.js';

/**
 * With L the largest squared distance from the query point, the permanent of the determinant is at
 * most 4 L (3 L)^1.5, and Shewchuk's bound on the rounding error is 16 ε times that.
 */
const SPHERE_ERROR = 3.8e-14;

/**
 * Whether point `e` is strictly inside the sphere of the positive tet `a`, `b`, `c`, `d`; the answer is
 * exact. `grain` is the fifth power of a number that divides every coordinate, or 0.
 */
export function isInsideSphere(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
  grain: number,
): boolean {
  const x = points[3 * e];
  const y = points[3 * e + 1];
  const z = points[3 * e + 2];
  const ax = points[3 * a] - x;
  const ay = points[3 * a + 1] - y;
  const az = points[3 * a + 2] - z;
  const bx = points[3 * b] - x;
  const by = points[3 * b + 1] - y;
  const bz = points[3 * b + 2] - z;
  const cx = points[3 * c] - x;
  const cy = points[3 * c + 1] - y;
  const cz = points[3 * c + 2] - z;
  const dx = points[3 * d] - x;
  const dy = points[3 * d + 1] - y;
  const dz = points[3 * d + 2] - z;
  const ab = ax * by - bx * ay;
  const bc = bx * cy - cx * by;
  const cd = cx * dy - dx * cy;
  const da = dx * ay - ax * dy;
  const ac = ax * cy - cx * ay;
  const bd = bx * dy - dx * by;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const dd = dx * dx + dy * dy + dz * dz;
  const determinant =
    cc * (dz * ab + az * bd + bz * da) -
    dd * (az * bc - bz * ac + cz * ab) +
    (aa * (bz * cd - cz * bd + dz * bc) - bb * (cz * da + dz * ac + az * cd));
  // The sum stands for the largest, which would take branches that cannot be predicted.
  const far = aa + bb + cc + dd;
  const error = SPHERE_ERROR * far * far * Math.sqrt(far);
  if (Math.abs(determinant) > error) return determinant > 0;
  // The determinant is a multiple of the grain, so one that is smaller than that is zero.
  return 2 * error >= grain && decideNearTie(points, a, b, c, d, e, error);
}
