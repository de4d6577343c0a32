import { orient } from '@tetkit/core';
import { Growable, IntList, TripleTable } from '@tetkit/core/internal';
import type { Frame } from './frame.js';

/** The six ways from a cell's lowest corner to its highest. */
const WAYS = [
  [1, 3],
  [1, 5],
  [2, 3],
  [2, 6],
  [4, 5],
  [4, 6],
];

/** Kossaczký's bisection of a meccano, in Maubach's form. Shapes repeat after every third bisection. */
export class Bisection {
  readonly points = new Growable(Float64Array);
  /** The ends of the edge that each new point halves, in the order of the points. */
  readonly edges = new TripleTable();
  /** The vertices of each tet in Maubach's order, and how often it has been bisected. */
  private readonly tets = new IntList();
  readonly depths = new IntList();
  readonly firstMiddle: number;

  constructor({ points, cells }: Frame) {
    this.points.append(points);
    this.firstMiddle = points.length / 3;
    for (const corners of cells) {
      for (const [second, third] of WAYS) {
        this.tets.push4(corners[0], corners[second], corners[third], corners[7]);
        this.depths.push(0);
      }
    }
  }

  private bisect(t: number): void {
    const { tets, points } = this;
    const h = 4 * t;
    const last = 3 - (this.depths.data[t]++ % 3);
    const a = tets.data[h];
    const b = tets.data[h + last];
    const middle = this.firstMiddle + this.edges.add(Math.min(a, b), Math.max(a, b), 0);
    for (let k = 0; k < 3 && points.length <= 3 * middle + k; k++) {
      points.push((points.data[3 * a + k] + points.data[3 * b + k]) / 2);
    }
    for (let k = 0; k < 4; k++) {
      tets.push(k < last ? tets.data[h + k + 1] : k === last ? middle : tets.data[h + k]);
    }
    tets.data[h + last] = middle;
    this.depths.push(this.depths.data[t]);
  }

  /** Bisects some tets, and as many others as keep the mesh conforming. */
  refine(marked: Iterable<number>): void {
    for (const t of marked) this.bisect(t);
    for (let before = 0; before < this.depths.length;) {
      before = this.depths.length;
      for (let t = 0; t < this.depths.length; t++) {
        const { data } = this.tets;
        let hangs = false;
        for (let i = 4 * t; i < 4 * t + 3; i++) {
          for (let j = i + 1; j < 4 * t + 4; j++) {
            hangs ||=
              this.edges.find(Math.min(data[i], data[j]), Math.max(data[i], data[j]), 0) >= 0;
          }
        }
        if (hangs) this.bisect(t--);
      }
    }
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
}
