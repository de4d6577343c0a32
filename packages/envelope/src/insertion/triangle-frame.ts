import { crossOf, dot3, enlarged, normalize3 } from '@tetkit/core/internal';

/**
 * Where vertices are, seen from one triangle: how high above its plane, and how far inside each of its
 * sides. A vertex is measured once for each triangle, when it is first asked for.
 */
export class TriangleFrame {
  /** The height of each measured vertex. It is 0 within the snapping distance of the plane. */
  heights = new Float64Array(0);
  /** For each measured vertex, its distances from the three sides, which are positive inside. */
  distances = new Float64Array(0);
  private readonly snap: number;
  private readonly triangle = new Int32Array(3);
  private readonly normal = new Float64Array(3);
  /** For each side, the unit vector in the plane that points from it into the triangle. */
  private readonly inwards = new Float64Array(9);
  /** Counts the triangles, so that old measurements need not be cleared. */
  private turn = 0;
  private measuredInTurn = new Int32Array(0);
  private readonly offset = new Float64Array(3);

  constructor(snap: number) {
    this.snap = snap;
  }

  /** Turns to another triangle. Returns false if that is no wider than the snapping distance, and so has no frame. */
  moveTo(points: Float64Array, vertexCount: number, triangle: Int32Array): boolean {
    const { normal, inwards, offset } = this;
    const twiceArea = crossOf(points, triangle[0], triangle[1], triangle[2], normal);
    normalize3(normal);
    for (let side = 0; side < 3; side++) {
      // The cross product of the normal and the side.
      this.setOffset(points, triangle[side], triangle[(side + 1) % 3]);
      inwards[3 * side] = normal[1] * offset[2] - normal[2] * offset[1];
      inwards[3 * side + 1] = normal[2] * offset[0] - normal[0] * offset[2];
      inwards[3 * side + 2] = normal[0] * offset[1] - normal[1] * offset[0];
      const length = normalize3(inwards, 3 * side);
      const isWideEnough = twiceArea > this.snap * length;
      if (!isWideEnough) return false;
    }
    this.triangle.set(triangle);
    this.turn++;
    if (this.heights.length < vertexCount) {
      const capacity = 2 * vertexCount;
      this.heights = enlarged(this.heights, capacity);
      this.distances = enlarged(this.distances, 3 * capacity);
      this.measuredInTurn = enlarged(this.measuredInTurn, capacity);
    }
    return true;
  }

  /** Brings a vertex's entries in {@link heights} and {@link distances} up to date. */
  measure(points: Float64Array, v: number): void {
    if (this.measuredInTurn[v] === this.turn) return;
    this.measuredInTurn[v] = this.turn;
    const { triangle, offset } = this;
    this.setOffset(points, triangle[0], v);
    const height = dot3(offset, 0, this.normal, 0);
    this.heights[v] = Math.abs(height) <= this.snap ? 0 : height;
    for (let side = 0; side < 3; side++) {
      this.setOffset(points, triangle[side], v);
      this.distances[3 * v + side] = dot3(offset, 0, this.inwards, 3 * side);
    }
  }

  private setOffset(points: Float64Array, from: number, to: number): void {
    for (let k = 0; k < 3; k++) this.offset[k] = points[3 * to + k] - points[3 * from + k];
  }
}
