import { IntList } from '@tetkit/core/internal';
import type { InterfacePoints } from './interface-points.js';
import { Rank } from './snap-and-warp.js';

/** A set of a tet's corners has a bit for each. This is the set of all four. */
const WHOLE_TET = 0b1111;

/** For each of the 24 tets of the generalized stencil: its vertex, edge and face as sets of corners, and 1 if that order is odd. */
function listFlags(): Int8Array {
  const flags: number[] = [];
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      for (let k = 0; k < 4; k++) {
        if (i === j || j === k || i === k) continue;
        const order = [i, j, k, 6 - i - j - k];
        const inversions = order.flatMap((x, n) => order.slice(n).filter((y) => y < x)).length;
        const vertex = 1 << i;
        const edge = vertex | (1 << j);
        flags.push(vertex, edge, edge | (1 << k), inversions & 1);
      }
    }
  }
  return Int8Array.from(flags);
}

const FLAGS = /* @__PURE__ */ listFlags();

/** The generalized stencil (Bronson et al. 2012, section 3.5): the barycentric subdivision, less the tets that virtual points collapse. */
export class Stencil {
  private readonly tets = new IntList();
  /** The point that stands for each set of the tet's corners. */
  private readonly standIns = new Int32Array(16);
  private readonly points: InterfacePoints;
  private readonly ranks: Uint8Array;

  constructor(points: InterfacePoints, ranks: Uint8Array) {
    this.points = points;
    this.ranks = ranks;
  }

  /** The point of higher rank, or of two equals the later. */
  private higher(p: number, q: number): number {
    return this.ranks[p] > this.ranks[q] || (this.ranks[p] === this.ranks[q] && p > q) ? p : q;
  }

  /**
   * The stencil of tet `t`, in a list that the next call reuses: four points for each tet, the first of which is a
   * vertex of the lattice. Interface points are numbered after the vertices. Tets have the lattice's orientation.
   */
  fill(lattice: Int32Array, t: number): IntList {
    const { materials } = this.points;
    const h = 4 * t;
    const material = materials[lattice[h]];
    this.tets.length = 0;
    if (
      materials[lattice[h + 1]] === material &&
      materials[lattice[h + 2]] === material &&
      materials[lattice[h + 3]] === material
    ) {
      this.addWhole(lattice, t);
    } else {
      this.chooseStandIns(lattice, t);
      this.addSubdivision();
    }
    return this.tets;
  }

  /** Adds a tet of one material, starting at a vertex that is not warped if it has one. */
  private addWhole(lattice: Int32Array, t: number): void {
    const { ranks } = this;
    let lowest = 4 * t;
    for (let h = 4 * t + 1; h < 4 * t + 4; h++) {
      if (ranks[lattice[h]] < ranks[lattice[lowest]]) lowest = h;
    }
    this.tets.push4(lattice[lowest], lattice[lowest ^ 1], lattice[lowest ^ 2], lattice[lowest ^ 3]);
  }

  /** Gives each edge, each face and the tet the highest of its own point and the stand-ins of its sides. Subsets come first. */
  private chooseStandIns(lattice: Int32Array, t: number): void {
    const { standIns } = this;
    const first = this.points.materials.length;
    for (let corner = 0; corner < 4; corner++) standIns[1 << corner] = lattice[4 * t + corner];
    for (let set = 3; set <= WHOLE_TET; set++) {
      const rest = withoutLowest(set);
      if (rest === 0) continue;
      let best = standIns[rest];
      for (let left = rest; left !== 0; left = withoutLowest(left)) {
        best = this.higher(best, standIns[set ^ lowestOf(left)]);
      }
      const own = set === WHOLE_TET ? this.quadrupleOf(t) : this.pointOf(set);
      standIns[set] = own < 0 ? best : this.higher(best, first + own);
    }
  }

  /** The cut or triple of a set of two or three corners, or -1. */
  private pointOf(set: number): number {
    const { standIns } = this;
    const rest = withoutLowest(set);
    const third = withoutLowest(rest);
    return this.points.find(
      standIns[lowestOf(set)],
      standIns[lowestOf(rest)],
      third ? standIns[third] : -1,
    );
  }

  /** The tet's quadruple, or -1. It can have one only if its faces keep their triples, so two are checked before the look-up. */
  private quadrupleOf(t: number): number {
    const { ranks, standIns } = this;
    const hasTriples =
      ranks[standIns[0b0111]] >= Rank.triple && ranks[standIns[0b1110]] >= Rank.triple;
    return hasTriples ? this.points.findInTet(t) : -1;
  }

  /** Adds those of the 24 tets whose stand-ins are distinct. */
  private addSubdivision(): void {
    const { standIns, tets } = this;
    const d = standIns[WHOLE_TET];
    for (let at = 0; at < FLAGS.length; at += 4) {
      const a = standIns[FLAGS[at]];
      const b = standIns[FLAGS[at + 1]];
      const c = standIns[FLAGS[at + 2]];
      if (a === b || b === c || c === d) continue;
      if (FLAGS[at + 3]) tets.push4(a, b, d, c);
      else tets.push4(a, b, c, d);
    }
  }
}

function lowestOf(set: number): number {
  return set & -set;
}

function withoutLowest(set: number): number {
  return set & (set - 1);
}
