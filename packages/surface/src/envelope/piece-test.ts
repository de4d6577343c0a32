import { enlarged, IntList } from '@tetkit/core/internal';
import { nearestTriangleWithin } from '../nearest-triangle.js';
import { inwardOfSide } from '../triangle.js';
import { isNear, SLACK, type Layer } from './layer.js';

/**
 * The general proof that a triangle is in a layer. The distance to one triangle is convex, so a convex
 * piece is inside when its corners are near the same one. Other pieces are cut, where possible along
 * the plane that halves the angle between two input triangles.
 */
export class PieceTest {
  /** How many pieces all tests have looked at. */
  examined = 0;
  private readonly layer: Layer;
  /** A stack of polygons: their corners, and where each starts. */
  private corners = new Float64Array(1024);
  private readonly starts = new IntList();
  private end = 0;
  private readonly middle = new Float64Array(3);
  private readonly inward = new Float64Array(6);
  /** A point and a unit normal. */
  private readonly plane = new Float64Array(6);

  constructor(layer: Layer) {
    this.layer = layer;
  }

  /** A test that needs more than `maxPieces` says no. */
  proves(triangle: Float64Array, seed: number, maxPieces: number): boolean {
    const { layer, starts, middle } = this;
    this.corners.set(triangle);
    this.end = 9;
    starts.length = 0;
    starts.push(0);
    for (let pieces = 0, t = seed; starts.length > 0; pieces++, this.examined++) {
      const start = starts.data[starts.length - 1];
      const { corners, end } = this;
      for (let k = 0; k < 3; k++) {
        let sum = 0;
        for (let at = start + k; at < end; at += 3) sum += corners[at] - corners[start + k];
        middle[k] = corners[start + k] + (3 * sum) / (end - start);
      }
      t = nearestTriangleWithin(layer.bvh, middle, 0, layer.reach, t);
      if (t < 0 || pieces > maxPieces || !isNear(layer, t, middle, 0)) return false;
      let far = start;
      while (far < end && isNear(layer, t, corners, far)) far += 3;
      if (far === end) {
        starts.length--;
        this.end = start;
        continue;
      }
      if (!this.findSidePlane(t, start)) {
        const other = nearestTriangleWithin(layer.bvh, corners, far, layer.reach, t);
        if (
          other < 0 ||
          !isNear(layer, other, corners, far) ||
          !this.findHalvingPlane(start, SLACK * layer.tolerances[t])
        ) {
          return false;
        }
      }
      this.cut(start);
    }
    return true;
  }

  private heightOf(at: number): number {
    const { corners, plane } = this;
    return (
      (corners[at] - plane[0]) * plane[3] +
      (corners[at + 1] - plane[1]) * plane[4] +
      (corners[at + 2] - plane[2]) * plane[5]
    );
  }

  /** Looks for a plane through a side of an input triangle that passes through the top piece. */
  private findSidePlane(t: number, start: number): boolean {
    const { plane, inward, layer } = this;
    const margin = layer.tolerances[t] / 16;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (!inwardOfSide(layer.corners, side, inward, 0)) return false;
      if (
        layer.across[side] < 0 ||
        !inwardOfSide(layer.corners, layer.across[side] >> 1, inward, 3)
      ) {
        inward.fill(0, 3);
      }
      const x = inward[0] - inward[3];
      const y = inward[1] - inward[4];
      const z = inward[2] - inward[5];
      const length = Math.sqrt(x * x + y * y + z * z);
      for (let k = 0; k < 3; k++) {
        plane[k] = layer.corners[3 * side + k];
        plane[3 + k] = (inward[k] - inward[3 + k]) / length;
      }
      let low = 0;
      let high = 0;
      for (let at = start; at < this.end; at += 3) {
        const height = this.heightOf(at);
        low = Math.min(low, height);
        high = Math.max(high, height);
      }
      if (low < -margin && high > margin) return true;
    }
    return false;
  }

  /** The plane through the middle that faces the farthest corner, unless the piece is too small to matter. */
  private findHalvingPlane(start: number, least: number): boolean {
    const { corners, middle, plane } = this;
    let radius = 0;
    plane.set(middle);
    for (let at = start; at < this.end; at += 3) {
      const x = corners[at] - middle[0];
      const y = corners[at + 1] - middle[1];
      const z = corners[at + 2] - middle[2];
      const length = Math.sqrt(x * x + y * y + z * z);
      if (length <= radius) continue;
      radius = length;
      for (let k = 0; k < 3; k++) plane[3 + k] = (corners[at + k] - middle[k]) / length;
    }
    return radius > least;
  }

  /** Replaces the top piece by its parts on each side of the plane. */
  private cut(start: number): void {
    const { end } = this;
    if (5 * end + 64 > this.corners.length) this.corners = enlarged(this.corners, 10 * end + 128);
    const { corners } = this;
    let out = end;
    for (let sense = -1; sense <= 1; sense += 2) {
      if (sense > 0) this.starts.push(start + out - end);
      for (let p = end - 3, q = start, before = sense * this.heightOf(p); q < end; p = q, q += 3) {
        const height = sense * this.heightOf(q);
        if (before * height < 0) {
          for (let k = 0; k < 3; k++) {
            corners[out++] =
              corners[p + k] + (before / (before - height)) * (corners[q + k] - corners[p + k]);
          }
        }
        if (height >= 0) for (let k = 0; k < 3; k++) corners[out++] = corners[q + k];
        before = height;
      }
    }
    corners.copyWithin(start, end, out);
    this.end = start + out - end;
  }
}
