import type { IntList } from '@tetkit/core';
import { squaredDistanceToTriangle } from '@tetkit/core/internal';
import { squaredDistanceToNode, type Bvh } from './bvh.js';
import { Traversal } from './traversal.js';

const walk = /* @__PURE__ */ new Traversal();

/**
 * Lists in `out`, which is emptied first, the places in `bvh.order` of all triangles within `reach` of a point.
 * The point's x is `points[at]`.
 */
export function trianglesWithin(
  bvh: Bvh,
  points: Float64Array,
  at: number,
  reach: number,
  out: IntList,
): void {
  const { boxes, children, ranges, corners } = bvh;
  const limit = reach * reach;
  out.length = 0;
  for (let node = walk.start(); node >= 0; node = walk.next()) {
    if (squaredDistanceToNode(boxes, node, points[at], points[at + 1], points[at + 2]) > limit) {
      continue;
    }
    if (children[node] > 0) {
      walk.descend(children[node]);
      continue;
    }
    for (let place = ranges[2 * node]; place < ranges[2 * node + 1]; place++) {
      const first = 9 * place;
      if (squaredDistanceToTriangle(corners, first, first + 3, first + 6, points, at) <= limit) {
        out.push(place);
      }
    }
  }
}
