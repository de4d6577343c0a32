import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { gatherSigns, HALO_POINTS, haloPoint, OWN_PLACES } from '@tetkit/lattice/internal';
import type { AngleRange } from '@tetkit/stencils';
import {
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  cubeTables,
  signSum,
  TETS_PER_CUBE,
} from './cube-tables.js';
import type { QuadrupleZero } from './options.js';
import { quadrupleZeroJudge, Verdict } from './quadruple-zero.js';

/** How far the case of four equal signs lies from that of four zeros: 1 + 3 + 9 + 27. */
const ALL_ONE_SIGN = 40;

/** Which lattice tets of the sampled blocks give output. */
export interface Census {
  lattice: Lattice;
  quadrupleZero: QuadrupleZero;
  /** The angles that a tet with four zeros must have; null if the preset guarantees them. */
  dihedral: AngleRange | null;
  /** For a piece: 1 for each block that gives output. The others only lend their vertices. */
  wanted?: Uint8Array;
  /** For each block, its output tets; later their offsets. */
  tetStarts: Int32Array;
  /** For each cube, a bit for each of its tets that has four zeros and is kept. */
  keptZeros: Uint16Array;
  /** For each point with sign 0, 1 if it is a vertex of a tet that is kept. */
  keptPoints: Uint8Array;
  /** If wanted: for each cube, a bit for each of its tets that is cut or has a vertex on the surface. */
  band?: Uint16Array;
  /** Its one entry becomes 1 if any tet with four zeros is well shaped. */
  unresolved: Uint8Array;
}

/** The kernel that counts the output tets of a sampled block and decides on its tets with four zeros. */
export function countTets(sampler: Sampler, census: Census): (block: number) => void {
  const { lattice, quadrupleZero, tetStarts, keptZeros, keptPoints, band, unresolved } = census;
  const { starts, steps, zeroCases } = cubeTables();
  const judge = quadrupleZeroJudge(sampler, lattice, census.dihedral);
  const halo = new Int8Array(HALO_POINTS);

  function keeps(block: number, cube: number, tet: number): boolean {
    if (quadrupleZero === 'keep' || quadrupleZero === 'discard') return quadrupleZero === 'keep';
    const verdict = judge(block, 2 * (cube & 7), 2 * ((cube >> 3) & 7), 2 * (cube >> 6), tet);
    if (verdict !== Verdict.misshapen) unresolved[0] = 1;
    return verdict === Verdict.inside;
  }

  function countCutCube(block: number, cube: number, place: number): number {
    let indices = 0;
    let mixed = 0;
    for (let tet = 0, centres = 0, first = 0; tet < TETS_PER_CUBE; tet++) {
      // The four tets round a long edge share its centres, and each starts at the corner where the last ended.
      if ((tet & 3) === 0) {
        centres = 9 * halo[place + 1] + 27 * halo[place + steps[4 * tet + 3]];
        first = halo[place + steps[4 * tet]];
      }
      const second = halo[place + steps[4 * tet + 1]];
      const shift = centres + first + 3 * second;
      const index = zeroCases[tet] + shift;
      first = second;
      indices += starts[index + 1] - starts[index];
      if (shift !== ALL_ONE_SIGN && shift !== -ALL_ONE_SIGN) mixed |= 1 << tet;
      if (shift !== 0 || !keeps(block, cube, tet)) continue;
      indices += 4;
      keptZeros[CUBES_PER_BLOCK * block + cube] |= 1 << tet;
      // Other threads may mark the same point, but they write the same value.
      for (let v = 4 * tet; v < 4 * tet + 4; v++) {
        keptPoints[haloPoint(lattice.neighbours, block, place + steps[v])] = 1;
      }
    }
    if (band) band[CUBES_PER_BLOCK * block + cube] = mixed;
    return indices;
  }

  return (block) => {
    if (census.wanted?.[block] === 0) return;
    gatherSigns(lattice.neighbours, lattice.signs, block, halo);
    let indices = 0;
    for (let cube = 0; cube < CUBES_PER_BLOCK; cube++) {
      const place = OWN_PLACES[2 * cube];
      const sum = signSum(halo, place);
      if (sum === -CUBE_VERTICES) indices += 4 * TETS_PER_CUBE;
      else if (sum !== CUBE_VERTICES) indices += countCutCube(block, cube, place);
    }
    tetStarts[block] = indices / 4;
  };
}
