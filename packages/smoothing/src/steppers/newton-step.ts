import type { Star } from '@tetkit/editing';

/** Where the derivatives of a function of one vertex keep entry i, j of the Hessian: at `HESSIAN[3 * i + j]`. */
export const HESSIAN: readonly number[] = [3, 4, 5, 4, 6, 7, 5, 7, 8];

/**
 * Writes the Newton step of a function of a star's vertex, within the directions that the vertex may take.
 * False unless the Hessian is positive in those.
 * @param d - The gradient, and then the Hessian: xx, xy, xz, yy, yz, zz.
 */
export function newtonStep({ axis, freedom }: Star, d: Float64Array, step: Float64Array): boolean {
  // The Hessian times the axis, and the derivatives along the axis.
  const x = axis[0];
  const y = axis[1];
  const z = axis[2];
  const hx = d[3] * x + d[4] * y + d[5] * z;
  const hy = d[4] * x + d[6] * y + d[7] * z;
  const hz = d[5] * x + d[7] * y + d[8] * z;
  const curvature = hx * x + hy * y + hz * z;
  const slope = d[0] * x + d[1] * y + d[2] * z;
  if (freedom === 1) {
    for (let k = 0; k < 3; k++) step[k] = (-slope / curvature) * axis[k];
    return curvature > 0;
  }

  // In a plane, the derivatives are projected onto it, and the Hessian is made stiff across it.
  const inPlane = freedom === 2 ? 1 : 0;
  const stiffness = inPlane * (curvature + Math.abs(d[3]) + Math.abs(d[6]) + Math.abs(d[8]));
  const xx = d[3] - inPlane * 2 * hx * x + stiffness * x * x;
  const yy = d[6] - inPlane * 2 * hy * y + stiffness * y * y;
  const zz = d[8] - inPlane * 2 * hz * z + stiffness * z * z;
  const xy = d[4] - inPlane * (hx * y + hy * x) + stiffness * x * y;
  const xz = d[5] - inPlane * (hx * z + hz * x) + stiffness * x * z;
  const yz = d[7] - inPlane * (hy * z + hz * y) + stiffness * y * z;
  const gx = d[0] - inPlane * slope * x;
  const gy = d[1] - inPlane * slope * y;
  const gz = d[2] - inPlane * slope * z;

  // The system is solved by its cofactors, and its leading minors say whether it is positive.
  const cxx = yy * zz - yz * yz;
  const cxy = xz * yz - xy * zz;
  const cxz = xy * yz - xz * yy;
  const cyy = xx * zz - xz * xz;
  const cyz = xy * xz - xx * yz;
  const czz = xx * yy - xy * xy;
  const determinant = xx * cxx + xy * cxy + xz * cxz;
  step[0] = -(cxx * gx + cxy * gy + cxz * gz) / determinant;
  step[1] = -(cxy * gx + cyy * gy + cyz * gz) / determinant;
  step[2] = -(cxz * gx + cyz * gy + czz * gz) / determinant;
  return xx > 0 && czz > 0 && determinant > 0;
}
