import { boundingBox, boxDiagonal } from '@tetkit/core';
import { dot3, nextSide, normalize3, sequence } from '@tetkit/core/internal';
import {
  buildBvh,
  closestPoint,
  nearestTriangleWithin,
  segmentsOf,
  type Bvh,
} from '@tetkit/surface';
import { endsOf, findRegions, meanOfCorners, membersOf, type Layout } from './layout.js';
import { NAMING } from './schedule.js';

/** A strip reaches at most this many times `epsilon` from its border. That allows for the corners of a face. */
const STRIP_WIDTH = 2;

/** The part of a surface that is within `epsilon` of its creases. */
class Fringe {
  readonly layout: Layout;
  readonly epsilon: number;
  private readonly ends: Int32Array;
  private readonly creases: Bvh;
  private readonly point = new Float64Array(3);

  constructor(layout: Layout, epsilon: number) {
    this.layout = layout;
    this.epsilon = epsilon;
    const { beyond, points } = layout;
    this.ends = endsOf(
      layout,
      sequence(beyond.length).filter((side) => beyond[side] < 0),
    );
    this.creases = buildBvh(segmentsOf(points, this.ends));
  }

  private holdsMean(corner: number, count: number): boolean {
    const point = meanOfCorners(this.layout, corner, count, this.point);
    return this.ends.length > 0 && nearestTriangleWithin(this.creases, point, 0, this.epsilon) >= 0;
  }

  holdsSide(side: number): boolean {
    return this.holdsMean(side, 2) && this.holdsMean(side, 1) && this.holdsMean(nextSide(side), 1);
  }

  holdsTriangle(t: number): boolean {
    return this.holdsMean(3 * t, 3) && [0, 1, 2].every((k) => this.holdsSide(3 * t + k));
  }

  /** Whether a side runs along the nearest crease, with its triangle between the two. */
  isAlongCrease(side: number): boolean {
    if (!this.holdsSide(side)) return false;
    const { points, triangles } = this.layout;
    const direction = (from: number, to: number): Float64Array => {
      const vector = new Float64Array(3).map((_, k) => points[3 * to + k] - points[3 * from + k]);
      normalize3(vector);
      return vector;
    };
    const middle = meanOfCorners(this.layout, side, 2, this.point);
    const { triangle: crease, point } = closestPoint(this.creases, middle[0], middle[1], middle[2]);
    const own = direction(triangles[side], triangles[nextSide(side)]);
    const along = direction(this.ends[2 * crease], this.ends[2 * crease + 1]);
    if (Math.abs(dot3(own, 0, along, 0)) < NAMING.parallelCosine) return false;
    const toApex = direction(triangles[side], triangles[nextSide(nextSide(side))]);
    const inward = toApex.map((x, k) => x - dot3(toApex, 0, own, 0) * own[k]);
    const toCrease = point.map((x, k) => x - middle[k]);
    return dot3(inward, 0, toCrease, 0) > 0;
  }
}

/** Whether a side is smooth, and has the selection on just one side of it. */
function isBorder({ beyond }: Layout, isSelected: Uint8Array, side: number): boolean {
  return beyond[side] >= 0 && isSelected[beyond[side]] !== isSelected[Math.floor(side / 3)];
}

/** Whether some points are all within a distance of some sides. The narrow edge of a plate is all fringe, but a border across it cuts off no strip. */
function areBeside(
  layout: Layout,
  vertices: Int32Array,
  sides: number[],
  distance: number,
): boolean {
  const tree = buildBvh(segmentsOf(layout.points, endsOf(layout, sides)));
  return vertices.every((v) => nearestTriangleWithin(tree, layout.points, 3 * v, distance) >= 0);
}

/** Turns over the pieces of faces that are strips in the fringe, or specks. The smallest go first, so a narrow face ends up whole. */
function absorbPieces(fringe: Fringe, isSelected: Uint8Array): void {
  const { layout, epsilon } = fringe;
  const regions = findRegions(layout, isSelected);
  const pieces = Array.from({ length: regions.count }, (_, region) => {
    const members = membersOf(regions, region);
    return { members, area: members.reduce((sum, t) => sum + layout.areas[t], 0) };
  });
  for (const { members, area } of pieces.sort((a, b) => a.area - b.area)) {
    if (area > epsilon * epsilon && !members.every((t) => fringe.holdsTriangle(t))) continue;
    const sides = [...members].flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]);
    const borders = sides.filter((side) => isBorder(layout, isSelected, side));
    if (borders.length === 0) continue;
    const corners = Int32Array.from(sides, (side) => layout.triangles[side]);
    const isSpeck = boxDiagonal(boundingBox(layout.points, corners)) < epsilon;
    const isStrip = (): boolean =>
      members.every((t) => fringe.holdsTriangle(t)) &&
      areBeside(layout, corners, borders, STRIP_WIDTH * epsilon);
    if (isSpeck || isStrip()) for (const t of members) isSelected[t] ^= 1;
  }
}

/** Turns over the strips between a crease and a border that runs along it, where they hang on a piece that is wider elsewhere. */
function trimStrips(fringe: Fringe, isSelected: Uint8Array, borders: Int32Array): void {
  const { layout, epsilon } = fringe;
  const along = borders.filter(
    (side) => isBorder(layout, isSelected, side) && fringe.isAlongCrease(side),
  );
  if (along.length === 0) return;
  const tree = buildBvh(segmentsOf(layout.points, endsOf(layout, along)));
  const centroid = new Float64Array(3);
  const isInStrip = (t: number): boolean =>
    nearestTriangleWithin(tree, meanOfCorners(layout, 3 * t, 3, centroid), 0, epsilon) >= 0 &&
    fringe.holdsTriangle(t);
  const isTurned = new Uint8Array(isSelected.length);
  for (const side of along) {
    if (!isBorder(layout, isSelected, side)) continue;
    const queue = [Math.floor(side / 3)];
    const wrong = isSelected[queue[0]];
    for (const t of queue) {
      if (t < 0 || isSelected[t] !== wrong || isTurned[t] || !isInStrip(t)) continue;
      isSelected[t] ^= 1;
      isTurned[t] = 1;
      queue.push(...layout.beyond.subarray(3 * t, 3 * t + 3));
    }
  }
}

/**
 * Moves the border of a selection onto the creases that are within `epsilon` of it, by giving what lies between
 * them to the other side. The strip would be too narrow to mesh, and `x < 0.001` is meant as the end face alone.
 */
export function snapBorders(layout: Layout, isSelected: Uint8Array, epsilon: number): void {
  const borders = sequence(layout.beyond.length).filter((side) =>
    isBorder(layout, isSelected, side),
  );
  if (borders.length === 0) return;
  const fringe = new Fringe(layout, epsilon);
  absorbPieces(fringe, isSelected);
  trimStrips(fringe, isSelected, borders);
}
