import { orient } from '@tetkit/core';
import type { Bvh } from './bvh.js';
import { Traversal } from './traversal.js';

/** The answer of {@link intersectSegment}. Only the first `count` entries of each list are meant. */
export interface SegmentHits {
  /** The number of triangles met. */
  count: number;
  /** Where each is met, from 0 at the start to 1 at the end, in rising order. */
  fractions: number[];
  /** The triangles. */
  triangles: number[];
}

const walk = /* @__PURE__ */ new Traversal();
/** The ends of the segment, then the corners of one triangle. */
const five = /* @__PURE__ */ new Float64Array(15);
/** Widens the slab test by more than its rounding error. */
const SLACK = 1 + 1e-14;

/** The fraction at which the segment meets the triangle, or -1. */
function meetsTriangle(corners: Float64Array, at: number): number {
  for (let axis = 0; axis < 3; axis++) {
    const p = five[axis];
    const q = five[3 + axis];
    const low = p < q ? p : q;
    const high = p < q ? q : p;
    const a = corners[at + axis];
    const b = corners[at + 3 + axis];
    const c = corners[at + 6 + axis];
    if ((a < low && b < low && c < low) || (a > high && b > high && c > high)) return -1;
  }
  for (let k = 0; k < 9; k++) five[6 + k] = corners[at + k];
  const start = orient(five, 2, 3, 4, 0);
  const end = orient(five, 2, 3, 4, 1);
  if (Math.sign(start) === Math.sign(end)) return -1;
  const side = start > end ? 1 : -1;
  if (
    side * orient(five, 0, 1, 2, 3) > 0 ||
    side * orient(five, 0, 1, 3, 4) > 0 ||
    side * orient(five, 0, 1, 4, 2) > 0
  ) {
    return -1;
  }
  return Math.abs(start / (start - end));
}

/**
 * Every triangle that the segment from `a` to `b` meets. The decision is exact, so no segment slips
 * between two triangles; one through their common edge meets both. A triangle in whose plane the
 * segment lies is not met. Pass an earlier answer as `out` to allocate nothing.
 */
export function intersectSegment(
  bvh: Bvh,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  out: SegmentHits = { count: 0, fractions: [], triangles: [] },
): SegmentHits {
  const { boxes, children, ranges, corners, order } = bvh;
  const { fractions, triangles } = out;
  const x = (five[0] = a[0]);
  const y = (five[1] = a[1]);
  const z = (five[2] = a[2]);
  const scaleX = 1 / ((five[3] = b[0]) - x);
  const scaleY = 1 / ((five[4] = b[1]) - y);
  const scaleZ = 1 / ((five[5] = b[2]) - z);
  // Where in a box the side is through which the segment enters each slab.
  const nearX = scaleX < 0 ? 3 : 0;
  const nearY = scaleY < 0 ? 4 : 1;
  const nearZ = scaleZ < 0 ? 5 : 2;
  out.count = 0;
  for (let node = walk.start(); node >= 0; node = walk.next()) {
    const at = 6 * node;
    // A segment that lies in a side of the box gives NaN, which rightly narrows nothing.
    let enter = 0;
    let leave = 1;
    let t;
    if ((t = (boxes[at + nearX] - x) * scaleX) > enter) enter = t;
    if ((t = (boxes[at + nearY] - y) * scaleY) > enter) enter = t;
    if ((t = (boxes[at + nearZ] - z) * scaleZ) > enter) enter = t;
    if ((t = (boxes[at + 3 - nearX] - x) * scaleX) < leave) leave = t;
    if ((t = (boxes[at + 5 - nearY] - y) * scaleY) < leave) leave = t;
    if ((t = (boxes[at + 7 - nearZ] - z) * scaleZ) < leave) leave = t;
    if (enter > leave * SLACK) continue;
    if (children[node] > 0) {
      walk.descend(children[node]);
      continue;
    }
    for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
      const fraction = meetsTriangle(corners, 9 * i);
      if (fraction < 0) continue;
      let slot = out.count++;
      for (; slot > 0 && fractions[slot - 1] > fraction; slot--) {
        fractions[slot] = fractions[slot - 1];
        triangles[slot] = triangles[slot - 1];
      }
      fractions[slot] = fraction;
      triangles[slot] = order[i];
    }
  }
  return out;
}
