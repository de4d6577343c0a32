import type { Surface } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import type { Bvh } from '@tetkit/surface';

/** The most triangles in a leaf. Few queries follow, so a tree that is cheap to build beats one that is cheap to search. */
const LEAF_SIZE = 12;
/** The bits of a cell's number on each axis. Three times as many must fit in a positive 32-bit integer. */
const BITS = 10;

/** Puts two zeros before each of the ten bits of a number. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** For each triangle, where its first corner is on the Z-order curve. */
function mortonCodes({ points, triangles }: Surface): Int32Array {
  const codes = new Int32Array(triangles.length / 3);
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = 0; at < triangles.length; at += 3) {
      const x = points[3 * triangles[at] + axis];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    const scale = high > low ? ((1 << BITS) - 1) / (high - low) : 0;
    for (let t = 0; t < codes.length; t++) {
      codes[t] |= spreadBits(((points[3 * triangles[3 * t] + axis] - low) * scale) | 0) << axis;
    }
  }
  return codes;
}

/** The triangles in the order of their codes, by a radix sort. */
function sortByCode(codes: Int32Array): Int32Array {
  const mask = (1 << BITS) - 1;
  let order = sequence(codes.length);
  for (let shift = 0; shift < 3 * BITS; shift += BITS) {
    const starts = new Int32Array(mask + 2);
    for (let t = 0; t < codes.length; t++) starts[((codes[t] >> shift) & mask) + 1]++;
    for (let digit = 0; digit <= mask; digit++) starts[digit + 1] += starts[digit];
    const sorted = new Int32Array(codes.length);
    for (let n = 0; n < order.length; n++) {
      sorted[starts[(codes[order[n]] >> shift) & mask]++] = order[n];
    }
    order = sorted;
  }
  return order;
}

/** Where in a sorted range the highest bit changes in which its codes differ; the middle, if they are all alike. */
function splitOf(codes: Int32Array, order: Int32Array, start: number, end: number): number {
  const differing = codes[order[start]] ^ codes[order[end - 1]];
  if (differing === 0) return (start + end) >> 1;
  const bit = 1 << (31 - Math.clz32(differing));
  let low = start;
  let high = end - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (codes[order[middle]] & bit) high = middle;
    else low = middle;
  }
  return high;
}

function cornersInOrder({ points, triangles }: Surface, order: Int32Array): Float64Array {
  const corners = new Float64Array(9 * order.length);
  for (let place = 0; place < order.length; place++) {
    for (let k = 0; k < 3; k++) {
      const from = 3 * triangles[3 * order[place] + k];
      const to = 9 * place + 3 * k;
      corners[to] = points[from];
      corners[to + 1] = points[from + 1];
      corners[to + 2] = points[from + 2];
    }
  }
  return corners;
}

/** Writes the box of the points from `from[start]` up to `from[end]` as that of a node. */
function fitBox(
  boxes: Float64Array,
  node: number,
  from: Float64Array,
  start: number,
  end: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start + axis; at < end; at += 3) {
      if (from[at] < low) low = from[at];
      if (from[at] > high) high = from[at];
    }
    boxes[6 * node + axis] = low;
    boxes[6 * node + 3 + axis] = high;
  }
}

/** A hierarchy for a few queries on well-shaped triangles, split along the Z-order curve. It is much faster to build than that of `buildBvh`. */
export function quickBvh(surface: Surface): Bvh {
  const codes = mortonCodes(surface);
  const order = sortByCode(codes);
  const children: number[] = [];
  const ranges = [0, order.length];
  for (let node = 0; 2 * node < ranges.length; node++) {
    const start = ranges[2 * node];
    const end = ranges[2 * node + 1];
    const isLeaf = end - start <= LEAF_SIZE;
    children.push(isLeaf ? 0 : ranges.length / 2);
    if (isLeaf) continue;
    const middle = splitOf(codes, order, start, end);
    ranges.push(start, middle, middle, end);
  }

  // Children come after their parents, and the boxes of two children are four points in a row.
  const corners = cornersInOrder(surface, order);
  const boxes = new Float64Array(6 * children.length);
  for (let node = children.length - 1; node >= 0; node--) {
    const child = children[node];
    if (child > 0) fitBox(boxes, node, boxes, 6 * child, 6 * child + 12);
    else fitBox(boxes, node, corners, 9 * ranges[2 * node], 9 * ranges[2 * node + 1]);
  }
  const nodes = { children: Int32Array.from(children), ranges: Int32Array.from(ranges) };
  return { ...nodes, boxes, order, corners };
}
