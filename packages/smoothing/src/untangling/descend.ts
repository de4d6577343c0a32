import { addScaled, cbrt, dot } from '@tetkit/core/internal';

const MEMORY = 8;

/** Escobar's objective summed over a whole region, for moving many vertices at once. */
export class RegionEnergy {
  /** δ, as a share of each tet's size. */
  softness = 1;
  /** After an evaluation: the least determinant as a share of its tet's size. */
  least = 0;
  private readonly tets: Int32Array;
  private readonly sizes: Float64Array;
  private readonly free: number;

  /** @param free - The vertices below this move. @param sizes - The determinant that each tet should have. */
  constructor(tets: Int32Array, sizes: Float64Array, free: number) {
    this.tets = tets;
    this.sizes = sizes;
    this.free = free;
  }

  evaluate(p: Float64Array, gradient: Float64Array): number {
    const { tets, sizes } = this;
    const soft = 4 * this.softness * this.softness;
    let value = 0;
    let least = Infinity;
    gradient.fill(0);
    for (let t = 0; t < sizes.length; t++) {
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
      const bx = vy * wz - vz * wy;
      const by = vz * wx - vx * wz;
      const bz = vx * wy - vy * wx;
      const cx = wy * uz - wz * uy;
      const cy = wz * ux - wx * uz;
      const cz = wx * uy - wy * ux;
      const dx = uy * vz - uz * vy;
      const dy = uz * vx - ux * vz;
      const dz = ux * vy - uy * vx;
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
    this.least = least;
    return value;
  }
}

/** Lowers an energy by limited-memory BFGS, and returns its first and last value. `scales` are the squared lengths by which coordinates should move. */
export function descend(
  energy: RegionEnergy,
  points: Float64Array,
  scales: Float64Array,
  iterations: number,
): [number, number] {
  const pairs: { step: Float64Array; change: Float64Array; curvature: number }[] = [];
  let gradient = new Float64Array(points.length);
  let value = energy.evaluate(points, gradient);
  let stride = 0;
  const first = value;
  const trial = points.slice();
  for (let iteration = 0; iteration < iterations; iteration++) {
    const step = gradient.map((slope) => -slope);
    const shares: number[] = [];
    const next = new Float64Array(points.length);
    for (let n = pairs.length - 1; n >= 0; n--) {
      addScaled(
        step,
        -(shares[n] = dot(pairs[n].step, step) / pairs[n].curvature),
        pairs[n].change,
      );
    }
    stride ||=
      0.1 /
      Math.sqrt(
        gradient.reduce((most, slope, at) => Math.max(most, slope * slope * scales[at]), 0),
      );
    for (let at = 0; at < step.length; at++) step[at] *= stride * scales[at];
    pairs.forEach((pair, n) =>
      addScaled(step, shares[n] - dot(pair.change, step) / pair.curvature, pair.step),
    );
    let found = Infinity;
    for (let tries = 0; tries < 20 && !(found < value); tries++) {
      for (let at = 0; at < step.length; at++) {
        trial[at] = points[at] + (step[at] *= tries > 0 ? 0.3 : 1);
      }
      found = energy.evaluate(trial, next);
    }
    if (!(found < value)) break;
    const change = next.map((slope, at) => slope - gradient[at]);
    const curvature = dot(step, change);
    if (curvature > 0) {
      if (pairs.push({ step, change, curvature }) > MEMORY) pairs.shift();
      stride = curvature / change.reduce((sum, slope, at) => sum + slope * slope * scales[at], 0);
    }
    points.set(trial);
    [gradient, value] = [next, found];
  }
  return [first, energy.evaluate(points, gradient)];
}
