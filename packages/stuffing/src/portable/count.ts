import { gatherSigns } from '../blocks.js';
import {
  caseShift,
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  placeOfCube,
  pointOfCube,
  signSum,
  TETS_PER_CUBE,
  zeroCase,
  type Census,
} from './cube.js';
import { DOUBTFUL, judgeZeroTet, LIES_INSIDE, MISSHAPEN, type Judge } from './quadruple-zero.js';

/** How far the case of four equal signs lies from that of four zeros: 1 + 3 + 9 + 27. */
const ALL_ONE_SIGN = 40;

/** The counting of the tets of one block. */
export interface Counter {
  census: Census;
  judge: Judge;
  /** Whether every tet with four zeros is kept. */
  keepsAll: boolean;
  /** Whether none is. */
  keepsNone: boolean;
  /** The signs of the block's halo. */
  signs: Int8Array;
  /** The count of its doubtful tets, then the cube and the tet of each. */
  doubts: Int32Array;
  /** The centroid of each. */
  centroids: Float64Array;
}

/** Records that a tet with four zeros stays. */
export function keepZeroTet(counter: Counter, cube: number, tet: number): number {
  const { lattice, tables, keptZeros, keptPoints, tetStarts } = counter.census;
  const block = (cube / CUBES_PER_BLOCK) | 0;
  keptZeros[cube] |= 1 << tet;
  // Other threads may mark the same point, but they write the same value.
  for (let v = 0; v < 4; v++) {
    keptPoints[pointOfCube(lattice, cube, tables.steps[4 * tet + v])] = 1;
  }
  tetStarts[block] += 1;
  return 0;
}

function addDoubt(counter: Counter, cube: number, tet: number): void {
  const { doubts, centroids } = counter;
  const p = counter.judge.corners;
  const n = doubts[0];
  for (let k = 0; k < 3; k++) centroids[3 * n + k] = (p[k] + p[3 + k] + p[6 + k] + p[9 + k]) / 4;
  doubts[2 * n + 1] = cube;
  doubts[2 * n + 2] = tet;
  doubts[0] = n + 1;
}

function settleZeroTet(counter: Counter, block: number, cube: number, tet: number): void {
  const { census, judge, signs } = counter;
  if (counter.keepsNone) return;
  let verdict = LIES_INSIDE;
  if (!counter.keepsAll) {
    verdict = judgeZeroTet(judge, census, signs, block, placeOfCube(cube), tet);
    if (verdict !== MISSHAPEN) census.unresolved[0] = 1;
  }
  if (verdict === LIES_INSIDE) keepZeroTet(counter, cube, tet);
  if (verdict === DOUBTFUL) addDoubt(counter, cube, tet);
}

/** The stencils' tets of a cube whose vertices do not all have one sign. */
function countCutCube(counter: Counter, block: number, cube: number): number {
  const { tables, band, bothSides } = counter.census;
  const { starts } = tables;
  const place = placeOfCube(cube);
  let count = 0;
  let inBand = 0;
  let empty = 0;
  for (let tet = 0; tet < TETS_PER_CUBE; tet++) {
    const shift = caseShift(tables, counter.signs, place, tet);
    const index = zeroCase(tet) + shift;
    const nodes = starts[index + 1] - starts[index];
    count += nodes >> 2;
    inBand |= Number(shift * shift !== ALL_ONE_SIGN * ALL_ONE_SIGN) << tet;
    empty |= (Number(nodes === 0) & Number(shift !== 0)) << tet;
    if (shift === 0) settleZeroTet(counter, block, cube, tet);
  }
  if (band) band[cube] = bothSides ? inBand : inBand & ~empty;
  return count;
}

/** Counts the output tets of a sampled block, but for the doubtful ones. Returns how many those are. */
export function countBlock(counter: Counter, block: number): number {
  const { census, signs, doubts } = counter;
  gatherSigns(census.lattice, block, signs);
  doubts[0] = 0;
  let count = 0;
  for (let cube = CUBES_PER_BLOCK * block; cube < CUBES_PER_BLOCK * (block + 1); cube++) {
    const sum = signSum(signs, placeOfCube(cube));
    if (sum === -CUBE_VERTICES) count += TETS_PER_CUBE;
    else if (sum !== CUBE_VERTICES) count += countCutCube(counter, block, cube);
  }
  census.tetStarts[block] += count;
  return doubts[0];
}
