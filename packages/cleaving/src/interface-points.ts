import { IntList, sortedFace, TripleTable } from '@tetkit/core/internal';
import type { IndicatorSampler } from '@tetkit/fields';
import { Locator, type Located } from './locator.js';

/** The shares of long and of short edges within which an interface point violates (Bronson et al. 2012, section 3.3). */
const ALPHA_LONG = 0.203;
const ALPHA_SHORT = 0.357;

/** Numbers the cuts, triples and quadruples of a lattice: at most one in each edge, face and tet (section 3.2). */
export function listInterfacePoints(
  tets: Int32Array,
  materials: Uint16Array,
): { table: TripleTable; simplices: Int32Array } {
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
    let triples = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = i + 1; j < 4; j++) {
        if (materials[tets[h + i]] !== materials[tets[h + j]]) {
          add(
            sortedFace(table, tets[h + i], tets[h + j], -1, true),
            tets[h + i],
            tets[h + j],
            -1,
            -1,
          );
        }
      }
    }
    for (let away = h; away < h + 4; away++) {
      const a = tets[away ^ 1];
      const b = tets[away ^ 2];
      const c = tets[away ^ 3];
      if (
        materials[a] === materials[b] ||
        materials[b] === materials[c] ||
        materials[a] === materials[c]
      ) {
        continue;
      }
      add(sortedFace(table, a, b, c, true), a, b, c, -1);
      triples++;
    }
    if (triples === 4) {
      add(table.add(-2, -2, h >> 2), tets[h], tets[h + 1], tets[h + 2], tets[h + 3]);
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
    return materials[a] === materials[b] ||
      (c >= 0 && (materials[c] === materials[a] || materials[c] === materials[b]))
      ? -1
      : sortedFace(this.table, a, b, c, false);
  }

  findInTet(t: number): number {
    return this.table.find(-2, -2, t);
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
    const corners = this.simplices;
    const weights = this.weights;
    const at = 4 * point;
    for (let size = 1, part = 0; size < order; size++) {
      let heaviest = -1;
      let holds = true;
      for (let n = 0; n < order; n++) {
        if (!(part & (1 << n)) && (heaviest < 0 || weights[at + n] > weights[at + heaviest])) {
          heaviest = n;
        }
      }
      part |= 1 << heaviest;
      for (let i = 0; i < order; i++) {
        for (let j = 0; j < order && part & (1 << i); j++) {
          holds &&=
            (part & (1 << j)) !== 0 ||
            weights[at + j] <
              this.alphaOf(corners[at + i], corners[at + j]) * (weights[at + i] + weights[at + j]);
        }
      }
      if (holds) return part;
    }
    return 0;
  }
}
