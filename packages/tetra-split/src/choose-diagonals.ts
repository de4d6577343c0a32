import type { HybridMesh, TaskOptions } from '@tetkit/core';
import { checkpoint, halfFaceCorners, sequence } from '@tetkit/core/internal';
import type { Diagonals } from './diagonals.js';
import { solidSplitter } from './solid.js';

/** The most cells that get new diagonals of their own choice for the sake of one. */
const MOST_CELLS = 32;
/** The most choices that one search tries. It bounds the time that a cell with no way out can take. */
const MOST_TRIES = 2000;
/** The first search asks for this share of the best merit that the cell can have, so that no sliver passes for a cure. */
const FAIR_SHARE = 0.25;

/** A cell that a search has met. */
interface Met {
  /** The faces that it had turned before. */
  before: number;
  /** Its merit with each set of turned faces, as far as that is known. */
  merits: number[];
}

/** The faces whose bits are set. */
function facesIn(bits: number): number[] {
  return [0, 1, 2, 3, 4, 5].filter((f) => (bits >> f) & 1);
}

/**
 * Chooses diagonals again round cells that have an inverted tet, by a backtracking search. The cell takes diagonals
 * that suit it. A neighbour that this spoils does the same with its other faces, and so on, until none is spoilt.
 * Searches that may change few cells come first, so the rule holds nearly everywhere.
 *
 * @param bad - The cells to mend. With `steiner` they may count on a new point.
 */
export function chooseDiagonals(
  mesh: HybridMesh,
  { table, turned, fixed }: Diagonals,
  bad: number[],
  options: TaskOptions & { globalIds?: ArrayLike<number>; steiner?: boolean },
): void {
  const { opposite, faceOffsets, cellOf } = table;
  const split = solidSplitter(mesh, options.globalIds);
  const corners = new Int32Array(4);
  const mayHavePoint = new Set(options.steiner ? bad : []);
  const met = new Map<number, Met>();
  /** The cells that have chosen. Their faces stay. */
  const settled = new Set<number>();
  let tries = 0;

  function meet(cell: number): Met {
    const known = met.get(cell) ?? { before: turned[cell], merits: [] };
    met.set(cell, known);
    return known;
  }

  function meritOf(cell: number, bits: number): number {
    const { merits } = meet(cell);
    merits[bits] ??= split(cell, bits, mayHavePoint.has(cell)).merit;
    return merits[bits];
  }

  /** The first cell must pass the bar. Another may instead be no worse than it was, or inverted as it was. */
  function suits(cell: number, bits: number, bar: number, first: number): boolean {
    const merit = meritOf(cell, bits);
    if (merit > bar || cell === first) return merit > bar;
    const before = meritOf(cell, meet(cell).before);
    return merit >= before || (before <= 0 && merit > -Infinity);
  }

  /** The sets of its faces that a cell may turn, smallest first. Parts with global ids meet at their boundaries, which keep the rule. */
  function changesOf(cell: number): Int32Array {
    let free = 0;
    for (let h = faceOffsets[cell]; h < faceOffsets[cell + 1]; h++) {
      const isHeld = opposite[h] < 0 ? options.globalIds : settled.has(cellOf[opposite[h]]);
      if (!isHeld && halfFaceCorners(mesh, table, h, corners) === 4) {
        free |= 1 << (h - faceOffsets[cell]);
      }
    }
    return sequence(64)
      .filter((bits) => (bits & (fixed[cell] | ~free)) === 0)
      .sort((a, b) => facesIn(a).length - facesIn(b).length);
  }

  /** Turns some faces of a cell on both their sides, and returns the neighbours there. */
  function turn(cell: number, bits: number): number[] {
    turned[cell] ^= bits;
    return facesIn(bits).flatMap((f) => {
      const twin = opposite[faceOffsets[cell] + f];
      if (twin < 0) return [];
      const neighbour = cellOf[twin];
      meet(neighbour);
      turned[neighbour] ^= 1 << (twin - faceOffsets[neighbour]);
      return [neighbour];
    });
  }

  /** Makes the diagonals suit all the `touched` cells, with `most` cells choosing, or leaves them as they are. */
  function search(touched: number[], most: number, bar: number, first: number): boolean {
    const spoilt = [...new Set(touched)].filter((cell) => !suits(cell, turned[cell], bar, first));
    if (spoilt.length === 0) return true;
    if (settled.size + spoilt.length > most) return false;
    const [cell] = spoilt;
    settled.add(cell);
    const isMended = changesOf(cell).some((bits) => {
      if (!suits(cell, turned[cell] ^ bits, bar, first) || tries++ > MOST_TRIES) return false;
      if (search([...spoilt, ...turn(cell, bits)], most, bar, first)) return true;
      turn(cell, bits);
      return false;
    });
    settled.delete(cell);
    return isMended;
  }

  function mend(cell: number, bar: number): boolean {
    for (let most = 1; most <= MOST_CELLS; most *= 2) {
      tries = 0;
      if (search([cell], most, bar, cell)) return true;
    }
    return false;
  }

  bad.forEach((cell, n) => {
    checkpoint(options, 'choosing diagonals', n / bad.length);
    met.clear();
    if (meritOf(cell, turned[cell]) > 0) return;
    const best = Math.max(
      ...Array.from(changesOf(cell), (bits) => meritOf(cell, turned[cell] ^ bits)),
    );
    if (best > 0 && !mend(cell, FAIR_SHARE * best)) mend(cell, 0);
  });
}
