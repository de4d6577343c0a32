import { sequence } from '@tetkit/core/internal';
import { sortAlongCurve } from '../insertion-order.js';

/** So few points are searched one by one, which costs less than more boxes would. */
const LEAF_POINTS = 8;

/** Boxes round halves of halves of some points along a Hilbert curve. Node n has the children 2n and 2n + 1. */
export class PointTree {
  private readonly points: Float64Array;
  private readonly members: Int32Array;
  private readonly boxes: Float64Array;

  constructor(points: Float64Array) {
    this.points = points;
    this.members = sequence(points.length / 3);
    sortAlongCurve(points, this.members);
    this.boxes = new Float64Array(6 * (2 + Math.ceil((4 * this.members.length) / LEAF_POINTS)));
    this.enclose(1, 0, this.members.length);
  }

  private enclose(node: number, from: number, to: number): void {
    const { boxes, points, members } = this;
    boxes.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
    for (let n = from; n < to; n++) {
      for (let k = 0; k < 3; k++) {
        boxes[6 * node + k] = Math.min(boxes[6 * node + k], points[3 * members[n] + k]);
        boxes[6 * node + 3 + k] = Math.max(boxes[6 * node + 3 + k], points[3 * members[n] + k]);
      }
    }
    if (to - from <= LEAF_POINTS) return;
    this.enclose(2 * node, from, (from + to) >> 1);
    this.enclose(2 * node + 1, (from + to) >> 1, to);
  }

  /** Some point within `half` of a place along every axis, or -1. */
  anyInCube(
    place: Float64Array,
    half: number,
    node = 1,
    from = 0,
    to = this.members.length,
  ): number {
    const { boxes, points, members } = this;
    for (let k = 0; k < 3; k++) {
      if (boxes[6 * node + k] - place[k] > half || place[k] - boxes[6 * node + 3 + k] > half) {
        return -1;
      }
    }
    if (to - from > LEAF_POINTS) {
      const found = this.anyInCube(place, half, 2 * node, from, (from + to) >> 1);
      return found >= 0 ? found : this.anyInCube(place, half, 2 * node + 1, (from + to) >> 1, to);
    }
    for (let n = from; n < to; n++) {
      const at = 3 * members[n];
      const distance = Math.max(
        Math.abs(points[at] - place[0]),
        Math.abs(points[at + 1] - place[1]),
        Math.abs(points[at + 2] - place[2]),
      );
      if (distance <= half) return members[n];
    }
    return -1;
  }
}
