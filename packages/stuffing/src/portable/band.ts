import { lowestBit } from '@tetkit/core/internal';
import { cutBetween, pointCoordinate } from '@tetkit/lattice';
import {
  addTet,
  cutVertex,
  INSIDE_MATERIAL,
  OUTSIDE_MATERIAL,
  pointVertex,
  type Chunk,
} from './chunk.js';
import { endOfCut, FIRST_CUT_NODE, pointOfCube, zeroCase, type Census } from './cube.js';

/** The filling of the band. */
export interface BandFiller {
  census: Census;
  /** As in the census. */
  band: Uint16Array;
  chunk: Chunk;
  /** The points of the lattice tet at hand. */
  corners: Int32Array;
  /** 1 for each cube whose centre a lattice tet has used. */
  isListed: Uint8Array;
  /** i, j, k of those cubes. */
  cubes: Int32Array;
  /** The least i, j, k among them, the greatest, and the count of their numbers. */
  extent: Int32Array;
}

export const LISTED_LENGTH = 6;

function listCubeOf(filler: BandFiller, centre: number): void {
  const { isListed, cubes, extent } = filler;
  if (isListed[centre >> 1] === 1) return;
  isListed[centre >> 1] = 1;
  const at = extent[LISTED_LENGTH];
  for (let axis = 0; axis < 3; axis++) {
    const i = pointCoordinate(filler.census.lattice, centre, axis) >> 1;
    cubes[at + axis] = i;
    if (at === 0 || i < extent[axis]) extent[axis] = i;
    if (at === 0 || i > extent[axis + 3]) extent[axis + 3] = i;
  }
  extent[LISTED_LENGTH] = at + 3;
}

function vertexOfNode(filler: BandFiller, node: number): number {
  const { chunk, corners } = filler;
  const { lattice } = chunk;
  if (node < FIRST_CUT_NODE) return pointVertex(chunk, corners[node]);
  const a = corners[endOfCut(node, 0)];
  const b = corners[endOfCut(node, 1)];
  const inside = a + Number(lattice.signs[a] > 0) * (b - a);
  return cutVertex(chunk, cutBetween(lattice, inside, a + b - inside));
}

function applyStencil(filler: BandFiller, index: number, material: number): void {
  const { chunk } = filler;
  const { starts, nodes, marks } = filler.census.tables;
  for (let n = starts[index]; n < starts[index + 1]; n += 4) {
    const at = addTet(chunk, material, marks[n >> 2]);
    for (let k = 0; k < 4; k++) chunk.tets[at + k] = vertexOfNode(filler, nodes[n + k]);
  }
}

function fillBandTet(filler: BandFiller, cube: number, tet: number): void {
  const { census, chunk, corners } = filler;
  const { lattice, keptZeros, bothSides } = census;
  const { steps } = census.tables;
  const { signs } = lattice;
  for (let v = 0; v < 4; v++) corners[v] = pointOfCube(lattice, cube, steps[4 * tet + v]);
  const shift =
    signs[corners[0]] + 3 * signs[corners[1]] + 9 * signs[corners[2]] + 27 * signs[corners[3]];
  const index = zeroCase(tet) + shift;
  const isKept = shift === 0 && ((keptZeros[cube] >> tet) & 1) === 1;
  if (!bothSides && !isKept && shift === 0) return;

  listCubeOf(filler, corners[2]);
  listCubeOf(filler, corners[3]);
  if (shift === 0) {
    const at = addTet(chunk, isKept ? INSIDE_MATERIAL : OUTSIDE_MATERIAL, 0b1111);
    for (let k = 0; k < 4; k++) chunk.tets[at + k] = pointVertex(chunk, corners[k]);
    return;
  }
  applyStencil(filler, index, INSIDE_MATERIAL);
  // The outside has the stencil of the opposite signs; the Parity Rule makes the two agree.
  if (bothSides) applyStencil(filler, zeroCase(tet) - shift, OUTSIDE_MATERIAL);
}

/** Adds the output of the band's lattice tets in a range of cubes. */
export function fillBandCubes(filler: BandFiller, from: number, to: number): number {
  const { band } = filler;
  for (let cube = from; cube < to; cube++) {
    for (let left = band[cube]; left !== 0; left &= left - 1) {
      fillBandTet(filler, cube, lowestBit(left));
    }
  }
  return 0;
}
