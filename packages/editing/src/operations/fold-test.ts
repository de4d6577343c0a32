import type { IntList } from '@tetkit/core';
import { crossOf, dot3 } from '@tetkit/core/internal';

/** A face may turn by about 70° in one edit. A larger turn risks a fold; a smaller one blocks collapses on coarse meshes. */
const LEAST_TURN_COSINE = 0.35;

/** Keeps boundary faces from folding over. Positive tets do not rule that out, since no tet outside stops them. */
export class FoldTest {
  private normals = new Float64Array(64);
  private readonly turned = new Float64Array(3);

  /** Notes which way some faces are turned before an edit. */
  remember(points: Float64Array, { data, length }: IntList): void {
    if (this.normals.length < length) this.normals = new Float64Array(2 * length);
    const { normals } = this;
    for (let at = 0; at < length; at += 4) {
      const size = crossOf(points, data[at], data[at + 1], data[at + 2], normals, at);
      for (let k = 0; k < 3; k++) normals[at + k] /= size;
    }
  }

  /** Whether a triangle has turned too far from the face that was at `at` in that list. One that was flat cannot have. */
  folds(points: Float64Array, a: number, b: number, c: number, at: number): boolean {
    const size = crossOf(points, a, b, c, this.turned);
    return dot3(this.turned, 0, this.normals, at) < LEAST_TURN_COSINE * size;
  }
}
