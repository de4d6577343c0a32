import { orient } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  dot3,
  EDGE_ENDS,
  EDGE_STARTS,
  sineOfDegrees,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import type { Metric } from '@tetkit/editing';

/** The dihedral angles in degrees, and the ratio of the longest edge to the least altitude, that no tet may pass. */
export interface Limits {
  dihedral: readonly [number, number];
  aspectRatio: number;
}

/** Rates a tet by how far it is from the nearest of some limits: 1 at that limit. */
export class Soundness implements Metric {
  private readonly acute: number;
  private readonly obtuse: number;
  private readonly aspectRatio: number;
  private readonly normals = new Float64Array(12);
  private readonly corners = new Int32Array(4);
  private readonly areas = new Float64Array(4);

  constructor({ dihedral, aspectRatio }: Limits) {
    this.acute = sineOfDegrees(dihedral[0]);
    this.obtuse = sineOfDegrees(dihedral[1]);
    this.aspectRatio = aspectRatio;
  }

  squaredLength(points: Float64Array, a: number, b: number): number {
    return squaredDistanceBetween(points, a, b);
  }

  rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const { normals, corners, areas } = this;
    const determinant = orient(points, a, b, c, d);
    if (determinant <= 0) return determinant;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;

    // The normal of the face opposite each corner, and twice its area.
    let widest = 0;
    for (let k = 0; k < 4; k++) {
      areas[k] = crossOf(points, corners[k ^ 1], corners[k ^ 2], corners[k ^ 3], normals, 3 * k);
      widest = Math.max(widest, areas[k]);
    }

    // The sine of the angle at each edge, over that of the limit on its side of 90°.
    let least = Infinity;
    let longest = 0;
    for (let e = 0; e < 6; e++) {
      const length = distanceBetween(points, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]);
      const i = EDGE_STARTS[5 - e];
      const j = EDGE_ENDS[5 - e];
      const limit = dot3(normals, 3 * i, normals, 3 * j) > 0 ? this.obtuse : this.acute;
      least = Math.min(least, (determinant * length) / (areas[i] * areas[j] * limit));
      longest = Math.max(longest, length);
    }
    return Math.min(least, (this.aspectRatio * determinant) / (widest * longest));
  }
}
