import { IntList } from '@tetkit/core/internal';
import { triangleAcross, type Layer } from './layer.js';

/** `inside` is proven. The others prove nothing, but `suspect` comes with a point that may well be outside. */
export type Verdict = 'inside' | 'suspect' | 'unknown';

/** What a part of an input triangle has to do with the tested one, seen along the latter's normal. */
type Overlap = 'none' | 'near' | 'too-high';

/** A triangle with twice its area under this share of its squared size has no normal that can be trusted. */
const FLAT = 1e-7;

/**
 * The fast proof that a triangle is in a layer. Seen along its normal, the input triangles that it
 * overlaps are walked edge by edge. If they cover it without a fold, the distance is at most the
 * height between the two, and that is greatest where edges cross or at a corner.
 */
export class ShadowTest {
  private readonly layer: Layer;
  /** The number of the last test that met each triangle, negative if the triangle faced away. */
  private readonly seen: Int32Array;
  private tests = 0;
  private readonly queue = new IntList();
  /** The tested triangle's corner and two edges, then the rows that give the coordinates along those and the height. */
  private readonly frame = new Float64Array(18);
  /** Those three coordinates of each corner of an input triangle. */
  private readonly local = new Float64Array(9);

  constructor(layer: Layer) {
    this.layer = layer;
    this.seen = new Int32Array(layer.tolerances.length);
  }

  /**
   * Tests the triangle of nine coordinates, starting from the input triangle `seed`, which should lie under it.
   * With the verdict `suspect`, it writes the point of the triangle that was too high.
   */
  test(triangle: Float64Array, seed: number, suspect: Float64Array): Verdict {
    const { queue, seen } = this;
    this.tests++;
    if (!this.setFrame(triangle)) return 'unknown';
    let overlaps = false;
    queue.length = 0;
    queue.push(seed);
    for (let n = 0; n < queue.length; n++) {
      const t = queue.data[n];
      this.loadLocal(t);

      // The surface must not fold: each triangle faces the way that its neighbour expects.
      const area = this.localArea();
      if (n === 0) seen[t] = area > 0 ? this.tests : -this.tests;
      if (!(area * seen[t] > 0)) return 'unknown';

      // Check the height where its sides pass under the tested triangle, and walk on across those sides.
      for (let k = 0; k < 3; k++) {
        const overlap = this.checkSide(t, k, suspect);
        if (overlap === 'none') continue;
        if (overlap === 'too-high') return 'suspect';
        overlaps = true;
        if (!this.crossSide(t, k)) return 'unknown';
      }

      // Check the height under the corners of the tested triangle.
      if (overlaps && this.isAllNear(t)) continue;
      const overlap = this.checkCorners(t, suspect);
      if (overlap === 'too-high') return 'suspect';
      if (overlap === 'near') overlaps = true;
    }
    return overlaps ? 'inside' : 'unknown';
  }

  /** The greatest height that is allowed over an input triangle. */
  private limitOf(t: number): number {
    return this.layer.tolerances[t] - this.layer.slack;
  }

  private loadLocal(t: number): void {
    const { local, frame } = this;
    const { corners } = this.layer;
    for (let k = 0; k < 9; k += 3) {
      const x = corners[9 * t + k] - frame[0];
      const y = corners[9 * t + k + 1] - frame[1];
      const z = corners[9 * t + k + 2] - frame[2];
      local[k] = x * frame[9] + y * frame[10] + z * frame[11];
      local[k + 1] = x * frame[12] + y * frame[13] + z * frame[14];
      local[k + 2] = x * frame[15] + y * frame[16] + z * frame[17];
    }
  }

  /** The signed area of the loaded triangle's shadow, as a multiple of the tested triangle's. */
  private localArea(): number {
    const { local } = this;
    return (
      (local[3] - local[0]) * (local[7] - local[1]) - (local[4] - local[1]) * (local[6] - local[0])
    );
  }

  /** Whether no point of the loaded triangle `t` is too far from the plane of the tested one. */
  private isAllNear(t: number): boolean {
    const { local } = this;
    return Math.max(Math.abs(local[2]), Math.abs(local[5]), Math.abs(local[8])) <= this.limitOf(t);
  }

  /** Clips side `k` of the loaded triangle `t` to the tested one, and checks the height at both ends of what is left. */
  private checkSide(t: number, k: number, suspect: Float64Array): Overlap {
    const { local } = this;
    const p = 3 * k;
    const q = k === 2 ? 0 : p + 3;
    // The barycentric coordinates of the side's two ends in the tested triangle.
    const u0 = local[p];
    const v0 = local[p + 1];
    const w0 = 1 - u0 - v0;
    const u1 = local[q];
    const v1 = local[q + 1];
    const w1 = 1 - u1 - v1;
    if ((u0 < 0 && u1 < 0) || (v0 < 0 && v1 < 0) || (w0 < 0 && w1 < 0)) return 'none';
    let from = 0;
    let to = 1;
    if (u0 < 0) from = u0 / (u0 - u1);
    else if (u1 < 0) to = u0 / (u0 - u1);
    if (v0 < 0) from = Math.max(from, v0 / (v0 - v1));
    else if (v1 < 0) to = Math.min(to, v0 / (v0 - v1));
    if (w0 < 0) from = Math.max(from, w0 / (w0 - w1));
    else if (w1 < 0) to = Math.min(to, w0 / (w0 - w1));
    if (from > to) return 'none';

    const limit = this.limitOf(t);
    const height = local[p + 2];
    const rise = local[q + 2] - height;
    const isStartTooHigh = Math.abs(height + from * rise) > limit;
    const isEndTooHigh = Math.abs(height + to * rise) > limit;
    if (!isStartTooHigh && !isEndTooHigh) return 'near';
    const share = isStartTooHigh ? from : to;
    this.writePoint(u0 + share * (u1 - u0), v0 + share * (v1 - v0), suspect);
    return 'too-high';
  }

  /** Queues the neighbour across side `k` of triangle `t`. False at a rim or a junction, or if it was met facing the other way. */
  private crossSide(t: number, k: number): boolean {
    const { seen } = this;
    const link = this.layer.across[3 * t + k];
    if (link < 0) return false;
    const next = triangleAcross(link);
    const facing = link & 1 ? -seen[t] : seen[t];
    if (seen[next] === -facing) return false;
    if (seen[next] !== facing) this.queue.push(next);
    seen[next] = facing;
    return true;
  }

  /** Checks the height at each corner of the tested triangle that lies over the loaded triangle `t`. */
  private checkCorners(t: number, suspect: Float64Array): Overlap {
    const { local } = this;
    const area = this.localArea();
    let overlap: Overlap = 'none';
    for (let corner = 0; corner < 3; corner++) {
      // In the frame, the corners are (0, 0), (1, 0) and (0, 1).
      const u = corner & 1;
      const v = corner >> 1;
      const x = u - local[0];
      const y = v - local[1];
      const second = (x * (local[7] - local[1]) - y * (local[6] - local[0])) / area;
      const third = (y * (local[3] - local[0]) - x * (local[4] - local[1])) / area;
      if (second < 0 || third < 0 || second + third > 1) continue;
      const height = local[2] + second * (local[5] - local[2]) + third * (local[8] - local[2]);
      if (Math.abs(height) > this.limitOf(t)) {
        this.writePoint(u, v, suspect);
        return 'too-high';
      }
      overlap = 'near';
    }
    return overlap;
  }

  /** Writes the point of the tested triangle that is at (u, v) in the frame. */
  private writePoint(u: number, v: number, out: Float64Array): void {
    const { frame } = this;
    for (let k = 0; k < 3; k++) out[k] = frame[k] + u * frame[3 + k] + v * frame[6 + k];
  }

  /**
   * Sets the frame to a triangle; false if it is too flat. The triangle is shrunk by the slack, so that one with an
   * edge on a crease does not reach round it.
   */
  private setFrame(triangle: Float64Array): boolean {
    const { frame } = this;
    let span = 0;
    for (let k = 0; k < 3; k++) {
      span += Math.abs(triangle[3 + k] - triangle[k]) + Math.abs(triangle[6 + k] - triangle[k]);
    }
    const shrink = Math.min(0.5, this.layer.slack / span);
    for (let k = 0; k < 3; k++) {
      const u = triangle[3 + k] - triangle[k];
      const v = triangle[6 + k] - triangle[k];
      frame[k] = triangle[k] + (shrink * (u + v)) / 3;
      frame[3 + k] = (1 - shrink) * u;
      frame[6 + k] = (1 - shrink) * v;
    }
    const ux = frame[3];
    const uy = frame[4];
    const uz = frame[5];
    const vx = frame[6];
    const vy = frame[7];
    const vz = frame[8];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const squared = nx * nx + ny * ny + nz * nz;
    const length = Math.sqrt(squared);
    if (!(length > FLAT * span * span)) return false;
    frame[9] = (vy * nz - vz * ny) / squared;
    frame[10] = (vz * nx - vx * nz) / squared;
    frame[11] = (vx * ny - vy * nx) / squared;
    frame[12] = (ny * uz - nz * uy) / squared;
    frame[13] = (nz * ux - nx * uz) / squared;
    frame[14] = (nx * uy - ny * ux) / squared;
    frame[15] = nx / length;
    frame[16] = ny / length;
    frame[17] = nz / length;
    return true;
  }
}
