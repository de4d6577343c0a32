import { orient } from '@tetkit/core';
import { IntList, squaredDistanceBetween, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { Splitter } from '@tetkit/remesh/internal';
import type { Workpiece } from '@tetkit/smoothing/internal';

/**
 * Makes a segment a chain of edges, by splitting the faces that it passes through. A triangle whose sides
 * are in the mesh needs no cut beyond them, and such cuts are what makes a BSP grow.
 */
export class EdgeTracer {
  private readonly work: Workpiece;
  private readonly splitter: Splitter;
  private readonly squaredSnap: number;
  private readonly star = new IntList();
  private readonly point = new Float64Array(3);
  private readonly offset = new Float64Array(3);

  constructor(work: Workpiece, snap: number) {
    this.work = work;
    this.splitter = new Splitter(work);
    this.squaredSnap = (snap * snap) / 4;
  }

  /** It gives up where rounding leaves no room, since cutting by planes does not depend on it. */
  trace(a: number, b: number): void {
    const { mesh } = this.work;
    for (let v = a, left = Infinity; v >= 0 && v !== b; v = this.advance(v, a, b)) {
      const now = squaredDistanceBetween(mesh.points, v, b);
      if (!(now < left)) return;
      left = now;
    }
  }

  /** The next vertex after `v` on the way from `a` to `b`, or -1. */
  private advance(v: number, a: number, b: number): number {
    const { mesh } = this.work;
    const { points, tets } = mesh;
    const { data, length } = mesh.star(v, this.star);
    for (let n = 0; n < length; n++) if (mesh.cornerOf(data[n] >> 2, b) >= 0) return b;
    const left = squaredDistanceBetween(points, v, b);
    for (let n = 0; n < length; n++) {
      for (let k = 1; k < 4; k++) {
        const p = tets[data[n] ^ k];
        if (
          p >= 0 &&
          squaredDistanceBetween(points, p, b) < left &&
          squaredDistanceToTriangle(points, 3 * a, 3 * b, 3 * b, points, 3 * p) <= this.squaredSnap
        ) {
          return p;
        }
      }
    }
    for (let n = 0; n < length; n++) {
      const p = mesh.faceVertex(data[n], 0);
      const q = mesh.faceVertex(data[n], 1);
      const r = mesh.faceVertex(data[n], 2);
      if ((p | q | r) < 0) continue;
      const onP = orient(points, v, q, r, b);
      const onQ = onP < 0 ? -1 : orient(points, v, r, p, b);
      const onR = onQ < 0 ? -1 : orient(points, v, p, q, b);
      if (onR < 0) continue;
      for (let k = 0; k < 3; k++) {
        this.point[k] =
          points[3 * p + k] +
          (onQ * (points[3 * q + k] - points[3 * p + k]) +
            onR * (points[3 * r + k] - points[3 * p + k])) /
            (onP + onQ + onR);
      }
      return this.split(data[n]);
    }
    return -1;
  }

  /** Splits a face at the point, or one of its edges if that is within the snapping distance. */
  private split(face: number): number {
    const { point, offset, splitter } = this;
    const { mesh } = this.work;
    for (let side = 0; side < 3; side++) {
      const p = mesh.faceVertex(face, side);
      const q = mesh.faceVertex(face, (side + 1) % 3);
      if (
        squaredDistanceToTriangle(mesh.points, 3 * p, 3 * q, 3 * q, point, 0, offset) >
        this.squaredSnap / 4
      ) {
        continue;
      }
      for (let k = 0; k < 3; k++) point[k] += offset[k];
      return splitter.splitEdge(face >> 2, p, q, point);
    }
    return splitter.splitFace(face, point);
  }
}
