import type { Surface } from '@tetkit/core';
import { pickRows, requireWellFormed, sequence } from '@tetkit/core/internal';

/** A bounding volume hierarchy over a soup's triangles. It is plain data, and node 0 is the root. */
export interface Bvh {
  /** The box of each node: x0, y0, z0, x1, y1, z1. */
  boxes: Float64Array;
  /** For each node, its first child, which the second follows; 0 for a leaf. */
  children: Int32Array;
  /** For each node, the start and end of its triangles in `order`. */
  ranges: Int32Array;
  /** The triangles of the surface, in the order of the leaves. */
  order: Int32Array;
  /** Nine coordinates for each entry of `order`. */
  corners: Float64Array;
}

const LEAF_SIZE = 4;
const BINS = 16;
/** Below this depth nodes are halved by count, which bounds the depth on any input. */
const SAH_DEPTH = 48;

function clearBox(boxes: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[at + axis] = Infinity;
    boxes[at + 3 + axis] = -Infinity;
  }
}

function addBox(boxes: Float64Array, at: number, from: Float64Array, source: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (from[source + axis] < boxes[at + axis]) boxes[at + axis] = from[source + axis];
    if (from[source + 3 + axis] > boxes[at + 3 + axis]) {
      boxes[at + 3 + axis] = from[source + 3 + axis];
    }
  }
}

function halfArea(box: Float64Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return x * y + y * z + z * x;
}

/** Splits ranges of `order` by the binned surface area heuristic. */
class Splitter {
  private readonly binBoxes = new Float64Array(6 * BINS);
  private readonly binCounts = new Int32Array(BINS);
  private readonly costs = new Float64Array(BINS);
  private readonly sweep = new Float64Array(6);
  private readonly leaves: Float64Array;
  private readonly order: Int32Array;

  constructor(leaves: Float64Array, order: Int32Array) {
    this.leaves = leaves;
    this.order = order;
  }

  /** Reorders the range and returns where its second part starts. */
  split(start: number, end: number): number {
    const { leaves, order, binBoxes, binCounts, costs, sweep } = this;
    let axis = 0;
    let low = 0;
    let extent = 0;
    for (let a = 0; a < 3; a++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = start; i < end; i++) {
        const middle = leaves[6 * order[i] + a] + leaves[6 * order[i] + 3 + a];
        if (middle < least) least = middle;
        if (middle > most) most = middle;
      }
      if (!(most - least > extent)) continue;
      axis = a;
      low = least;
      extent = most - least;
    }
    const bins = Math.min(BINS, end - start);
    const scale = (bins - 0.5) / extent;
    if (!Number.isFinite(scale) || scale === 0) return (start + end) >> 1;

    binCounts.fill(0);
    for (let bin = 0; bin < bins; bin++) clearBox(binBoxes, 6 * bin);
    for (let i = start; i < end; i++) {
      const at = 6 * order[i];
      const bin = ((leaves[at + axis] + leaves[at + 3 + axis] - low) * scale) | 0;
      binCounts[bin]++;
      addBox(binBoxes, 6 * bin, leaves, at);
    }
    clearBox(sweep, 0);
    for (let bin = bins - 1, count = 0; bin > 0; bin--) {
      addBox(sweep, 0, binBoxes, 6 * bin);
      costs[bin] = (count += binCounts[bin]) * halfArea(sweep);
    }
    clearBox(sweep, 0);
    let best = bins >> 1;
    for (let bin = 1, count = 0, lowest = Infinity; bin < bins; bin++) {
      addBox(sweep, 0, binBoxes, 6 * (bin - 1));
      const cost = costs[bin] + (count += binCounts[bin - 1]) * halfArea(sweep);
      if (!(cost < lowest)) continue;
      lowest = cost;
      best = bin;
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      const t = order[i];
      if ((leaves[6 * t + axis] + leaves[6 * t + 3 + axis] - low) * scale >= best) continue;
      order[i] = order[middle];
      order[middle++] = t;
    }
    return middle;
  }
}

/** Builds the hierarchy that distance, intersection and winding number queries use. */
export function buildBvh(surface: Surface): Bvh {
  const corners = pickRows(requireWellFormed(surface).points, 3, surface.triangles);
  const count = corners.length / 9;
  const leaves = new Float64Array(6 * count);
  for (let t = 0; t < count; t++) {
    for (let axis = 0, at = 9 * t; axis < 3; axis++, at++) {
      leaves[6 * t + axis] = Math.min(corners[at], corners[at + 3], corners[at + 6]);
      leaves[6 * t + 3 + axis] = Math.max(corners[at], corners[at + 3], corners[at + 6]);
    }
  }
  const order = sequence(count);
  const splitter = new Splitter(leaves, order);
  const children = new Int32Array(2 * count + 1);
  const depths = new Uint8Array(children.length);
  const ranges = new Int32Array(2 * children.length);
  ranges[1] = count;
  let nodes = 1;
  for (let node = 0; node < nodes; node++) {
    const start = ranges[2 * node];
    const end = ranges[2 * node + 1];
    if (end - start <= LEAF_SIZE) continue;
    const middle = depths[node] < SAH_DEPTH ? splitter.split(start, end) : (start + end) >> 1;
    children[node] = nodes;
    depths[nodes] = depths[nodes + 1] = depths[node] + 1;
    ranges[2 * nodes] = start;
    ranges[2 * nodes + 1] = ranges[2 * nodes + 2] = middle;
    ranges[2 * nodes + 3] = end;
    nodes += 2;
  }
  const boxes = new Float64Array(6 * nodes);
  for (let node = nodes - 1; node >= 0; node--) {
    clearBox(boxes, 6 * node);
    if (children[node] > 0) {
      addBox(boxes, 6 * node, boxes, 6 * children[node]);
      addBox(boxes, 6 * node, boxes, 6 * children[node] + 6);
    } else {
      for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
        addBox(boxes, 6 * node, leaves, 6 * order[i]);
      }
    }
  }
  return {
    boxes,
    children: children.slice(0, nodes),
    ranges: ranges.slice(0, 2 * nodes),
    order,
    corners: pickRows(corners, 9, order),
  };
}

/** The squared distance from a point to the box of a node. */
export function squaredDistanceToNode(
  boxes: Float64Array,
  node: number,
  x: number,
  y: number,
  z: number,
): number {
  const at = 6 * node;
  const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 3] ? x - boxes[at + 3] : 0;
  const dy = y < boxes[at + 1] ? boxes[at + 1] - y : y > boxes[at + 4] ? y - boxes[at + 4] : 0;
  const dz = z < boxes[at + 2] ? boxes[at + 2] - z : z > boxes[at + 5] ? z - boxes[at + 5] : 0;
  return dx * dx + dy * dy + dz * dz;
}
