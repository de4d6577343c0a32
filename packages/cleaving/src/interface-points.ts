import { EDGE_ENDS, EDGE_STARTS, IntList, sortedFace, TripleTable } from '@tetkit/core/internal';
import type { IndicatorSampler } from '@tetkit/fields';
import { Locator, type Located } from './locator.js';

/** The share of a long edge within which an interface point violates (Bronson et al. 2012, section 3.3). */
const ALPHA_LONG = 0.203;
/** The same for a short edge, from the same section. */
const ALPHA_SHORT = 0.357;

/** Begins the key of a tet in the table of points. An edge's key begins with -1, and a face's with a vertex. */
const TET_KEY = -2;

function areDistinct(p: number, q: number, r: number): boolean {
  return p !== q && q !== r && p !== r;
}

/** Numbers the cuts, triples and quadruples of a lattice: at most one in each edge, face and tet (section 3.2). */
export function listInterfacePoints(
  tets: Int32Array,
  materials: Uint16Array,
): { table: TripleTable; simplices: Int32Array } {
  // Edges share a table with faces and tets, since all points are numbered in one sequence.
  const table = new TripleTable(1 << 16);
  const simplices = new IntList();
  const add = (point: number, a: number, b: number, c: number, d: number): void => {
    if (4 * point === simplices.length) simplices.push4(a, b, c, d);
  };
  for (let h = 0; h < tets.length; h += 4) {
    const first = materials[tets[h]];
    if (
      materials[tets[h + 1]] === first &&
      materials[tets[h + 2]] === first &&
      materials[tets[h + 3]] === first
    ) {
      continue;
    }

    // A cut on each edge between two materials.
    for (let edge = 0; edge < 6; edge++) {
      const a = tets[h + EDGE_STARTS[edge]];
      const b = tets[h + EDGE_ENDS[edge]];
      if (materials[a] !== materials[b]) add(sortedFace(table, a, b, -1, true), a, b, -1, -1);
    }

    // A triple in each face of three materials, and a quadruple if all four faces have one.
    let triples = 0;
    for (let away = h; away < h + 4; away++) {
      const a = tets[away ^ 1];
      const b = tets[away ^ 2];
      const c = tets[away ^ 3];
      if (!areDistinct(materials[a], materials[b], materials[c])) continue;
      add(sortedFace(table, a, b, c, true), a, b, c, -1);
      triples++;
    }
    if (triples === 4) {
      add(table.add(TET_KEY, TET_KEY, h >> 2), tets[h], tets[h + 1], tets[h + 2], tets[h + 3]);
    }
  }
  return { table, simplices: simplices.data.subarray(0, simplices.length) };
}

/** Those points, with the ways to find them and to tell whether they violate. */
export class InterfacePoints extends Locator {
  private readonly table: TripleTable;
  private readonly lattice: Int32Array;

  constructor(
    located: Located,
    sampler: IndicatorSampler,
    table: TripleTable,
    lattice: Int32Array,
  ) {
    super(located, sampler);
    this.table = table;
    this.lattice = lattice;
  }

  get count(): number {
    return this.table.size;
  }

  /** The point of an edge or a face, or -1. */
  find(a: number, b: number, c = -1): number {
    const { materials } = this;
    const hasPoint =
      c < 0 ? materials[a] !== materials[b] : areDistinct(materials[a], materials[b], materials[c]);
    return hasPoint ? sortedFace(this.table, a, b, c, false) : -1;
  }

  /** The quadruple of a tet, or -1. */
  findInTet(t: number): number {
    return this.table.find(TET_KEY, TET_KEY, t);
  }

  /** Long edges run along an axis. */
  isLong(a: number, b: number): boolean {
    const { lattice } = this;
    return (
      Number(lattice[3 * a] === lattice[3 * b]) +
        Number(lattice[3 * a + 1] === lattice[3 * b + 1]) +
        Number(lattice[3 * a + 2] === lattice[3 * b + 2]) ===
      2
    );
  }

  alphaOf(a: number, b: number): number {
    return this.isLong(a, b) ? ALPHA_LONG : ALPHA_SHORT;
  }

  /**
   * The vertex, edge or face that a point violates, as a bit for each of its simplex's corners, or 0. All six
   * kinds of figure 5 are one rule: along each edge that leaves that part, the point is within α of it.
   */
  violated(point: number): number {
    const order = this.orderOf(point);
    // The part grows by the corner that the point is nearest to: a vertex, then an edge, then a face.
    let part = 0;
    for (let size = 1; size < order; size++) {
      part |= 1 << this.heaviestOutside(point, order, part);
      if (this.isWithinAlpha(point, order, part)) return part;
    }
    return 0;
  }

  /** Among the corners of a point's simplex that are not in a part, the one with most weight. */
  private heaviestOutside(point: number, order: number, part: number): number {
    const { weights } = this;
    const at = 4 * point;
    let heaviest = -1;
    for (let n = 0; n < order; n++) {
      if (part & (1 << n)) continue;
      if (heaviest < 0 || weights[at + n] > weights[at + heaviest]) heaviest = n;
    }
    return heaviest;
  }

  /** Whether a point is within α of a part of its simplex, along each edge that leaves that part. */
  private isWithinAlpha(point: number, order: number, part: number): boolean {
    const { simplices, weights } = this;
    const at = 4 * point;
    for (let i = 0; i < order; i++) {
      if (!(part & (1 << i))) continue;
      for (let j = 0; j < order; j++) {
        if (part & (1 << j)) continue;
        const alpha = this.alphaOf(simplices[at + i], simplices[at + j]);
        if (!(weights[at + j] < alpha * (weights[at + i] + weights[at + j]))) return false;
      }
    }
    return true;
  }
}
