import { cbrt } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { Newton, type NewtonOptions, type Objective } from './newton.js';

/** The least δ of a tangled star, as a share of the mean size of its tets. Small keeps the minimum where it is for δ = 0. */
const SOFTNESS = 1e-3;

/** δ is at least this share of the most inverted tet's size. With less, the objective is too steep there for Newton's method. */
const SOFTNESS_OF_INVERTED = 0.2;

/** A tet with less than this share of its star's volume is flat but for rounding, so the star counts as tangled. */
const FLAT_SHARE = 1e-12;

/**
 * The sum of the squares of `|S|² / (3 h(σ)^(2/3))` over a star (Escobar et al. 2009, equations 3 to 5).
 * With δ = 0, which is used when no tet is inverted, each term is a third of the AMIPS energy.
 */
export class Distortion implements Objective {
  private delta = 0;
  /** Half the power of each term. */
  private readonly half: number;

  /** @param power - 1 sums the terms themselves, which serves the mean better and the worst less well. */
  constructor(power: 1 | 2 = 2) {
    this.half = power / 2;
  }

  prepare({ corners: p, count }: Star): void {
    let least = Infinity;
    let sum = 0;
    for (let at = 0; at < 9 * count; at += 9) {
      const sigma =
        p[at] * (p[at + 4] * p[at + 8] - p[at + 5] * p[at + 7]) +
        p[at + 1] * (p[at + 5] * p[at + 6] - p[at + 3] * p[at + 8]) +
        p[at + 2] * (p[at + 3] * p[at + 7] - p[at + 4] * p[at + 6]);
      if (sigma < least) least = sigma;
      sum += Math.abs(sigma);
    }
    this.delta =
      least > FLAT_SHARE * sum
        ? 0
        : Math.max((SOFTNESS * sum) / count, -SOFTNESS_OF_INVERTED * least);
  }

  /** The vectors are written out in scalars, since smoothing spends most of its time here. */
  evaluate({ corners: p, count, lenience }: Star, point: Float64Array, out: Float64Array): number {
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const soft = 4 * this.delta * this.delta;
    const { half } = this;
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
      // a runs from the vertex to the first corner, and u and v from there to the others; σ is six times the volume.
      const ax = p[at] - x;
      const ay = p[at + 1] - y;
      const az = p[at + 2] - z;
      const ux = p[at + 3] - p[at];
      const uy = p[at + 4] - p[at + 1];
      const uz = p[at + 5] - p[at + 2];
      const vx = p[at + 6] - p[at];
      const vy = p[at + 7] - p[at + 1];
      const vz = p[at + 8] - p[at + 2];
      const nx = uy * vz - uz * vy;
      const ny = uz * vx - ux * vz;
      const nz = ux * vy - uy * vx;
      const sigma = ax * nx + ay * ny + az * nz;

      // The sum of the squares of the six edges, which is 2|S|².
      const sx = 3 * ax + ux + vx;
      const sy = 3 * ay + uy + vy;
      const sz = 3 * az + uz + vz;
      const edges =
        (sx * sx +
          sy * sy +
          sz * sz +
          8 *
            (ux * ux +
              uy * uy +
              uz * uz +
              vx * vx +
              vy * vy +
              vz * vz -
              ux * vx -
              uy * vy -
              uz * vz)) /
        3;

      // h(σ), in a form that does not cancel for negative σ, and the tet's term.
      if (soft === 0 && sigma <= 0) return Infinity;
      const root = soft === 0 ? sigma : Math.sqrt(sigma * sigma + soft);
      const h = sigma > 0 ? (sigma + root) / 2 : soft / (2 * (root - sigma));
      const eased = h * lenience[n];
      const side = cbrt(eased);
      const energy = edges / (side * side);
      const term = half === 1 ? energy * energy : energy / 2;

      // The gradients of the logarithms of the edges' sum and of h.
      const ex = (-2 * sx) / edges;
      const ey = (-2 * sy) / edges;
      const ez = (-2 * sz) / edges;
      const hx = -nx / root;
      const hy = -ny / root;
      const hz = -nz / root;

      // From those, the gradient f of the logarithm of the squared energy, and the term's derivatives.
      const fx = 2 * ex - (4 / 3) * hx;
      const fy = 2 * ey - (4 / 3) * hy;
      const fz = 2 * ez - (4 / 3) * hz;
      const bend = ((4 / 3) * sigma) / root;
      const flat = 12 / edges;
      value += term / half;
      gx += term * fx;
      gy += term * fy;
      gz += term * fz;
      xx += term * (half * fx * fx - 2 * ex * ex + bend * hx * hx + flat);
      yy += term * (half * fy * fy - 2 * ey * ey + bend * hy * hy + flat);
      zz += term * (half * fz * fz - 2 * ez * ez + bend * hz * hz + flat);
      xy += term * (half * fx * fy - 2 * ex * ey + bend * hx * hy);
      xz += term * (half * fx * fz - 2 * ex * ez + bend * hx * hz);
      yz += term * (half * fy * fz - 2 * ey * ez + bend * hy * hz);
    }
    out[0] = gx;
    out[1] = gy;
    out[2] = gz;
    out[3] = xx;
    out[4] = xy;
    out[5] = xz;
    out[6] = yy;
    out[7] = yz;
    out[8] = zz;
    return value;
  }
}

/** Options of {@link amipsStepper}. The default `leastGain` is 1e-4. */
export interface AmipsOptions extends NewtonOptions {
  /** The power of each tet's energy in the sum. 1 serves the mean better, and 2 the worst tets. Default: 2. */
  power?: 1 | 2;
}

/**
 * The stepper that lowers the AMIPS energy of a star. It works on flat and inverted tets too, and untangles them (Escobar et al. 2009).
 *
 * @example
 * ```ts
 * import { Editor, Mover, openMesh, TetShape } from '@tetkit/editing';
 * import { amipsStepper } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * console.log(new Mover(editor).smooth(4, amipsStepper(), Infinity)); // true
 * ```
 */
export function amipsStepper(options: AmipsOptions = {}): Stepper {
  const { power = 2, iterations = 3, leastGain = 1e-4 } = options;
  return new Newton(new Distortion(power), { iterations, leastGain });
}
