import type { HybridMesh } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import type { CellUnknowns } from './sparse.js';

/** An order of elimination. Each group comes after its two children, which no entry of the matrix joins. */
export interface Dissection {
  /** The place of each unknown. */
  places: Int32Array;
  /** Each group's places run from the end of the one before. */
  groups: { end: number; leaf: boolean }[];
}

const LEAF_UNKNOWNS = 32;
/** The least share of the cells on either side of a cut. */
const BALANCE = 0.3;

/** Nested dissection of the cells, each time by the cut across an axis that parts the fewest unknowns. */
export function dissect({
  size,
  dofOffsets,
  dofs,
  mesh,
}: CellUnknowns & { mesh: HybridMesh }): Dissection {
  const { points, cells, cellOffsets } = mesh;
  const centres = new Float64Array(3 * mesh.cellTypes.length).map((_, at) => {
    const own = cells.subarray(
      cellOffsets[Math.floor(at / 3)],
      cellOffsets[Math.floor(at / 3) + 1],
    );
    return own.reduce((sum, v) => sum + points[3 * v + (at % 3)], 0) / own.length;
  });
  const [places, first, last] = [0, 1, 2].map(() => new Int32Array(size));
  const taken = new Uint8Array(size);
  const groups: Dissection['groups'] = [];
  let placed = 0;

  /** The unknowns of some cells that no group has yet; notes the first and the last cell of each. */
  function survey(part: Int32Array): number[] {
    const found: number[] = [];
    for (const cell of part) {
      for (let at = dofOffsets[cell]; at < dofOffsets[cell + 1]; at++) {
        if (dofs[at] >= 0) first[dofs[at]] = -1;
      }
    }
    part.forEach((cell, rank) => {
      for (let at = dofOffsets[cell]; at < dofOffsets[cell + 1]; at++) {
        const dof = dofs[at];
        if (dof < 0 || taken[dof]) continue;
        if (first[dof] < 0) first[found[found.push(dof) - 1]] = rank;
        last[dof] = rank;
      }
    });
    return found;
  }

  function bestCut(part: Int32Array): { sorted: Int32Array; cut: number } {
    let best = { sorted: part, cut: 1 };
    let least = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const sorted = part.toSorted((a, b) => centres[3 * a + axis] - centres[3 * b + axis]);
      const changes = new Int32Array(part.length + 1);
      for (const dof of survey(sorted)) {
        changes[first[dof] + 1]++;
        changes[last[dof] + 1]--;
      }
      for (let cut = 1, parted = 0; cut < part.length; cut++) {
        parted += changes[cut];
        const cost = (parted + 1) / (cut * (part.length - cut));
        if (cost < least && Math.min(cut, part.length - cut) >= BALANCE * part.length) {
          [best, least] = [{ sorted, cut }, cost];
        }
      }
    }
    return best;
  }

  function divide(part: Int32Array): void {
    let own = survey(part);
    const leaf = own.length <= LEAF_UNKNOWNS || part.length === 1;
    if (!leaf) {
      const { sorted, cut } = bestCut(part);
      own = survey(sorted).filter((dof) => first[dof] < cut && last[dof] >= cut);
      for (const dof of own) taken[dof] = 1;
      divide(sorted.subarray(0, cut));
      divide(sorted.subarray(cut));
    }
    for (const dof of own) places[dof] = placed++;
    groups.push({ end: placed, leaf });
  }
  divide(sequence(mesh.cellTypes.length).filter((cell) => dofOffsets[cell + 1] > dofOffsets[cell]));
  return { places, groups };
}
