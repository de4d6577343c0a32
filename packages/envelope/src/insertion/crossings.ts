import type { Surface } from '@tetkit/core';
import { buildBvh, type Bvh } from '@tetkit/surface';

/** Whole winding numbers of closed surfaces, by counting where a ray crosses them. */
export class Crossings {
  /** After {@link count}: the winding number of each part. */
  readonly windings: Int32Array;
  private readonly bvh: Bvh;
  private readonly parts: Int32Array;
  private readonly stack = new Int32Array(128);

  constructor(soup: Surface, partOf: (triangle: number) => number, partCount: number) {
    this.bvh = buildBvh(soup);
    this.parts = this.bvh.order.map(partOf);
    this.windings = new Int32Array(partCount);
  }

  /** The two triangles at an edge compute the same product with opposite signs, and break a tie alike, so no ray slips between them. */
  count(x: number, y: number, z: number): Int32Array {
    const { boxes, children, ranges, corners: p } = this.bvh;
    const { stack, windings } = this;
    windings.fill(0);
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const at = 6 * node;
      if (
        x < boxes[at] ||
        x > boxes[at + 3] ||
        y < boxes[at + 1] ||
        y > boxes[at + 4] ||
        z > boxes[at + 5]
      ) {
        continue;
      }
      if (children[node] > 0) {
        stack[top++] = children[node];
        stack[top++] = children[node] + 1;
        continue;
      }
      for (let i = ranges[2 * node], t = 9 * i; i < ranges[2 * node + 1]; i++, t += 9) {
        const ax = p[t] - x;
        const ay = p[t + 1] - y;
        const bx = p[t + 3] - x;
        const by = p[t + 4] - y;
        const cx = p[t + 6] - x;
        const cy = p[t + 7] - y;
        const u = bx * cy - by * cx;
        const v = cx * ay - cy * ax;
        const w = ax * by - ay * bx;
        const side = Math.sign(u || by - cy || cx - bx);
        if (
          side !== Math.sign(v || cy - ay || ax - cx) ||
          side !== Math.sign(w || ay - by || bx - ax)
        ) {
          continue;
        }
        if (side * (u * (p[t + 2] - z) + v * (p[t + 5] - z) + w * (p[t + 8] - z)) > 0) {
          windings[this.parts[i]] += side;
        }
      }
    }
    return windings;
  }
}
