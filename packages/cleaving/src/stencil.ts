import { IntList } from '@tetkit/core/internal';
import type { InterfacePoints } from './interface-points.js';
import { Rank } from './snap-and-warp.js';

/** For each of the 24 tets of the generalized stencil, its vertex, edge and face as sets of corners, and 1 if that order is odd. */
const FLAGS = /* @__PURE__ */ Int8Array.from(
  [0, 1, 2, 3].flatMap((i) =>
    [0, 1, 2, 3].flatMap((j) =>
      [0, 1, 2, 3].flatMap((k) => {
        const order = [i, j, k, 6 - i - j - k];
        const inversions = order.flatMap((x, n) => order.slice(n).filter((y) => y < x)).length;
        return i === j || j === k || i === k
          ? []
          : [1 << i, (1 << i) | (1 << j), (1 << i) | (1 << j) | (1 << k), inversions & 1];
      }),
    ),
  ),
);

/** The generalized stencil (Bronson et al. 2012, section 3.5): the barycentric subdivision, less the tets that virtual points collapse. */
export class Stencil {
  /** After {@link fill}: four points for each tet, the first of which is a vertex of the lattice. */
  readonly tets = new IntList();
  /** The point that stands for each set of the tet's corners. */
  private readonly standIns = new Int32Array(16);
  private readonly points: InterfacePoints;
  private readonly ranks: Uint8Array;

  constructor(points: InterfacePoints, ranks: Uint8Array) {
    this.points = points;
    this.ranks = ranks;
  }

  private higher(p: number, q: number): number {
    return this.ranks[p] > this.ranks[q] || (this.ranks[p] === this.ranks[q] && p > q) ? p : q;
  }

  /** Interface points are numbered after the vertices. Tets have the lattice's orientation. */
  fill(lattice: Int32Array, t: number): IntList {
    const { standIns, points, ranks, tets } = this;
    const first = points.materials.length;
    const h = 4 * t;
    const { materials } = points;
    const material = materials[lattice[h]];
    if (
      materials[lattice[h + 1]] === material &&
      materials[lattice[h + 2]] === material &&
      materials[lattice[h + 3]] === material
    ) {
      let lowest = h;
      for (let k = h + 1; k < h + 4; k++) {
        if (ranks[lattice[k]] < ranks[lattice[lowest]]) lowest = k;
      }
      tets.length = 0;
      tets.push4(lattice[lowest], lattice[lowest ^ 1], lattice[lowest ^ 2], lattice[lowest ^ 3]);
      return tets;
    }
    for (let set = 1; set < 16; set++) {
      const low = set & -set;
      const rest = set ^ low;
      const next = rest & -rest;
      const last = rest ^ next;
      if (rest === 0) {
        standIns[set] = lattice[4 * t + 31 - Math.clz32(set)];
        continue;
      }
      const own =
        set === 15
          ? ranks[standIns[7]] >= Rank.triple && ranks[standIns[14]] >= Rank.triple
            ? points.findInTet(t)
            : -1
          : points.find(standIns[low], standIns[next], last ? standIns[last] : -1);
      let best = standIns[rest];
      for (let left = rest; left !== 0; left &= left - 1) {
        best = this.higher(best, standIns[set ^ (left & -left)]);
      }
      standIns[set] = own < 0 ? best : this.higher(best, first + own);
    }
    tets.length = 0;
    for (let at = 0, d = standIns[15]; at < FLAGS.length; at += 4) {
      const a = standIns[FLAGS[at]];
      const b = standIns[FLAGS[at + 1]];
      const c = standIns[FLAGS[at + 2]];
      if (a === b || b === c || c === d) continue;
      if (FLAGS[at + 3]) tets.push4(a, b, d, c);
      else tets.push4(a, b, c, d);
    }
    return tets;
  }
}
