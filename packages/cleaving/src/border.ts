import type { IntList } from '@tetkit/core';
import { crossOf, toWorld } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';

/** A point is on a side if it is within this share of the box's width from it, which allows for rounding alone. */
const ON_SIDE = 1e-10;

/** The six sides of an image's box, at which a mesh is closed flat. Side `2k` is the low one across axis `k`, and `2k + 1` the high one. */
export class Border {
  /** The box's lowest corner, and the three next to it. */
  private readonly corners = new Float64Array(12).fill(-0.5);
  /** For each axis, the gradient of the coordinate that runs from 0 to 1 across the box. */
  private readonly gradients = new Float64Array(9);

  /** @param scale - What the coordinates that will be asked about were multiplied by. */
  constructor(indicators: Indicators, scale = 1) {
    const { corners, gradients } = this;
    for (let axis = 0; axis < 3; axis++) corners[3 + 4 * axis] += indicators.shape[axis];
    for (let at = 0; at < 12; at += 3) toWorld(indicators, corners, at, corners);
    for (let at = 0; at < 12; at++) corners[at] *= scale;
    for (let axis = 0; axis < 3; axis++) {
      crossOf(corners, 0, 1 + ((axis + 1) % 3), 1 + ((axis + 2) % 3), gradients, 3 * axis);
      const width = this.across(corners, 1 + axis, axis);
      for (let k = 3 * axis; k < 3 * axis + 3; k++) gradients[k] /= width;
    }
  }

  private across(points: Float64Array, p: number, axis: number): number {
    const { corners, gradients } = this;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += gradients[3 * axis + k] * (points[3 * p + k] - corners[k]);
    return sum;
  }

  /** The side that holds the triangle whose points start at `faces[at]`, or -1. */
  sideOf(points: Float64Array, faces: Int32Array, at: number): number {
    for (let side = 0; side < 6; side++) {
      let farthest = 0;
      for (let k = at; k < at + 3; k++) {
        farthest = Math.max(
          farthest,
          Math.abs(this.across(points, faces[k], side >> 1) - (side & 1)),
        );
      }
      if (farthest < ON_SIDE) return side;
    }
    return -1;
  }

  /** Whether each of a guard's faces is on the side that `sideOfTag` gives for it, unless that is negative. */
  holds(points: Float64Array, { data, length }: IntList, sideOfTag: readonly number[]): boolean {
    for (let at = 0; at < length; at += 4) {
      const side = sideOfTag[data[at + 3]];
      if (side >= 0 && this.sideOf(points, data, at) !== side) return false;
    }
    return true;
  }
}
