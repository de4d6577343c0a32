import { orient } from '@tetkit/core';
import {
  distanceBetween,
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  Growable,
  IntList,
} from '@tetkit/core/internal';
import type { Frame } from './frame.js';

/** The six ways along the edges of a cell from corner 0 to corner 7, by the two corners between. Each is a tet. */
const WAYS = [
  [1, 3],
  [1, 5],
  [2, 3],
  [2, 6],
  [4, 5],
  [4, 6],
];

/** Edges are halved down to this share of the largest coordinate, which leaves them about four digits. */
const RESOLUTION = 1e-12;

/** Kossaczký's bisection of a meccano, in Maubach's form. Shapes repeat after every third bisection. */
export class Bisection {
  /** The frame's points, then the midpoints in the order in which they were made. */
  readonly points = new Growable(Float64Array);
  /** The number of the first midpoint. */
  readonly firstMidpoint: number;
  /** The edge that each midpoint halves, in the same order. */
  readonly halved = new EdgeTable();
  /** The vertices of each tet, in Maubach's order. */
  private readonly tets = new IntList();
  /** How many bisections made each tet. */
  private readonly depths = new IntList();
  private readonly shortest: number;

  constructor({ points, cells }: Frame) {
    this.points.append(points);
    this.firstMidpoint = points.length / 3;
    this.shortest = RESOLUTION * points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    for (const corners of cells) {
      for (const [second, third] of WAYS) {
        this.tets.push4(corners[0], corners[second], corners[third], corners[7]);
        this.depths.push(0);
      }
    }
  }

  get tetCount(): number {
    return this.depths.length;
  }

  /** Whether a tet is still large against the rounding of its coordinates. That ends the search where the map cannot be followed. */
  canBisect(t: number): boolean {
    const { points, tets } = this;
    const length = distanceBetween(points.data, tets.data[4 * t], tets.data[4 * t + 3]);
    return length > this.shortest;
  }

  /** Bisects some tets, and as many others as keep the mesh conforming. */
  refine(marked: Iterable<number>): void {
    for (const t of marked) this.bisect(t);
    let countBefore;
    do {
      countBefore = this.tetCount;
      for (let t = 0; t < this.tetCount; t++) {
        while (this.hasHangingNode(t)) this.bisect(t);
      }
    } while (this.tetCount > countBefore);
  }

  /** The tets, positive on the meccano. */
  positiveTets(): Int32Array {
    const tets = this.tets.data.slice(0, this.tets.length);
    for (let h = 0; h < tets.length; h += 4) {
      if (orient(this.points.data, tets[h], tets[h + 1], tets[h + 2], tets[h + 3]) < 0) {
        [tets[h], tets[h + 1]] = [tets[h + 1], tets[h]];
      }
    }
    return tets;
  }

  /** Whether a neighbour has halved one of a tet's edges. */
  private hasHangingNode(t: number): boolean {
    const { data } = this.tets;
    for (let e = 0; e < 6; e++) {
      if (this.halved.find(data[4 * t + EDGE_STARTS[e]], data[4 * t + EDGE_ENDS[e]]) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Halves the edge from a tet's corner 0 to its corner 3, 2 or 1, by turns. One half stays in the tet's place. */
  private bisect(t: number): void {
    const { tets, depths } = this;
    const h = 4 * t;
    const end = 3 - (depths.data[t] % 3);
    const midpoint = this.midpointOf(tets.data[h], tets.data[h + end]);
    // The new half loses corner 0, and the corners up to the edge's end move down.
    for (let k = 1; k <= end; k++) tets.push(tets.data[h + k]);
    tets.push(midpoint);
    for (let k = end + 1; k < 4; k++) tets.push(tets.data[h + k]);
    // The other half loses the edge's end.
    tets.data[h + end] = midpoint;
    depths.data[t]++;
    depths.push(depths.data[t]);
  }

  /** The vertex in the middle of an edge, which is added if it is new. */
  private midpointOf(a: number, b: number): number {
    const { points } = this;
    const midpoint = this.firstMidpoint + this.halved.add(a, b);
    const isNew = points.length === 3 * midpoint;
    if (isNew) {
      for (let k = 0; k < 3; k++) {
        points.push((points.data[3 * a + k] + points.data[3 * b + k]) / 2);
      }
    }
    return midpoint;
  }
}
