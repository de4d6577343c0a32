import { orient } from '@tetkit/core';
import { squaredDistanceBetween, VOLUME_LENGTH } from '@tetkit/core/internal';
import type { Metric } from './metric.js';

/** Below this volume-length ratio rounding could decide the sign, so the exact predicate is asked. */
const NEARLY_FLAT = 1e-9;

/** Options of {@link TetShape}. */
export interface TetShapeOptions {
  /** Whether to rate the dihedral angles. If not, the rating is the volume-length ratio alone, which is quicker. Default: true. */
  angles?: boolean;
  /** The rating is at most this many times the volume-length ratio. The higher, the more needles are tolerated. Default: 1. */
  needleWeight?: number;
  /** A tet with an acute angle whose sine is below this is rated as almost flat. Default: 0. */
  acuteFloor?: number;
  /** The same for an obtuse angle. Default: 0. */
  obtuseFloor?: number;
}

/**
 * The usual metric: lengths are Euclidean, and a tet's rating is the least sine of its dihedral angles.
 * A needle can have fine angles, so the rating is also kept below a multiple of the volume-length ratio.
 *
 * @example
 * ```ts
 * import { TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * console.log(new TetShape().rate(points, 0, 1, 2, 3).toFixed(2)); // 0.77
 * ```
 */
export class TetShape implements Metric {
  /** See {@link TetShapeOptions.angles}. */
  readonly angles: boolean;
  /** See {@link TetShapeOptions.needleWeight}. */
  readonly needleWeight: number;
  private readonly acuteFloor: number;
  private readonly obtuseFloor: number;

  constructor(options: TetShapeOptions = {}) {
    this.angles = options.angles ?? true;
    this.needleWeight = options.needleWeight ?? 1;
    this.acuteFloor = options.acuteFloor ?? 0;
    this.obtuseFloor = options.obtuseFloor ?? 0;
  }

  /** The square of the Euclidean length. */
  squaredLength(points: Float64Array, a: number, b: number): number {
    return squaredDistanceBetween(points, a, b);
  }

  /** The rating of a tet. It is the hottest function of all editing, so its vectors are written out in scalars. */
  rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
    // The edges u, v and w run from a to b, c and d.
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

    // The inward normal of the face opposite b, and the squares of the six edges.
    const bx = vy * wz - vz * wy;
    const by = vz * wx - vx * wz;
    const bz = vx * wy - vy * wx;
    const ab = ux * ux + uy * uy + uz * uz;
    const ac = vx * vx + vy * vy + vz * vz;
    const ad = wx * wx + wy * wy + wz * wz;
    const bc = (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy) + (uz - vz) * (uz - vz);
    const bd = (ux - wx) * (ux - wx) + (uy - wy) * (uy - wy) + (uz - wz) * (uz - wz);
    const cd = (vx - wx) * (vx - wx) + (vy - wy) * (vy - wy) + (vz - wz) * (vz - wz);

    // The volume-length ratio, with an exact sign.
    const sum = ab + ac + ad + bc + bd + cd;
    const scale = VOLUME_LENGTH / (sum * Math.sqrt(sum));
    let determinant = ux * bx + uy * by + uz * bz;
    if (!(Math.abs(determinant * scale) > NEARLY_FLAT)) determinant = orient(points, a, b, c, d);
    if (determinant === 0) return 0;
    const ratio = this.needleWeight * determinant * scale;
    if (!this.angles || ratio < NEARLY_FLAT) return ratio;

    // The inward normals of the faces opposite c and d, and the outward one opposite a.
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

    // The squared sine at each edge is one of these times a common factor.
    const atAb = ab * na * nb;
    const atAc = ac * na * nc;
    const atAd = ad * na * nd;
    const atBc = bc * nb * nc;
    const atBd = bd * nb * nd;
    const atCd = cd * nc * nd;
    const common = (determinant * determinant) / (na * nb * nc * nd);
    let least = atAb < atAc ? atAb : atAc;
    if (atAd < least) least = atAd;
    if (atBc < least) least = atBc;
    if (atBd < least) least = atBd;
    if (atCd < least) least = atCd;
    const sine = Math.sqrt(least * common);

    // Which floor holds at an edge depends on the sign of the cosine there.
    if (sine < this.acuteFloor || sine < this.obtuseFloor) {
      const acute = (this.acuteFloor * this.acuteFloor) / common;
      const obtuse = (this.obtuseFloor * this.obtuseFloor) / common;
      const isBelowFloor =
        atAb < (cx * dx + cy * dy + cz * dz > 0 ? obtuse : acute) ||
        atAc < (bx * dx + by * dy + bz * dz > 0 ? obtuse : acute) ||
        atAd < (bx * cx + by * cy + bz * cz > 0 ? obtuse : acute) ||
        atBc < (ax * dx + ay * dy + az * dz < 0 ? obtuse : acute) ||
        atBd < (ax * cx + ay * cy + az * cz < 0 ? obtuse : acute) ||
        atCd < (ax * bx + ay * by + az * bz < 0 ? obtuse : acute);
      if (isBelowFloor) return NEARLY_FLAT * Math.min(sine, ratio);
    }
    return sine < ratio ? sine : ratio;
  }
}
