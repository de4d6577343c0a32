import { atan2, cbrt, squaredDistanceBetween } from '@tetkit/core/internal';
import { TetShape, type Metric } from '@tetkit/editing';

/** The solid angle at a corner of a regular tet, in steradians. */
const REGULAR_ANGLE = 0.55;

/** β, how many ideal lengths an edge may have before it counts against its tet (Cutler et al., section 3). */
const BETA = 5;

/** Below this share of the cube of its longest edge, a tet's determinant may be rounding. */
const NEARLY_FLAT = 1e-9;

/** Such a tet is rated by its exact sign, times this, which puts it below every other. */
const FLAT_WEIGHT = 1e-30;

/** A bar that every tet is below, since no rating is above 1. */
export const ALL_RATINGS = 1.01;

/** The cube of the quality of Cutler et al. (section 3), which orders tets alike and needs no root. */
export class CutlerQuality implements Metric {
  readonly idealLength: number;
  private readonly idealVolume: number;
  private readonly nearlyFlat = new TetShape({ angles: false });

  constructor(idealVolume: number) {
    this.idealVolume = idealVolume;
    this.idealLength = cbrt(idealVolume);
  }

  squaredLength(points: Float64Array, a: number, b: number): number {
    return squaredDistanceBetween(points, a, b);
  }

  /** The product of three terms, each at most 1: for the least solid angle, the volume and the longest edge. */
  rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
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
    const determinant =
      ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);

    const ab = Math.sqrt(ux * ux + uy * uy + uz * uz);
    const ac = Math.sqrt(vx * vx + vy * vy + vz * vz);
    const ad = Math.sqrt(wx * wx + wy * wy + wz * wz);
    const bc = Math.sqrt((ux - vx) * (ux - vx) + (uy - vy) * (uy - vy) + (uz - vz) * (uz - vz));
    const bd = Math.sqrt((ux - wx) * (ux - wx) + (uy - wy) * (uy - wy) + (uz - wz) * (uz - wz));
    const cd = Math.sqrt((vx - wx) * (vx - wx) + (vy - wy) * (vy - wy) + (vz - wz) * (vz - wz));

    const longest = Math.max(ab, ac, ad, bc, bd, cd);
    const size =
      Math.min(1, determinant / (6 * this.idealVolume)) *
      Math.min(1, (BETA * this.idealLength) / longest);
    if (!(determinant > NEARLY_FLAT * longest * longest * longest)) {
      return FLAT_WEIGHT * this.nearlyFlat.rate(points, a, b, c, d);
    }

    // Van Oosterom and Strackee: the tangent of half a solid angle is the determinant over one of these.
    const widest = Math.max(
      spread(ab, ac, ad, cd, bd, bc),
      spread(ab, bc, bd, cd, ad, ac),
      spread(ac, bc, cd, bd, ad, ab),
      spread(ad, bd, cd, bc, ac, ab),
    );
    return Math.min(1, (2 * atan2(determinant, widest)) / REGULAR_ANGLE) * size;
  }
}

/** For the edges p, q, r at a corner, and those between the ends of the other two. */
function spread(p: number, q: number, r: number, qr: number, pr: number, pq: number): number {
  return (
    p * q * r +
    (p * (q * q + r * r - qr * qr) +
      q * (p * p + r * r - pr * pr) +
      r * (p * p + q * q - pq * pq)) /
      2
  );
}
