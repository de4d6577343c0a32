import type { HybridMesh } from '@tetkit/core';
import { cellsWithUnknowns, type CellUnknowns } from './sparse.js';

/** An order of elimination. Each group comes after its two children, which no entry of the matrix joins. */
export interface Dissection {
  /** The place of each unknown. */
  places: Int32Array;
  /** Each group's places run from the end of the one before. */
  groups: { end: number; leaf: boolean }[];
}

/** A part with no more unknowns than this is not cut. Smaller leaves mean less fill, but more fronts to set up. */
const LEAF_UNKNOWNS = 32;

/** The least share of the cells on either side of a cut. Less allows shorter cuts, but makes the tree deeper. */
const BALANCE = 0.3;

/** The cells of a part in some order, and how many of them lie before the cut. */
interface Cut {
  sorted: Int32Array;
  before: number;
}

/** x, y, z of the mean of each cell's points. */
function cellCentres({ points, cells, cellOffsets, cellTypes }: HybridMesh): Float64Array {
  const centres = new Float64Array(3 * cellTypes.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const start = cellOffsets[cell];
    const end = cellOffsets[cell + 1];
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let at = start; at < end; at++) sum += points[3 * cells[at] + k];
      centres[3 * cell + k] = sum / (end - start);
    }
  }
  return centres;
}

/** Finds the cuts of parts of a mesh, and the unknowns on them. */
class Cutter {
  private readonly unknowns: CellUnknowns;
  private readonly centres: Float64Array;
  /** 1 for an unknown that is on an earlier cut. */
  private readonly taken: Uint8Array;
  /** Scratch: the first and the last place, in a list of cells, of a cell with each unknown. */
  private readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(unknowns: CellUnknowns, mesh: HybridMesh) {
    this.unknowns = unknowns;
    this.centres = cellCentres(mesh);
    this.taken = new Uint8Array(unknowns.size);
    this.first = new Int32Array(unknowns.size);
    this.last = new Int32Array(unknowns.size);
  }

  /** The unknowns of some cells that are on no cut yet. Fills `first` and `last` for them. */
  freeUnknowns(part: Int32Array): number[] {
    const { taken, first, last } = this;
    const { dofOffsets, dofs } = this.unknowns;
    for (const cell of part) {
      for (let at = dofOffsets[cell]; at < dofOffsets[cell + 1]; at++) {
        if (dofs[at] >= 0) first[dofs[at]] = -1;
      }
    }
    const found: number[] = [];
    for (let place = 0; place < part.length; place++) {
      const cell = part[place];
      for (let at = dofOffsets[cell]; at < dofOffsets[cell + 1]; at++) {
        const dof = dofs[at];
        if (dof < 0 || taken[dof]) continue;
        if (first[dof] < 0) {
          first[dof] = place;
          found.push(dof);
        }
        last[dof] = place;
      }
    }
    return found;
  }

  /** For each place in a list of cells, how many unknowns the cells before it share with the rest. */
  private sharedCounts(sorted: Int32Array): Int32Array {
    const counts = new Int32Array(sorted.length + 1);
    for (const dof of this.freeUnknowns(sorted)) {
      counts[this.first[dof] + 1]++;
      counts[this.last[dof] + 1]--;
    }
    for (let place = 1; place < counts.length; place++) counts[place] += counts[place - 1];
    return counts;
  }

  /** The balanced cut across an axis with the fewest shared unknowns for the sizes of its two sides. */
  bestCut(part: Int32Array): Cut {
    const { centres } = this;
    let best: Cut = { sorted: part, before: 1 };
    let leastCost = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const sorted = part.toSorted((a, b) => centres[3 * a + axis] - centres[3 * b + axis]);
      const shared = this.sharedCounts(sorted);
      for (let before = 1; before < part.length; before++) {
        const after = part.length - before;
        const cost = (shared[before] + 1) / (before * after);
        if (cost < leastCost && Math.min(before, after) >= BALANCE * part.length) {
          best = { sorted, before };
          leastCost = cost;
        }
      }
    }
    return best;
  }

  /** The unknowns that both sides of a cut have. They are no longer free. */
  takeSeparator({ sorted, before }: Cut): number[] {
    const { first, last } = this;
    const free = this.freeUnknowns(sorted);
    const separator = free.filter((dof) => first[dof] < before && last[dof] >= before);
    for (const dof of separator) this.taken[dof] = 1;
    return separator;
  }
}

/** Nested dissection of the cells, each time by the cut across an axis that parts the fewest unknowns. */
export function dissect(space: CellUnknowns & { mesh: HybridMesh }): Dissection {
  const cutter = new Cutter(space, space.mesh);
  const places = new Int32Array(space.size);
  const groups: Dissection['groups'] = [];
  let placed = 0;

  function addGroup(dofs: number[], leaf: boolean): void {
    for (const dof of dofs) places[dof] = placed++;
    groups.push({ end: placed, leaf });
  }

  function divide(part: Int32Array): void {
    const free = cutter.freeUnknowns(part);
    if (free.length <= LEAF_UNKNOWNS || part.length === 1) {
      addGroup(free, true);
      return;
    }
    const cut = cutter.bestCut(part);
    const separator = cutter.takeSeparator(cut);
    divide(cut.sorted.subarray(0, cut.before));
    divide(cut.sorted.subarray(cut.before));
    addGroup(separator, false);
  }

  divide(cellsWithUnknowns(space));
  return { places, groups };
}
