import { insphere, orient3d } from 'robust-predicates';

/** Shewchuk's first-stage error bound for a 3×3 determinant of differences: (7 + 56ε)ε. */
const ORIENT_ERROR = 7.771561172376103e-16;

/**
 * Six times the volume of the tet on points `a`, `b`, `c`, `d`. The value is rounded but its sign
 * is exact: positive for a positive tet and 0 only for coplanar points.
 */
export function orient(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const ax = points[3 * a];
  const ay = points[3 * a + 1];
  const az = points[3 * a + 2];
  const bx = points[3 * b];
  const by = points[3 * b + 1];
  const bz = points[3 * b + 2];
  const cx = points[3 * c];
  const cy = points[3 * c + 1];
  const cz = points[3 * c + 2];
  const dx = points[3 * d];
  const dy = points[3 * d + 1];
  const dz = points[3 * d + 2];
  const ux = bx - ax;
  const uy = by - ay;
  const uz = bz - az;
  const vx = cx - ax;
  const vy = cy - ay;
  const vz = cz - az;
  const wx = dx - ax;
  const wy = dy - ay;
  const wz = dz - az;
  const determinant =
    ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
  const permanent =
    Math.abs(ux) * (Math.abs(vy * wz) + Math.abs(vz * wy)) +
    Math.abs(uy) * (Math.abs(vz * wx) + Math.abs(vx * wz)) +
    Math.abs(uz) * (Math.abs(vx * wy) + Math.abs(vy * wx));
  if (Math.abs(determinant) > ORIENT_ERROR * permanent) return determinant;
  // The library's sign is the opposite of ours, and subtracting from 0 also clears its -0.
  return 0 - orient3d(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz);
}

/**
 * Positive when point `e` lies inside the sphere through the positive tet `a`, `b`, `c`, `d`,
 * negative outside it and 0 on it. The sign is exact.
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
