import { orient } from '@tetkit/core';

/** Rates a tet from 0, flat, up to about 1. The sign is exact, and negative for an inverted tet. */
export interface ShapeMeasure {
  of: (points: Float64Array, a: number, b: number, c: number, d: number) => number;
}

/** Turns six times the volume, over the sum of the squared edges to the power 1.5, into 1 for a regular tet. */
export const VOLUME_LENGTH = 12 * Math.sqrt(3);

/** The volume-length ratio of a tet whose AMIPS energy is given. Each decides the other, and this one needs no cube root. */
export function ratioOfAmips(energy: number): number {
  return (3 / energy) * Math.sqrt(3 / energy);
}

/**
 * The least sine of a tet's dihedral angles. A needle can have fine angles, so the rating is also kept
 * below `needleWeight` times the volume-length ratio. Without `angles` it is that ratio alone.
 */
export class TetShape implements ShapeMeasure {
  readonly angles: boolean;
  readonly needleWeight: number;
  /** Tets with an acute, or an obtuse, angle whose sine is below these are rated as almost flat. */
  acuteFloor = 0;
  obtuseFloor = 0;

  constructor(angles: boolean, needleWeight = 1) {
    this.angles = angles;
    this.needleWeight = needleWeight;
  }

  of(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const ux = points[3 * b] - x;
    const uy = points[3 * b + 1] - y;
    const uz = points[3 * b + 2] - z;
    const vx = points[3 * c] - x;
    const vy = points[3 * c + 1] - y;
    const vz = points[3 * c + 2] - z;
    const wx = points[3 * d] - x;
    const wy = points[3 * d + 1] - y;
    const wz = points[3 * d + 2] - z;
    const bx = vy * wz - vz * wy;
    const by = vz * wx - vx * wz;
    const bz = vx * wy - vy * wx;
    const ab = ux * ux + uy * uy + uz * uz;
    const ac = vx * vx + vy * vy + vz * vz;
    const ad = wx * wx + wy * wy + wz * wz;
    const bc = (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy) + (uz - vz) * (uz - vz);
    const bd = (ux - wx) * (ux - wx) + (uy - wy) * (uy - wy) + (uz - wz) * (uz - wz);
    const cd = (vx - wx) * (vx - wx) + (vy - wy) * (vy - wy) + (vz - wz) * (vz - wz);
    const sum = ab + ac + ad + bc + bd + cd;
    const scale = VOLUME_LENGTH / (sum * Math.sqrt(sum));
    let determinant = ux * bx + uy * by + uz * bz;
    if (!(Math.abs(determinant * scale) > 1e-9)) determinant = orient(points, a, b, c, d);
    if (determinant === 0) return 0;
    const ratio = this.needleWeight * determinant * scale;
    if (!this.angles || ratio < 1e-9) return ratio;

    // The inward normals of the faces opposite b, c and d, and the outward one opposite a.
    const cx = wy * uz - wz * uy;
    const cy = wz * ux - wx * uz;
    const cz = wx * uy - wy * ux;
    const dx = uy * vz - uz * vy;
    const dy = uz * vx - ux * vz;
    const dz = ux * vy - uy * vx;
    const ax = bx + cx + dx;
    const ay = by + cy + dy;
    const az = bz + cz + dz;
    const na = ax * ax + ay * ay + az * az;
    const nb = bx * bx + by * by + bz * bz;
    const nc = cx * cx + cy * cy + cz * cz;
    const nd = dx * dx + dy * dy + dz * dz;
    const atAb = ab * na * nb;
    const atAc = ac * na * nc;
    const atAd = ad * na * nd;
    const atBc = bc * nb * nc;
    const atBd = bd * nb * nd;
    const atCd = cd * nc * nd;
    let least = atAb < atAc ? atAb : atAc;
    if (atAd < least) least = atAd;
    if (atBc < least) least = atBc;
    if (atBd < least) least = atBd;
    if (atCd < least) least = atCd;
    const common = (determinant * determinant) / (na * nb * nc * nd);
    const sine = Math.sqrt(least * common);
    if (sine < this.acuteFloor || sine < this.obtuseFloor) {
      const acute = (this.acuteFloor * this.acuteFloor) / common;
      const obtuse = (this.obtuseFloor * this.obtuseFloor) / common;
      if (
        atAb < (cx * dx + cy * dy + cz * dz > 0 ? obtuse : acute) ||
        atAc < (bx * dx + by * dy + bz * dz > 0 ? obtuse : acute) ||
        atAd < (bx * cx + by * cy + bz * cz > 0 ? obtuse : acute) ||
        atBc < (ax * dx + ay * dy + az * dz < 0 ? obtuse : acute) ||
        atBd < (ax * cx + ay * cy + az * cz < 0 ? obtuse : acute) ||
        atCd < (ax * bx + ay * by + az * bz < 0 ? obtuse : acute)
      ) {
        return 1e-9 * Math.min(sine, ratio);
      }
    }
    return sine < ratio ? sine : ratio;
  }
}
