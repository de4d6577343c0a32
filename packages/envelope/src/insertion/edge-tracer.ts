import { orient } from '@tetkit/core';
import { IntList, squaredDistanceBetween, squaredDistanceToTriangle } from '@tetkit/core/internal';
import { Splitter, type Editor } from '@tetkit/editing';

/**
 * Makes a segment a chain of edges, by splitting the faces that it passes through. A triangle whose sides
 * are in the mesh needs no cut beyond them, and such cuts are what makes a BSP grow.
 */
export class EdgeTracer {
  private readonly editor: Editor;
  private readonly splitter: Splitter;
  /** A vertex within half the snapping distance of the segment counts as on it. This is the square of that. */
  private readonly squaredReach: number;
  private readonly star = new IntList();
  private readonly point = new Float64Array(3);
  private readonly offset = new Float64Array(3);

  constructor(editor: Editor, snap: number) {
    this.editor = editor;
    this.splitter = new Splitter(editor);
    this.squaredReach = (snap * snap) / 4;
  }

  /** Walks from vertex `a` to `b`. It gives up where rounding leaves no room, since cutting by planes does not depend on it. */
  trace(a: number, b: number): void {
    const { mesh } = this.editor;
    let v = a;
    let leftBefore = Infinity;
    while (v >= 0 && v !== b) {
      const left = squaredDistanceBetween(mesh.points, v, b);
      const isNearer = left < leftBefore;
      if (!isNearer) return;
      leftBefore = left;
      v = this.advance(v, a, b);
    }
  }

  /** The next vertex after `v` on the way from `a` to `b`, which is added if need be; or -1. */
  advance(v: number, a: number, b: number): number {
    const { mesh } = this.editor;
    const star = mesh.star(v, this.star);
    for (let n = 0; n < star.length; n++) {
      if (mesh.cornerOf(star.data[n] >> 2, b) >= 0) return b;
    }
    const neighbour = this.findNeighbourOnSegment(star, v, a, b);
    if (neighbour >= 0) return neighbour;
    const face = this.findExit(star, v, b, this.point);
    return face >= 0 ? this.split(face, this.point) : -1;
  }

  /** A vertex in the star of `v` that is on the segment from `a` to `b`, and nearer to `b` than `v` is; or -1. */
  private findNeighbourOnSegment(star: IntList, v: number, a: number, b: number): number {
    const { points, tets } = this.editor.mesh;
    const left = squaredDistanceBetween(points, v, b);
    for (let n = 0; n < star.length; n++) {
      for (let k = 1; k < 4; k++) {
        const p = tets[star.data[n] ^ k];
        const isAhead = p >= 0 && squaredDistanceBetween(points, p, b) < left;
        if (!isAhead) continue;
        // A segment is a triangle with two corners in one place.
        const squaredGap = squaredDistanceToTriangle(points, 3 * a, 3 * b, 3 * b, points, 3 * p);
        if (squaredGap <= this.squaredReach) return p;
      }
    }
    return -1;
  }

  /** The half-face through which the ray from `v` to `b` leaves the star of `v`, or -1. The point where it does goes to `out`. */
  private findExit(star: IntList, v: number, b: number, out: Float64Array): number {
    const { mesh } = this.editor;
    const { points } = mesh;
    for (let n = 0; n < star.length; n++) {
      const face = star.data[n];
      const p = mesh.faceVertex(face, 0);
      const q = mesh.faceVertex(face, 1);
      const r = mesh.faceVertex(face, 2);
      if (p < 0 || q < 0 || r < 0) continue;
      // These volumes are in proportion to the barycentric coordinates of the point.
      const onP = orient(points, v, q, r, b);
      if (onP < 0) continue;
      const onQ = orient(points, v, r, p, b);
      if (onQ < 0) continue;
      const onR = orient(points, v, p, q, b);
      if (onR < 0) continue;
      for (let k = 0; k < 3; k++) {
        const toQ = points[3 * q + k] - points[3 * p + k];
        const toR = points[3 * r + k] - points[3 * p + k];
        out[k] = points[3 * p + k] + (onQ * toQ + onR * toR) / (onP + onQ + onR);
      }
      return face;
    }
    return -1;
  }

  /**
   * Splits a face at a point. If one of its edges is within half the reach, the point moves there, and the
   * edge is split instead. Returns the new vertex, or -1.
   */
  private split(face: number, point: Float64Array): number {
    const { offset, splitter } = this;
    const { mesh } = this.editor;
    for (let side = 0; side < 3; side++) {
      const p = mesh.faceVertex(face, side);
      const q = mesh.faceVertex(face, (side + 1) % 3);
      const squaredGap = squaredDistanceToTriangle(
        mesh.points,
        3 * p,
        3 * q,
        3 * q,
        point,
        0,
        offset,
      );
      if (squaredGap > this.squaredReach / 4) continue;
      for (let k = 0; k < 3; k++) point[k] += offset[k];
      return splitter.splitEdge(face >> 2, p, q, point);
    }
    return splitter.splitFace(face, point);
  }
}
