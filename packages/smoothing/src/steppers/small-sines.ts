import { VOLUME_LENGTH } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { Newton, type NewtonOptions, type Objective } from './newton.js';

/** Angles matter more than needles when a given mesh is smoothed, since its edges may be long on purpose. */
export const NEEDLE_WEIGHT = 3;

/** A tet that adds less than this share to the sum so far is left out of the derivatives. */
const NEGLIGIBLE = 0.01;

/** Gauss-Newton leaves out curvature across the gradients; this share of the trace stands in for it. Found by trial. */
const DAMPING = 0.02;

/** An inverse squared sine as the inverse sine to a power, 8 or 16. */
function raised(square: number, power: number): number {
  const fourth = square * square;
  const eighth = fourth * fourth;
  return eighth * (power === 8 ? 1 : eighth);
}

/**
 * The sum of `sine^-power` over all dihedral angles of a star, with a term against needles. It is as good
 * as the worst angle, but smooth: sweeps that raise the worst angle alone jam where two are equal.
 */
export class SmallSines implements Objective {
  private readonly power: number;
  private readonly needleFactor: number;
  /** The squared sine that counts as 1, which keeps the powers in range. */
  private reference = 1;
  /** For each term of one tet, its value, and the gradient of its sine's logarithm. */
  private readonly terms = new Float64Array(28);

  constructor(needleWeight: number, power: 8 | 16 = 16) {
    this.power = power;
    this.needleFactor = 1 / (needleWeight * needleWeight * VOLUME_LENGTH * VOLUME_LENGTH);
  }

  prepare({ worst }: Star): void {
    this.reference = worst * worst;
  }

  /** The vectors are written out in scalars, since smoothing spends most of its time here. */
  evaluate({ corners: p, count, lenience }: Star, point: Float64Array, out: Float64Array): number {
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const { terms, power, reference, needleFactor } = this;
    let value = 0;
    let gx = 0;
    let gy = 0;
    let gz = 0;
    let xx = 0;
    let xy = 0;
    let xz = 0;
    let yy = 0;
    let yz = 0;
    let zz = 0;
    for (let n = 0, at = 0; n < count; n++, at += 9) {
      // The edges a, b and c run from the vertex to the tet's other corners.
      const ax = p[at] - x;
      const ay = p[at + 1] - y;
      const az = p[at + 2] - z;
      const bx = p[at + 3] - x;
      const by = p[at + 4] - y;
      const bz = p[at + 5] - z;
      const cx = p[at + 6] - x;
      const cy = p[at + 7] - y;
      const cz = p[at + 8] - z;

      // Normals u, v, w of the faces at the vertex that lack a, b and c, and m of the far one.
      const ux = by * cz - bz * cy;
      const uy = bz * cx - bx * cz;
      const uz = bx * cy - by * cx;
      const determinant = ax * ux + ay * uy + az * uz;
      if (!(determinant > 0)) return Infinity;
      const vx = cy * az - cz * ay;
      const vy = cz * ax - cx * az;
      const vz = cx * ay - cy * ax;
      const wx = ay * bz - az * by;
      const wy = az * bx - ax * bz;
      const wz = ax * by - ay * bx;
      const mx = ux + vx + wx;
      const my = uy + vy + wy;
      const mz = uz + vz + wz;
      const uu = ux * ux + uy * uy + uz * uz;
      const vv = vx * vx + vy * vy + vz * vz;
      const ww = wx * wx + wy * wy + wz * wz;
      const mm = mx * mx + my * my + mz * mz;

      // The squares of the edges at the vertex, and of the far ones e, f and h.
      const aa = ax * ax + ay * ay + az * az;
      const bb = bx * bx + by * by + bz * bz;
      const cc = cx * cx + cy * cy + cz * cz;
      const ex = bx - cx;
      const ey = by - cy;
      const ez = bz - cz;
      const fx = cx - ax;
      const fy = cy - ay;
      const fz = cz - az;
      const hx = ax - bx;
      const hy = ay - by;
      const hz = az - bz;
      const ee = ex * ex + ey * ey + ez * ez;
      const ff = fx * fx + fy * fy + fz * fz;
      const hh = hx * hx + hy * hy + hz * hz;
      const edges = aa + bb + cc + ee + ff + hh;

      // The terms of the six edges, from their inverse squared sines, then the term against needles.
      const unit = reference / (determinant * determinant * lenience[n] * lenience[n]);
      const byAa = 1 / aa;
      const byBb = 1 / bb;
      const byCc = 1 / cc;
      terms[0] = raised(unit * vv * ww * byAa, power);
      terms[4] = raised(unit * uu * ww * byBb, power);
      terms[8] = raised(unit * uu * vv * byCc, power);
      terms[12] = raised((unit * uu * mm) / ee, power);
      terms[16] = raised((unit * vv * mm) / ff, power);
      terms[20] = raised((unit * ww * mm) / hh, power);
      terms[24] = raised(unit * edges * edges * edges * needleFactor, power);
      const sum = terms[0] + terms[4] + terms[8] + terms[12] + terms[16] + terms[20] + terms[24];
      value += sum;
      if (sum < NEGLIGIBLE * value) continue;

      // The gradients of the logarithms of the volume (d) and of the areas of the faces at the vertex (p, q, r).
      const byVolume = -1 / determinant;
      const byUu = 1 / uu;
      const byVv = 1 / vv;
      const byWw = 1 / ww;
      const byEdges = -3 / edges;
      const dx = mx * byVolume;
      const dy = my * byVolume;
      const dz = mz * byVolume;
      const px = (ey * uz - ez * uy) * byUu;
      const py = (ez * ux - ex * uz) * byUu;
      const pz = (ex * uy - ey * ux) * byUu;
      const qx = (fy * vz - fz * vy) * byVv;
      const qy = (fz * vx - fx * vz) * byVv;
      const qz = (fx * vy - fy * vx) * byVv;
      const rx = (hy * wz - hz * wy) * byWw;
      const ry = (hz * wx - hx * wz) * byWw;
      const rz = (hx * wy - hy * wx) * byWw;

      // Each sine is a volume times an edge over two areas, which gives its gradient but for d.
      terms[1] = ax * byAa + qx + rx;
      terms[2] = ay * byAa + qy + ry;
      terms[3] = az * byAa + qz + rz;
      terms[5] = bx * byBb + px + rx;
      terms[6] = by * byBb + py + ry;
      terms[7] = bz * byBb + pz + rz;
      terms[9] = cx * byCc + px + qx;
      terms[10] = cy * byCc + py + qy;
      terms[11] = cz * byCc + pz + qz;
      terms[13] = px;
      terms[14] = py;
      terms[15] = pz;
      terms[17] = qx;
      terms[18] = qy;
      terms[19] = qz;
      terms[21] = rx;
      terms[22] = ry;
      terms[23] = rz;
      terms[25] = (ax + bx + cx) * byEdges;
      terms[26] = (ay + by + cy) * byEdges;
      terms[27] = (az + bz + cz) * byEdges;

      // Gauss-Newton: the Hessian is the weighted sum of the gradients' outer products.
      for (let k = 0; k < 28; k += 4) {
        const weight = terms[k];
        const sx = terms[k + 1] - dx;
        const sy = terms[k + 2] - dy;
        const sz = terms[k + 3] - dz;
        gx += weight * sx;
        gy += weight * sy;
        gz += weight * sz;
        xx += weight * sx * sx;
        xy += weight * sx * sy;
        xz += weight * sx * sz;
        yy += weight * sy * sy;
        yz += weight * sy * sz;
        zz += weight * sz * sz;
      }
    }
    const damping = DAMPING * (xx + yy + zz);
    out[0] = power * gx;
    out[1] = power * gy;
    out[2] = power * gz;
    out[3] = power * power * (xx + damping);
    out[4] = power * power * xy;
    out[5] = power * power * xz;
    out[6] = power * power * (yy + damping);
    out[7] = power * power * yz;
    out[8] = power * power * (zz + damping);
    return value;
  }
}

/** Options of {@link worstAngleStepper}. The default `leastGain` is 0.01. */
export interface WorstAngleOptions extends NewtonOptions {
  /** That of the editor's `TetShape`. Default: 3. */
  needleWeight?: number;
  /** The power of the sines in the sum that is lowered. 16 keeps nearer to the worst angle; 8 takes longer steps, and serves the other tets too. Default: 16. */
  power?: 8 | 16;
}

/**
 * The stepper that raises the worst dihedral angles of a star. It needs all tets there to be positive.
 *
 * @example
 * ```ts
 * import { Editor, Mover, openMesh, TetShape } from '@tetkit/editing';
 * import { worstAngleStepper } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const before = editor.worst();
 * new Mover(editor).smooth(4, worstAngleStepper(), Infinity);
 * console.log(editor.worst() > before); // true
 * ```
 */
export function worstAngleStepper(options: WorstAngleOptions = {}): Stepper {
  const { needleWeight = NEEDLE_WEIGHT, power = 16, iterations = 3, leastGain = 0.01 } = options;
  return new Newton(new SmallSines(needleWeight, power), { iterations, leastGain });
}
