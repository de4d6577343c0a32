import { IntList } from '@tetkit/core/internal';
import type { Layer } from './layer.js';

/**
 * The fast proof that a triangle is in a layer. Seen along its normal, the input triangles that it
 * overlaps are walked edge by edge. If they cover it without a fold, the distance is at most the
 * height between the two, and that is greatest where edges cross or at a corner.
 */
export class ShadowTest {
  /** After a failure: whether a point was too high, and that point of the triangle. */
  hasSuspect = false;
  readonly suspect = new Float64Array(3);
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

  /** True proves the triangle of nine coordinates inside; false proves nothing. `seed` should lie under it. */
  proves(triangle: Float64Array, seed: number): boolean {
    const { queue, seen, local, frame } = this;
    const { corners, across, tolerances, slack } = this.layer;
    const test = ++this.tests;
    this.hasSuspect = false;
    if (!this.setFrame(triangle)) return false;
    let overlaps = false;
    queue.length = 0;
    queue.push(seed);
    for (let n = 0; n < queue.length; n++) {
      const t = queue.data[n];
      const limit = tolerances[t] - slack;
      for (let k = 0; k < 9; k += 3) {
        const x = corners[9 * t + k] - frame[0];
        const y = corners[9 * t + k + 1] - frame[1];
        const z = corners[9 * t + k + 2] - frame[2];
        local[k] = x * frame[9] + y * frame[10] + z * frame[11];
        local[k + 1] = x * frame[12] + y * frame[13] + z * frame[14];
        local[k + 2] = x * frame[15] + y * frame[16] + z * frame[17];
      }
      const area =
        (local[3] - local[0]) * (local[7] - local[1]) -
        (local[4] - local[1]) * (local[6] - local[0]);
      if (n === 0) seen[t] = area > 0 ? test : -test;
      if (!(area * seen[t] > 0)) return false;
      for (let k = 0; k < 3; k++) {
        const p = 3 * k;
        const q = k === 2 ? 0 : p + 3;
        const s0 = local[p];
        const t0 = local[p + 1];
        const r0 = 1 - s0 - t0;
        const s1 = local[q];
        const t1 = local[q + 1];
        const r1 = 1 - s1 - t1;
        if ((s0 < 0 && s1 < 0) || (t0 < 0 && t1 < 0) || (r0 < 0 && r1 < 0)) continue;
        let from = 0;
        let to = 1;
        if (s0 < 0) from = s0 / (s0 - s1);
        else if (s1 < 0) to = s0 / (s0 - s1);
        if (t0 < 0) from = Math.max(from, t0 / (t0 - t1));
        else if (t1 < 0) to = Math.min(to, t0 / (t0 - t1));
        if (r0 < 0) from = Math.max(from, r0 / (r0 - r1));
        else if (r1 < 0) to = Math.min(to, r0 / (r0 - r1));
        if (from > to) continue;
        overlaps = true;
        const height = local[p + 2];
        const rise = local[q + 2] - height;
        if (Math.abs(height + from * rise) > limit) {
          return this.suspects(s0 + from * (s1 - s0), t0 + from * (t1 - t0));
        }
        if (Math.abs(height + to * rise) > limit) {
          return this.suspects(s0 + to * (s1 - s0), t0 + to * (t1 - t0));
        }
        const link = across[3 * t + k];
        if (link < 0) return false;
        const next = ((link >> 1) / 3) | 0;
        const facing = link & 1 ? -seen[t] : seen[t];
        if (seen[next] === -facing) return false;
        if (seen[next] !== facing) queue.push(next);
        seen[next] = facing;
      }
      if (
        overlaps &&
        Math.max(Math.abs(local[2]), Math.abs(local[5]), Math.abs(local[8])) <= limit
      ) {
        continue;
      }
      for (let corner = 0; corner < 3; corner++) {
        const x = (corner & 1) - local[0];
        const y = (corner >> 1) - local[1];
        const second = (x * (local[7] - local[1]) - y * (local[6] - local[0])) / area;
        const third = (y * (local[3] - local[0]) - x * (local[4] - local[1])) / area;
        if (second < 0 || third < 0 || second + third > 1) continue;
        overlaps = true;
        if (
          Math.abs(local[2] + second * (local[5] - local[2]) + third * (local[8] - local[2])) >
          limit
        ) {
          return this.suspects(corner & 1, corner >> 1);
        }
      }
    }
    return overlaps;
  }

  private suspects(s: number, t: number): false {
    for (let k = 0; k < 3; k++) {
      this.suspect[k] = this.frame[k] + s * this.frame[3 + k] + t * this.frame[6 + k];
    }
    this.hasSuspect = true;
    return false;
  }

  /** The triangle is shrunk by the slack, so that one with an edge on a crease does not reach round it. */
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
    if (!(length > 1e-7 * span * span)) return false;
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
