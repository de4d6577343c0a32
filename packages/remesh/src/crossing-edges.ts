import { IntList, orient, type Surface } from '@tetkit/core';
import { crossOf, distanceBetween } from '@tetkit/core/internal';
import type { Bvh } from '@tetkit/surface';

/** Whether the boxes of two nodes have no point in common. */
function areApart(boxes: Float64Array, first: number, second: number): boolean {
  const p = 6 * first;
  const q = 6 * second;
  return (
    boxes[p] > boxes[q + 3] ||
    boxes[q] > boxes[p + 3] ||
    boxes[p + 1] > boxes[q + 4] ||
    boxes[q + 1] > boxes[p + 4] ||
    boxes[p + 2] > boxes[q + 5] ||
    boxes[q + 2] > boxes[p + 5]
  );
}

/** The unit normal of each triangle; NaN for one with no area. */
function unitNormals({ points, triangles }: Surface): Float64Array {
  const normals = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const size = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normals, at);
    for (let k = at; k < at + 3; k++) normals[k] /= size;
  }
  return normals;
}

/** Walks a hierarchy against itself, which meets each pair of near triangles once, and with no search from the root. */
class CrossingSearch {
  /** The two ends of each edge that was found, once for each face that it passes through. */
  readonly ends = new IntList();
  private readonly points: Float64Array;
  private readonly triangles: Int32Array;
  private readonly normals: Float64Array;
  private readonly bvh: Bvh;
  private readonly leastShare: number;
  /** How far each corner of the triangle in hand is above the plane of the face. */
  private readonly heights = new Float64Array(3);

  constructor(surface: Surface, bvh: Bvh, leastShare: number) {
    this.points = surface.points;
    this.triangles = surface.triangles;
    this.normals = unitNormals(surface);
    this.bvh = bvh;
    this.leastShare = leastShare;
  }

  /** Tests the triangles under one node against those under another, or the same. */
  searchNodes(first: number, second: number): void {
    const { boxes, children } = this.bvh;
    if (areApart(boxes, first, second)) return;
    // Nodes are numbered level by level, so the lower one is mostly the larger.
    const opensFirst = children[first] > 0 && (first <= second || children[second] === 0);
    const child = children[opensFirst ? first : second];
    const other = opensFirst ? second : first;
    if (child === 0) {
      this.searchLeaves(first, second);
      return;
    }
    this.searchNodes(child, first === second ? child : other);
    this.searchNodes(child + 1, first === second ? child + 1 : other);
    if (first === second) this.searchNodes(child, child + 1);
  }

  private searchLeaves(first: number, second: number): void {
    const { ranges, order } = this.bvh;
    for (let i = ranges[2 * first]; i < ranges[2 * first + 1]; i++) {
      const start = first === second ? i + 1 : ranges[2 * second];
      for (let j = start; j < ranges[2 * second + 1]; j++) {
        this.testSides(order[i], order[j]);
        this.testSides(order[j], order[i]);
      }
    }
  }

  /** Tests the sides of triangle `t` against a face. */
  private testSides(t: number, face: number): void {
    const { points, triangles, normals, heights } = this;
    const origin = 3 * triangles[3 * face];
    for (let k = 0; k < 3; k++) {
      const at = 3 * triangles[3 * t + k];
      heights[k] =
        (points[at] - points[origin]) * normals[3 * face] +
        (points[at + 1] - points[origin + 1]) * normals[3 * face + 1] +
        (points[at + 2] - points[origin + 2]) * normals[3 * face + 2];
    }
    for (let from = 2, to = 0; to < 3; from = to++) {
      if (!(heights[from] * heights[to] < 0)) continue;
      const a = triangles[3 * t + from];
      const b = triangles[3 * t + to];
      if (a > b) continue;
      const depth = Math.min(Math.abs(heights[from]), Math.abs(heights[to]));
      if (!(depth > this.leastShare * distanceBetween(points, a, b))) continue;
      if (!this.isLineWithin(a, b, face, Math.sign(heights[from]))) continue;
      this.ends.push(a);
      this.ends.push(b);
    }
  }

  /** Whether a line passes each side of a face on the inside. `side` is 1 if its first point is above the face, and -1 if below. */
  private isLineWithin(a: number, b: number, face: number, side: number): boolean {
    const { points, triangles } = this;
    for (let from = 2, to = 0; to < 3; from = to++) {
      const turn = orient(points, a, b, triangles[3 * face + from], triangles[3 * face + to]);
      if (side * turn > 0) return false;
    }
    return true;
  }
}

/**
 * The edges of a closed surface that pass through one of its faces, as pairs of points.
 * @param leastShare - Each end must be more than this share of the edge's length from the face's plane.
 */
export function crossingEdges(surface: Surface, bvh: Bvh, leastShare: number): IntList {
  const search = new CrossingSearch(surface, bvh, leastShare);
  search.searchNodes(0, 0);
  return search.ends;
}
