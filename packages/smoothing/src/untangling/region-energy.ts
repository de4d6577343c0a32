import { cbrt } from '@tetkit/core/internal';

/** Escobar's objective summed over a whole region, for moving many vertices at once. */
export class RegionEnergy {
  private readonly tets: Int32Array;
  private readonly sizes: Float64Array;
  private readonly free: number;
  private readonly softness: number;

  /**
   * @param sizes - The determinant that each tet should have.
   * @param free - The vertices below this move.
   * @param softness - δ, as a share of each tet's size.
   */
  constructor(tets: Int32Array, sizes: Float64Array, free: number, softness: number) {
    this.tets = tets;
    this.sizes = sizes;
    this.free = free;
    this.softness = softness;
  }

  /** Writes the gradient. Returns the energy, and the least determinant as a share of its tet's size. */
  evaluate(p: Float64Array, gradient: Float64Array): { value: number; least: number } {
    const { tets, sizes } = this;
    const soft = 4 * this.softness * this.softness;
    let value = 0;
    let least = Infinity;
    gradient.fill(0);
    for (let t = 0; t < sizes.length; t++) {
      // The edges u, v and w run from corner a to b, c and d.
      const a = 3 * tets[4 * t];
      const b = 3 * tets[4 * t + 1];
      const c = 3 * tets[4 * t + 2];
      const d = 3 * tets[4 * t + 3];
      const ux = p[b] - p[a];
      const uy = p[b + 1] - p[a + 1];
      const uz = p[b + 2] - p[a + 2];
      const vx = p[c] - p[a];
      const vy = p[c + 1] - p[a + 1];
      const vz = p[c + 2] - p[a + 2];
      const wx = p[d] - p[a];
      const wy = p[d + 1] - p[a + 1];
      const wz = p[d + 2] - p[a + 2];

      // The inward normals of the faces opposite b, c and d, which are the gradients of the determinant.
      const bx = vy * wz - vz * wy;
      const by = vz * wx - vx * wz;
      const bz = vx * wy - vy * wx;
      const cx = wy * uz - wz * uy;
      const cy = wz * ux - wx * uz;
      const cz = wx * uy - wy * ux;
      const dx = uy * vz - uz * vy;
      const dy = uz * vx - ux * vz;
      const dz = ux * vy - uy * vx;

      // The sum of the squares of the six edges.
      const sx = ux + vx + wx;
      const sy = uy + vy + wy;
      const sz = uz + vz + wz;
      const edges =
        4 *
          (ux * ux +
            uy * uy +
            uz * uz +
            vx * vx +
            vy * vy +
            vz * vz +
            wx * wx +
            wy * wy +
            wz * wz) -
        sx * sx -
        sy * sy -
        sz * sz;

      // The tet's term is that sum over h(σ) to the power 2/3.
      const sigma = (ux * bx + uy * by + uz * bz) / sizes[t];
      const root = Math.sqrt(sigma * sigma + soft);
      const h = sigma > 0 ? (sigma + root) / 2 : soft / (2 * (root - sigma));
      const side = cbrt(h * sizes[t]);
      const weight = 1 / (side * side);
      // Shape alone would let a tangled knot shrink to a point, so shrinking has a price too.
      const swell = (1 + sigma * sigma) / h;
      const e = 2 * weight;
      const s =
        ((-2 / 3) * edges * weight - swell) / (root * sizes[t]) + (2 * sigma) / (h * sizes[t]);
      if (sigma < least) least = sigma;
      value += edges * weight + swell;

      // e is the term's derivative by the squared edges, and s that by the determinant.
      gradient[a] -= e * sx + s * (bx + cx + dx);
      gradient[a + 1] -= e * sy + s * (by + cy + dy);
      gradient[a + 2] -= e * sz + s * (bz + cz + dz);
      gradient[b] += e * (4 * ux - sx) + s * bx;
      gradient[b + 1] += e * (4 * uy - sy) + s * by;
      gradient[b + 2] += e * (4 * uz - sz) + s * bz;
      gradient[c] += e * (4 * vx - sx) + s * cx;
      gradient[c + 1] += e * (4 * vy - sy) + s * cy;
      gradient[c + 2] += e * (4 * vz - sz) + s * cz;
      gradient[d] += e * (4 * wx - sx) + s * dx;
      gradient[d + 1] += e * (4 * wy - sy) + s * dy;
      gradient[d + 2] += e * (4 * wz - sz) + s * dz;
    }
    gradient.fill(0, 3 * this.free);
    return { value, least };
  }
}
