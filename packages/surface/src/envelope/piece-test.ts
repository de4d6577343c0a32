import { enlarged, IntList } from '@tetkit/core/internal';
import { nearestTriangleWithin } from '../nearest-triangle.js';
import { inwardOfSide } from '../triangle.js';
import { isNear, SLACK, type Layer } from './layer.js';

/** A cut along a side must have corners this share of the tolerance away on both sides, or it gains too little. */
const LEAST_CUT = 1 / 16;

/**
 * The general proof that a triangle is in a layer. The distance to one triangle is convex, so a convex
 * piece is inside when its corners are near the same one. Other pieces are cut, where possible along
 * the plane that halves the angle between two input triangles.
 */
export class PieceTest {
  /** How many pieces all tests have looked at. */
  examined = 0;
  private readonly layer: Layer;
  /** The pieces that are left, as a stack of convex polygons: the coordinates of their corners. */
  private corners = new Float64Array(1024);
  /** Where in `corners` each piece starts. */
  private readonly starts = new IntList();
  /** Where the top piece ends. */
  private end = 0;
  private readonly middle = new Float64Array(3);
  private readonly inward = new Float64Array(6);
  /** The plane of the next cut: a point and a unit normal. */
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
    let t = seed;
    for (let pieces = 0; starts.length > 0; pieces++) {
      // Pair the top piece with the input triangle that is nearest to its middle.
      const start = starts.data[starts.length - 1];
      this.findMiddle(start);
      t = nearestTriangleWithin(layer.bvh, middle, 0, layer.reach, t);
      if (t < 0 || pieces > maxPieces || !isNear(layer, t, middle, 0)) return false;

      // The piece is done if all its corners are near that triangle. Otherwise it is cut in two.
      const far = this.findFarCorner(t, start);
      if (far < 0) {
        starts.length--;
        this.end = start;
      } else {
        if (!this.choosePlane(t, start, far)) return false;
        this.cut(start);
      }
      this.examined++;
    }
    return true;
  }

  /** Sets `middle` to the mean of the top piece's corners. */
  private findMiddle(start: number): void {
    const { corners, end, middle } = this;
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let at = start + k; at < end; at += 3) sum += corners[at] - corners[start + k];
      middle[k] = corners[start + k] + (3 * sum) / (end - start);
    }
  }

  /** Where the first corner of the top piece is that is not near the input triangle `t`, or -1. */
  private findFarCorner(t: number, start: number): number {
    for (let at = start; at < this.end; at += 3) {
      if (!isNear(this.layer, t, this.corners, at)) return at;
    }
    return -1;
  }

  /** Sets the plane to cut the top piece by. False if its far corner is outside the layer, or it is too small to cut. */
  private choosePlane(t: number, start: number, far: number): boolean {
    const { layer, corners } = this;
    if (this.findSidePlane(t, start)) return true;
    const other = nearestTriangleWithin(layer.bvh, corners, far, layer.reach, t);
    if (other < 0 || !isNear(layer, other, corners, far)) return false;
    return this.findHalvingPlane(start, SLACK * layer.tolerances[t]);
  }

  /** How far the corner at `corners[at]` is above the plane. */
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
    const margin = LEAST_CUT * layer.tolerances[t];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (!inwardOfSide(layer.corners, side, inward, 0)) return false;
      // The plane halves the angle to the neighbour. Without one, it stands upright on the side.
      const link = layer.across[side];
      const hasNeighbour = link >= 0 && inwardOfSide(layer.corners, link >> 1, inward, 3);
      if (!hasNeighbour) inward.fill(0, 3);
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
    // The parts are written past the end, and then moved down over the piece.
    const between = this.clip(start, -1, end);
    const last = this.clip(start, 1, between);
    this.corners.copyWithin(start, end, last);
    this.starts.push(start + between - end);
    this.end = start + last - end;
  }

  /** Writes at `corners[target]` the part of the top piece above the plane, or below it if `sense` is -1. Returns where that ends. */
  private clip(start: number, sense: number, target: number): number {
    const { corners, end } = this;
    let out = target;
    let previous = end - 3;
    let before = sense * this.heightOf(previous);
    for (let at = start; at < end; at += 3) {
      const height = sense * this.heightOf(at);
      if (before * height < 0) {
        const share = before / (before - height);
        for (let k = 0; k < 3; k++) {
          corners[out++] =
            corners[previous + k] + share * (corners[at + k] - corners[previous + k]);
        }
      }
      if (height >= 0) {
        for (let k = 0; k < 3; k++) corners[out++] = corners[at + k];
      }
      previous = at;
      before = height;
    }
    return out;
  }
}
