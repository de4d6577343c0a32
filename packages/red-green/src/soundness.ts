import { orient } from '@tetkit/core';
import { crossOf, dot3, sin, squaredDistanceBetween } from '@tetkit/core/internal';
import type { ShapeMeasure } from '@tetkit/smoothing/internal';

/** The dihedral angles in degrees, and the ratio of the longest edge to the least altitude, that no tet may pass. */
export interface Limits {
  dihedral: readonly [number, number];
  aspectRatio: number;
}

/** Rates a tet by how far it is from the nearest of some limits: 1 at that limit. */
export class Soundness implements ShapeMeasure {
  private readonly acute: number;
  private readonly obtuse: number;
  private readonly aspectRatio: number;
  private readonly normals = new Float64Array(12);
  private readonly corners = new Int32Array(4);
  private readonly areas = new Float64Array(4);

  constructor({ dihedral, aspectRatio }: Limits) {
    [this.acute, this.obtuse] = dihedral.map((angle) => sin((angle * Math.PI) / 180));
    this.aspectRatio = aspectRatio;
  }

  of(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const { normals, corners, areas } = this;
    const determinant = orient(points, a, b, c, d);
    if (determinant <= 0) return determinant;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
    let least = Infinity;
    let longest = 0;
    let widest = 0;
    for (let k = 0; k < 4; k++) {
      widest = Math.max(
        widest,
        (areas[k] = crossOf(
          points,
          corners[k ^ 1],
          corners[k ^ 2],
          corners[k ^ 3],
          normals,
          3 * k,
        )),
      );
    }
    for (let i = 0; i < 3; i++) {
      for (let j = i + 1; j < 4; j++) {
        const other = i ^ j;
        const p = other === 1 ? i ^ 2 : i ^ 1;
        const length = Math.sqrt(squaredDistanceBetween(points, corners[p], corners[p ^ other]));
        longest = Math.max(longest, length);
        least = Math.min(
          least,
          (determinant * length) /
            (areas[i] *
              areas[j] *
              (dot3(normals, 3 * i, normals, 3 * j) > 0 ? this.obtuse : this.acute)),
        );
      }
    }
    return Math.min(least, (this.aspectRatio * determinant) / (widest * longest));
  }
}
