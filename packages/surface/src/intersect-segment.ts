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
const scratch = /* @__PURE__ */ new Float64Array(15);
/** Widens the slab test by more than its rounding error. */
const SLACK = 1 + 1e-14;

/**
 * The fraction at which a segment meets the triangle at `corners[at]`, or -1. `five` holds the ends of the segment
 * as points 0 and 1, and has room for the triangle as points 2, 3 and 4.
 */
function meetsTriangle(five: Float64Array, corners: Float64Array, at: number): number {
  // Their boxes must meet.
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
  // The ends must be on two sides of the plane.
  const start = orient(five, 2, 3, 4, 0);
  const end = orient(five, 2, 3, 4, 1);
  if (Math.sign(start) === Math.sign(end)) return -1;
  // The line must pass each edge on the inner side.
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

// Unlike Math.max and Math.min, these ignore a NaN, which a segment that lies in a side of a box gives.
const later = (known: number, fraction: number): number => (fraction > known ? fraction : known);
const earlier = (known: number, fraction: number): number => (fraction < known ? fraction : known);

/** Inserts a hit, keeping the fractions in rising order. */
function insertHit(hits: SegmentHits, fraction: number, triangle: number): void {
  const { fractions, triangles } = hits;
  let slot = hits.count++;
  while (slot > 0 && fractions[slot - 1] > fraction) {
    fractions[slot] = fractions[slot - 1];
    triangles[slot] = triangles[slot - 1];
    slot--;
  }
  fractions[slot] = fraction;
  triangles[slot] = triangle;
}

/**
 * Every triangle that the segment from `a` to `b` meets. The decision is exact, so no segment slips
 * between two triangles; one through their common edge meets both. A triangle in whose plane the
 * segment lies is not met. Pass an earlier answer as `out` to allocate nothing.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildBvh, intersectSegment, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const { count, fractions } = intersectSegment(buildBvh(cube), [0.3, 0.4, -1], [0.3, 0.4, 3]);
 * console.log(fractions.slice(0, count).sort()); // [ 0.25, 0.5 ]
 * ```
 */
export function intersectSegment(
  bvh: Bvh,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  out: SegmentHits = { count: 0, fractions: [], triangles: [] },
): SegmentHits {
  const { boxes, children, ranges, corners, order } = bvh;
  for (let k = 0; k < 3; k++) {
    scratch[k] = a[k];
    scratch[3 + k] = b[k];
  }
  const x = scratch[0];
  const y = scratch[1];
  const z = scratch[2];
  const scaleX = 1 / (scratch[3] - x);
  const scaleY = 1 / (scratch[4] - y);
  const scaleZ = 1 / (scratch[5] - z);
  // Where in a box the side is through which the segment enters each slab.
  const nearX = scaleX < 0 ? 3 : 0;
  const nearY = scaleY < 0 ? 4 : 1;
  const nearZ = scaleZ < 0 ? 5 : 2;
  out.count = 0;
  for (let node = walk.start(); node >= 0; node = walk.next()) {
    const at = 6 * node;
    // The slab test: the part of the segment that is between all three pairs of sides.
    let enter = later(0, (boxes[at + nearX] - x) * scaleX);
    enter = later(enter, (boxes[at + nearY] - y) * scaleY);
    enter = later(enter, (boxes[at + nearZ] - z) * scaleZ);
    let leave = earlier(1, (boxes[at + 3 - nearX] - x) * scaleX);
    leave = earlier(leave, (boxes[at + 5 - nearY] - y) * scaleY);
    leave = earlier(leave, (boxes[at + 7 - nearZ] - z) * scaleZ);
    if (enter > leave * SLACK) continue;
    if (children[node] > 0) {
      walk.descend(children[node]);
      continue;
    }
    for (let place = ranges[2 * node]; place < ranges[2 * node + 1]; place++) {
      const fraction = meetsTriangle(scratch, corners, 9 * place);
      if (fraction < 0) continue;
      insertHit(out, fraction, order[place]);
    }
  }
  return out;
}
