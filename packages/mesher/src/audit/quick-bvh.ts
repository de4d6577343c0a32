import type { Surface } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import type { Bvh } from '@tetkit/surface';

/** The most triangles in a leaf. Few queries follow, so a tree that is cheap to build beats one that is cheap to search. */
const LEAF_SIZE = 16;
/** A run of triangles ends at one that is more than this many sides of its first away from that. */
const RUN_REACH = 4;
/** The bits of a cell's number on each axis. Three times as many must fit in a positive 32-bit integer. */
const BITS = 10;

/** Puts two zeros before each of the ten bits of a number. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** The sum of the distances along the axes between two points. */
function stepsBetween(points: Float64Array, a: number, b: number): number {
  return (
    Math.abs(points[3 * a] - points[3 * b]) +
    Math.abs(points[3 * a + 1] - points[3 * b + 1]) +
    Math.abs(points[3 * a + 2] - points[3 * b + 2])
  );
}

/** Where each run of triangles that lie together starts, and then the number of triangles. */
function findRuns({ points, triangles }: Surface): Int32Array {
  const count = triangles.length / 3;
  const starts = new Int32Array(count + 1);
  let runs = 0;
  for (let t = 0; t < count;) {
    const first = triangles[3 * t];
    const reach = RUN_REACH * stepsBetween(points, first, triangles[3 * t + 1]);
    const end = Math.min(count, t + LEAF_SIZE);
    starts[runs++] = t++;
    while (t < end && stepsBetween(points, first, triangles[3 * t]) <= reach) t++;
  }
  starts[runs] = count;
  return starts.subarray(0, runs + 1);
}

/** For each run, where its first corner is on the Z-order curve. */
function mortonCodes({ points, triangles }: Surface, starts: Int32Array): Int32Array {
  const codes = new Int32Array(starts.length - 1);
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let run = 0; run < codes.length; run++) {
      const x = points[3 * triangles[3 * starts[run]] + axis];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    const scale = high > low ? ((1 << BITS) - 1) / (high - low) : 0;
    for (let run = 0; run < codes.length; run++) {
      const x = points[3 * triangles[3 * starts[run]] + axis];
      codes[run] |= spreadBits(((x - low) * scale) | 0) << axis;
    }
  }
  return codes;
}

/** The runs in the order of their codes, by a radix sort. */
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

/** Splits the sorted runs until each is a leaf. Children come after their parents. */
function splitRuns(codes: Int32Array, runs: Int32Array): Pick<Bvh, 'children' | 'ranges'> {
  const children = new Int32Array(Math.max(1, 2 * runs.length - 1));
  const ranges = new Int32Array(2 * children.length);
  ranges[1] = runs.length;
  for (let node = 0, count = 1; node < count; node++) {
    const start = ranges[2 * node];
    const end = ranges[2 * node + 1];
    if (end - start <= 1) continue;
    const middle = splitOf(codes, runs, start, end);
    children[node] = count;
    ranges[2 * count] = start;
    ranges[2 * count + 1] = middle;
    ranges[2 * count + 2] = middle;
    ranges[2 * count + 3] = end;
    count += 2;
  }
  return { children, ranges };
}

/** Copies the triangles of a leaf, which follow one another from `first`, and fits its box. It is written out, since it is most of the work. */
function fillLeaf({ points, triangles }: Surface, bvh: Bvh, node: number, first: number): void {
  const { ranges, order, corners, boxes } = bvh;
  const start = ranges[2 * node];
  const count = ranges[2 * node + 1] - start;
  let x0 = Infinity;
  let y0 = Infinity;
  let z0 = Infinity;
  let x1 = -Infinity;
  let y1 = -Infinity;
  let z1 = -Infinity;
  for (let n = 0; n < count; n++) order[start + n] = first + n;
  for (let n = 0; n < 3 * count; n++) {
    const from = 3 * triangles[3 * first + n];
    const to = 9 * start + 3 * n;
    const x = points[from];
    const y = points[from + 1];
    const z = points[from + 2];
    corners[to] = x;
    corners[to + 1] = y;
    corners[to + 2] = z;
    if (x < x0) x0 = x;
    if (y < y0) y0 = y;
    if (z < z0) z0 = z;
    if (x > x1) x1 = x;
    if (y > y1) y1 = y;
    if (z > z1) z1 = z;
  }
  boxes[6 * node] = x0;
  boxes[6 * node + 1] = y0;
  boxes[6 * node + 2] = z0;
  boxes[6 * node + 3] = x1;
  boxes[6 * node + 4] = y1;
  boxes[6 * node + 5] = z1;
}

function fitChildren(boxes: Float64Array, node: number, child: number): void {
  for (let low = 0; low < 3; low++) {
    const high = low + 3;
    boxes[6 * node + low] = Math.min(boxes[6 * child + low], boxes[6 * child + 6 + low]);
    boxes[6 * node + high] = Math.max(boxes[6 * child + high], boxes[6 * child + 6 + high]);
  }
}

/**
 * A hierarchy for a few queries on well-shaped triangles. Meshers give triangles in runs that lie together, so those are
 * the leaves, and only they are sorted along the Z-order curve. It is much faster to build than that of `buildBvh`.
 */
export function quickBvh(surface: Surface): Bvh {
  const starts = findRuns(surface);
  const codes = mortonCodes(surface, starts);
  const runs = sortByCode(codes);
  const { children, ranges } = splitRuns(codes, runs);
  // The place at which each of the sorted runs starts.
  const places = new Int32Array(runs.length + 1);
  for (let n = 0; n < runs.length; n++) {
    places[n + 1] = places[n] + starts[runs[n] + 1] - starts[runs[n]];
  }

  const order = new Int32Array(surface.triangles.length / 3);
  const corners = new Float64Array(9 * order.length);
  const bvh = { children, ranges, order, corners, boxes: new Float64Array(6 * children.length) };
  for (let node = children.length - 1; node >= 0; node--) {
    const run = runs[ranges[2 * node]];
    ranges[2 * node] = places[ranges[2 * node]];
    ranges[2 * node + 1] = places[ranges[2 * node + 1]];
    if (children[node] > 0) fitChildren(bvh.boxes, node, children[node]);
    else fillLeaf(surface, bvh, node, starts[run]);
  }
  return bvh;
}
