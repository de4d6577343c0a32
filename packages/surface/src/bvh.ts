import { standardMesh, type SurfaceLike } from '@tetkit/core';
import { pickRows, requireWellFormed, sequence } from '@tetkit/core/internal';

/** A bounding volume hierarchy over a soup's triangles. It is plain data, and node 0 is the root. */
export interface Bvh {
  /** The box of each node: x0, y0, z0, x1, y1, z1. */
  boxes: Float64Array;
  /** For each node, its first child, which the second follows; 0 for a leaf. */
  children: Int32Array;
  /** For each node, the start and end of its triangles in `order`. */
  ranges: Int32Array;
  /** The triangles of the surface, in the order of the leaves. An index into it is called a place. */
  order: Int32Array;
  /** Nine coordinates for each entry of `order`. */
  corners: Float64Array;
}

/** The most triangles in a leaf. Smaller leaves test fewer triangles and more boxes; this is the usual choice. */
const LEAF_SIZE = 4;
/** How many slices a node is sorted into to choose its split. More give a slightly better tree, more slowly. */
const BINS = 16;
/** Below this depth nodes are halved by count, which bounds the depth on any input. */
const SAH_DEPTH = 48;

function clearBox(boxes: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[at + axis] = Infinity;
    boxes[at + 3 + axis] = -Infinity;
  }
}

/** Grows the box at `boxes[at]` to hold the one at `from[source]`. */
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

/** Splits ranges of `order` by the binned surface area heuristic: a part costs its box's area times its triangles. */
class Splitter {
  private readonly binBoxes = new Float64Array(6 * BINS);
  private readonly binCounts = new Int32Array(BINS);
  /** For each bin, the cost of the part that it begins. */
  private readonly costs = new Float64Array(BINS);
  private readonly sweep = new Float64Array(6);
  private readonly triangleBoxes: Float64Array;
  private readonly order: Int32Array;
  /** For each triangle of the range that is being split, its bin. */
  private readonly binOf: Uint8Array;

  constructor(triangleBoxes: Float64Array, order: Int32Array) {
    this.triangleBoxes = triangleBoxes;
    this.order = order;
    this.binOf = new Uint8Array(order.length);
  }

  /** Reorders the range and returns where its second part starts. */
  split(start: number, end: number): number {
    const bins = Math.min(BINS, end - start);
    if (!this.fillBins(start, end, bins)) return (start + end) >> 1;
    return this.partition(start, end, this.cheapestSplit(bins));
  }

  /** The box of twice the triangles' centres. As a loop within `fillBins`, V8 would compile it too early and discard it at every call. */
  private boxOfCentres(start: number, end: number): Float64Array {
    const { triangleBoxes, order, sweep } = this;
    clearBox(sweep, 0);
    for (let i = start; i < end; i++) {
      for (let axis = 0; axis < 3; axis++) {
        const at = 6 * order[i] + axis;
        const twiceCentre = triangleBoxes[at] + triangleBoxes[at + 3];
        if (twiceCentre < sweep[axis]) sweep[axis] = twiceCentre;
        if (twiceCentre > sweep[axis + 3]) sweep[axis + 3] = twiceCentre;
      }
    }
    return sweep;
  }

  /** Sorts the triangles into bins along the axis on which their centres spread most. False if they do not spread. */
  private fillBins(start: number, end: number, bins: number): boolean {
    const { triangleBoxes, order, binBoxes, binCounts, binOf } = this;
    const centres = this.boxOfCentres(start, end);
    let widest = 0;
    let extent = 0;
    for (let axis = 0; axis < 3; axis++) {
      const spread = centres[axis + 3] - centres[axis];
      if (!(spread > extent)) continue;
      widest = axis;
      extent = spread;
    }
    const scale = (bins - 0.5) / extent;
    if (!Number.isFinite(scale) || scale === 0) return false;

    binCounts.fill(0);
    for (let bin = 0; bin < bins; bin++) clearBox(binBoxes, 6 * bin);
    for (let i = start; i < end; i++) {
      const t = order[i];
      const twiceCentre = triangleBoxes[6 * t + widest] + triangleBoxes[6 * t + 3 + widest];
      const bin = ((twiceCentre - centres[widest]) * scale) | 0;
      binOf[t] = bin;
      binCounts[bin]++;
      addBox(binBoxes, 6 * bin, triangleBoxes, 6 * t);
    }
    return true;
  }

  /** The first bin of the second part, for the split whose two parts cost least. */
  private cheapestSplit(bins: number): number {
    const { binBoxes, binCounts, costs, sweep } = this;
    clearBox(sweep, 0);
    let after = 0;
    for (let bin = bins - 1; bin > 0; bin--) {
      addBox(sweep, 0, binBoxes, 6 * bin);
      after += binCounts[bin];
      costs[bin] = after * halfArea(sweep);
    }
    clearBox(sweep, 0);
    let before = 0;
    let best = bins >> 1;
    let lowest = Infinity;
    for (let bin = 1; bin < bins; bin++) {
      addBox(sweep, 0, binBoxes, 6 * (bin - 1));
      before += binCounts[bin - 1];
      const cost = costs[bin] + before * halfArea(sweep);
      if (!(cost < lowest)) continue;
      lowest = cost;
      best = bin;
    }
    return best;
  }

  /** Moves the triangles of the bins before `firstBin` to the front, and returns where they end. */
  private partition(start: number, end: number, firstBin: number): number {
    const { order, binOf } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const t = order[i];
      if (binOf[t] >= firstBin) continue;
      order[i] = order[middle];
      order[middle++] = t;
    }
    return middle;
  }
}

function boxesOfTriangles(corners: Float64Array): Float64Array {
  const count = corners.length / 9;
  const boxes = new Float64Array(6 * count);
  for (let t = 0; t < count; t++) {
    for (let axis = 0; axis < 3; axis++) {
      const at = 9 * t + axis;
      boxes[6 * t + axis] = Math.min(corners[at], corners[at + 3], corners[at + 6]);
      boxes[6 * t + 3 + axis] = Math.max(corners[at], corners[at + 3], corners[at + 6]);
    }
  }
  return boxes;
}

type Nodes = Pick<Bvh, 'children' | 'ranges' | 'order'>;

/** Splits nodes, level by level, until all are small enough to be leaves. */
function splitNodes(triangleBoxes: Float64Array): Nodes {
  const count = triangleBoxes.length / 6;
  const order = sequence(count);
  const splitter = new Splitter(triangleBoxes, order);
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
    depths[nodes] = depths[node] + 1;
    ranges[2 * nodes] = start;
    ranges[2 * nodes + 1] = middle;
    depths[nodes + 1] = depths[node] + 1;
    ranges[2 * nodes + 2] = middle;
    ranges[2 * nodes + 3] = end;
    nodes += 2;
  }
  return { children: children.slice(0, nodes), ranges: ranges.slice(0, 2 * nodes), order };
}

/** Children come after their parents, so one pass from the end finds all boxes. */
function boxesOfNodes(
  { children, ranges, order }: Nodes,
  triangleBoxes: Float64Array,
): Float64Array {
  const boxes = new Float64Array(6 * children.length);
  for (let node = children.length - 1; node >= 0; node--) {
    clearBox(boxes, 6 * node);
    if (children[node] > 0) {
      addBox(boxes, 6 * node, boxes, 6 * children[node]);
      addBox(boxes, 6 * node, boxes, 6 * children[node] + 6);
    } else {
      for (let i = ranges[2 * node]; i < ranges[2 * node + 1]; i++) {
        addBox(boxes, 6 * node, triangleBoxes, 6 * order[i]);
      }
    }
  }
  return boxes;
}

/**
 * Builds the hierarchy that distance, intersection and winding number queries use.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { buildBvh, closestPoint, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const bvh = buildBvh(cube); // Once, for any number of queries.
 * console.log(closestPoint(bvh, 0.5, 0.5, 4).distance); // 3
 * ```
 */
export function buildBvh(given: SurfaceLike): Bvh {
  const surface = standardMesh(given);
  const corners = pickRows(requireWellFormed(surface).points, 3, surface.triangles);
  const triangleBoxes = boxesOfTriangles(corners);
  const nodes = splitNodes(triangleBoxes);
  const { children, ranges, order } = nodes;
  const boxes = boxesOfNodes(nodes, triangleBoxes);
  return { boxes, children, ranges, order, corners: pickRows(corners, 9, order) };
}

function distanceToInterval(x: number, low: number, high: number): number {
  if (x < low) return low - x;
  return x > high ? x - high : 0;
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
  const dx = distanceToInterval(x, boxes[at], boxes[at + 3]);
  const dy = distanceToInterval(y, boxes[at + 1], boxes[at + 4]);
  const dz = distanceToInterval(z, boxes[at + 2], boxes[at + 5]);
  return dx * dx + dy * dy + dz * dz;
}
