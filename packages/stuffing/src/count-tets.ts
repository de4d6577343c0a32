import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { gatherSigns, HALO_POINTS, haloPoint, OWN_PLACES } from '@tetkit/lattice/internal';
import type { AngleRange } from '@tetkit/stencils';
import {
  caseOf,
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  cubeTables,
  signSum,
  TETS_PER_CUBE,
} from './cube-tables.js';
import type { QuadrupleZero } from './options.js';
import { quadrupleZeroJudge, Verdict } from './quadruple-zero.js';

/** Which lattice tets of the sampled blocks give output. */
export interface Census {
  lattice: Lattice;
  quadrupleZero: QuadrupleZero;
  /** The angles that a tet with four zeros must have; null if the preset guarantees them. */
  dihedral: AngleRange | null;
  /** For each block, its output tets; later their offsets. */
  tetStarts: Int32Array;
  /** For each cube, a bit for each of its tets that has four zeros and is kept. */
  keptZeros: Uint16Array;
  /** For each point with sign 0, 1 if it is a vertex of a tet that is kept. */
  keptPoints: Uint8Array;
  /** Its one entry becomes 1 if any tet with four zeros is well shaped. */
  unresolved: Uint8Array;
}

/** The kernel that counts the output tets of a sampled block and decides on its tets with four zeros. */
export function countTets(sampler: Sampler, census: Census): (block: number) => void {
  const { lattice, quadrupleZero, tetStarts, keptZeros, keptPoints, unresolved } = census;
  const tables = cubeTables();
  const { starts, steps, zeroCases } = tables;
  const judge = quadrupleZeroJudge(sampler, lattice, census.dihedral);
  const halo = new Int8Array(HALO_POINTS);

  function keeps(block: number, cube: number, tet: number): boolean {
    if (quadrupleZero === 'keep' || quadrupleZero === 'discard') return quadrupleZero === 'keep';
    const verdict = judge(block, 2 * (cube & 7), 2 * ((cube >> 3) & 7), 2 * (cube >> 6), tet);
    if (verdict !== Verdict.misshapen) unresolved[0] = 1;
    return verdict === Verdict.inside;
  }

  return (block) => {
    gatherSigns(lattice.neighbours, lattice.signs, block, halo);
    let indices = 0;
    for (let cube = 0; cube < CUBES_PER_BLOCK; cube++) {
      const place = OWN_PLACES[2 * cube];
      const sum = signSum(halo, place);
      if (sum === -CUBE_VERTICES) indices += 4 * TETS_PER_CUBE;
      if (sum === -CUBE_VERTICES || sum === CUBE_VERTICES) continue;
      for (let tet = 0; tet < TETS_PER_CUBE; tet++) {
        const index = caseOf(tables, halo, place, tet);
        indices += starts[index + 1] - starts[index];
        if (index !== zeroCases[tet] || !keeps(block, cube, tet)) continue;
        indices += 4;
        keptZeros[CUBES_PER_BLOCK * block + cube] |= 1 << tet;
        // Other threads may mark the same point, but they write the same value.
        for (let v = 4 * tet; v < 4 * tet + 4; v++)
          keptPoints[haloPoint(lattice.neighbours, block, place + steps[v])] = 1;
      }
    }
    tetStarts[block] = indices / 4;
  };
}
