/** Shewchuk's first-stage error bound for a 3×3 determinant of differences: (7 + 56ε)ε. */
const ORIENT_ERROR = 7.771561172376103e-16;

/**
 * Six times the volume of the tet on points `a`, `b`, `c`, `d`, or 0 where rounding could hide its
 * sign. Code that may take such a tet for flat keeps exact arithmetic out of its bundle this way.
 */
export function roundedOrient(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): number {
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
  return Math.abs(determinant) > ORIENT_ERROR * permanent ? determinant : 0;
}
