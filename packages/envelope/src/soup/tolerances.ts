import type { Surface } from '@tetkit/core';
import { nearestTriangleWithin, safeTolerances, type Bvh } from '@tetkit/surface';

/**
 * How far the mesh may be from each triangle of the job's soup. That is `epsilon`, but for solids so slender, thin or
 * small that it would cost them their volume. Any other point has the tolerance of the triangle nearest to it.
 */
export class Tolerances {
  /** The hierarchy of the soup. */
  readonly bvh: Bvh;
  /** The tolerance of each triangle of the soup. */
  readonly ofTriangle: Float64Array;
  readonly least: number;
  readonly most: number;
  private readonly centroid = new Float64Array(3);

  /** A triangle that lies against one with a lower tolerance gets that too, or its envelope would take in the other's. */
  constructor(soup: Surface, bvh: Bvh, wanted: Float64Array) {
    this.bvh = bvh;
    this.least = wanted.reduce((a, b) => Math.min(a, b), Infinity);
    this.most = wanted.reduce((a, b) => Math.max(a, b), 0);
    this.ofTriangle = wanted;
    if (this.least === this.most) return;
    const lower = (t: number, other: number): number =>
      wanted[t] === wanted[other] ? Infinity : Math.min(wanted[t], wanted[other]);
    const safe = safeTolerances(soup, bvh, this.most, lower, true);
    this.ofTriangle = safe.map((tolerance, t) => Math.min(tolerance, wanted[t]));
  }

  /** The tolerance at the point numbered `v`. */
  at(points: Float64Array, v: number): number {
    if (this.least === this.most) return this.most;
    return this.ofTriangle[
      this.bvh.order[nearestTriangleWithin(this.bvh, points, 3 * v, Infinity)]
    ];
  }

  /** A multiple of the tolerance at each of some points. */
  atPoints(points: Float64Array, multiple: number): Float64Array {
    return new Float64Array(points.length / 3).map((_, v) => multiple * this.at(points, v));
  }

  /** A multiple of the tolerance at the middle of each triangle, or segment, of something that lies along the soup. */
  along({ points, triangles }: Surface, multiple: number): Float64Array {
    const { centroid } = this;
    return new Float64Array(triangles.length / 3).map((_, t) => {
      centroid.fill(0);
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        for (let k = 0; k < 3; k++) centroid[k] += points[3 * triangles[corner] + k] / 3;
      }
      return multiple * this.at(centroid, 0);
    });
  }
}
