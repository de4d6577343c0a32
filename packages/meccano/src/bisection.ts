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

/** A bit for each corner of a tet whose opposite face is part of one of some quadrilaterals. */
function outerBitsOf(tet: number[], faces: number[][]): number {
  const isOuter = (corner: number): boolean =>
    faces.some((face) => tet.every((v) => v === corner || face.includes(v)));
  return tet.reduce((bits, corner, k) => (isOuter(corner) ? bits | (1 << k) : bits), 0);
}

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
  /** For each tet, a bit for each corner whose opposite face is on the boundary. Matching faces anew in each round would cost far more. */
  private readonly outerBits = new IntList();
  /** For each vertex, the last call of `refine` that halved an edge at it. It spares most searches for hanging nodes. */
  private readonly halvedIn = new IntList();
  private calls = 0;
  private readonly shortest: number;

  constructor({ points, cells, faces }: Frame) {
    this.points.append(points);
    this.firstMidpoint = points.length / 3;
    this.shortest = RESOLUTION * points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    for (let v = 0; v < this.firstMidpoint; v++) this.halvedIn.push(0);
    for (const corners of cells) {
      for (const [second, third] of WAYS) {
        const tet = [corners[0], corners[second], corners[third], corners[7]];
        this.tets.push4(tet[0], tet[1], tet[2], tet[3]);
        this.outerBits.push(outerBitsOf(tet, faces));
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
    this.calls++;
    for (const t of marked) this.bisect(t);
    let countBefore;
    do {
      countBefore = this.tetCount;
      for (let t = 0; t < this.tetCount; t++) {
        while (this.hasHangingNode(t)) this.bisect(t);
      }
    } while (this.tetCount > countBefore);
  }

  /** Three vertices for each boundary face, in no particular sense, and the tet of each. */
  boundary(): { faces: Int32Array; tetOfFace: Int32Array } {
    const faces = new Growable(Int32Array);
    const tetOfFace = new Growable(Int32Array);
    const { data } = this.tets;
    for (let h = 0; h < this.tets.length; h++) {
      if (((this.outerBits.data[h >> 2] >> (h & 3)) & 1) === 0) continue;
      faces.push3(data[h ^ 1], data[h ^ 2], data[h ^ 3]);
      tetOfFace.push(h >> 2);
    }
    return { faces: faces.finish(), tetOfFace: tetOfFace.finish() };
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
    const halvedIn = this.halvedIn.data;
    for (let e = 0; e < 6; e++) {
      const a = data[4 * t + EDGE_STARTS[e]];
      const b = data[4 * t + EDGE_ENDS[e]];
      const mayBeHalved = halvedIn[a] === this.calls && halvedIn[b] === this.calls;
      if (mayBeHalved && this.halved.find(a, b) >= 0) return true;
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
    this.divideOuterBits(t, end);
  }

  /** Each half keeps its part of the old faces. The face between the two is inner. */
  private divideOuterBits(t: number, end: number): void {
    const bits = this.outerBits.data[t];
    const movedDown = (bits & ((1 << end) - 1)) >> 1;
    const oppositeMidpoint = (bits & 1) << end;
    const stayed = (bits >> (end + 1)) << (end + 1);
    this.outerBits.push(movedDown | oppositeMidpoint | stayed);
    this.outerBits.data[t] = bits & ~1;
  }

  /** The vertex in the middle of an edge, which is added if it is new. */
  private midpointOf(a: number, b: number): number {
    const { points } = this;
    const midpoint = this.firstMidpoint + this.halved.add(a, b);
    const isNew = points.length === 3 * midpoint;
    if (isNew) {
      this.halvedIn.push(0);
      this.halvedIn.data[a] = this.calls;
      this.halvedIn.data[b] = this.calls;
      for (let k = 0; k < 3; k++) {
        points.push((points.data[3 * a + k] + points.data[3 * b + k]) / 2);
      }
    }
    return midpoint;
  }
}
