import type { Sampler } from '@tetkit/fields';
import { BlockHalo, type Lattice } from '@tetkit/lattice';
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
  const halo = new BlockHalo(lattice);
  const { signs } = halo;
  const judge = quadrupleZeroJudge(sampler, lattice, halo, census.dihedral);

  /** Decides on a tet with four zeros, and records it if it stays. Returns how many tets that gives: 1 or 0. */
  function settleZeroTet(block: number, cube: number, place: number, tet: number): number {
    if (quadrupleZero === 'discard') return 0;
    if (quadrupleZero !== 'keep') {
      const verdict = judge(block, place, tet);
      if (verdict !== Verdict.misshapen) unresolved[0] = 1;
      if (verdict !== Verdict.inside) return 0;
    }
    keptZeros[CUBES_PER_BLOCK * block + cube] |= 1 << tet;
    // Other threads may mark the same point, but they write the same value.
    for (let v = 0; v < 4; v++) keptPoints[halo.pointAt(block, place + steps[4 * tet + v])] = 1;
    return 1;
  }

  /** The output tets of a cube whose vertices do not all have one sign. */
  function countCutCube(block: number, cube: number, place: number): number {
    let count = 0;
    let inBand = 0;
    // The four tets round a long edge share its centres, and each starts at the corner where the
    // last ended. So this reads one sign for each tet, where `caseOf` would read four.
    for (let ring = 0; ring < TETS_PER_CUBE; ring += 4) {
      const centres = 9 * signs[place + 1] + 27 * signs[place + steps[4 * ring + 3]];
      let first = signs[place + steps[4 * ring]];
      for (let tet = ring; tet < ring + 4; tet++) {
        const second = signs[place + steps[4 * tet + 1]];
        const shift = centres + first + 3 * second;
        const index = zeroCases[tet] + shift;
        count += (starts[index + 1] - starts[index]) >> 2;
        if (shift !== ALL_ONE_SIGN && shift !== -ALL_ONE_SIGN) inBand |= 1 << tet;
        if (shift === 0) count += settleZeroTet(block, cube, place, tet);
        first = second;
      }
    }
    if (band) band[CUBES_PER_BLOCK * block + cube] = inBand;
    return count;
  }

  return (block) => {
    if (census.wanted?.[block] === 0) return;
    halo.gatherSigns(block);
    let count = 0;
    for (let cube = 0; cube < CUBES_PER_BLOCK; cube++) {
      const place = BlockHalo.placeOfOwn(2 * cube);
      const sum = signSum(signs, place);
      if (sum === -CUBE_VERTICES) count += TETS_PER_CUBE;
      else if (sum !== CUBE_VERTICES) count += countCutCube(block, cube, place);
    }
    tetStarts[block] = count;
  };
}
