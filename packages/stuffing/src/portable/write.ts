/* Step 4 of section 3.1: the points and tets of one block. */
import { BLOCK_POINTS, cutBetween, cutPosition, pointPosition } from '@tetkit/lattice';
import { gatherSigns, pointAt } from '../blocks.js';
import {
  caseShift,
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  endOfCut,
  FIRST_CUT_NODE,
  placeOfCube,
  signSum,
  TETS_PER_CUBE,
  zeroCase,
} from './cube.js';
import type { Numbering } from './number.js';

/** The writing of one block, into arrays that have room for any. */
export interface Writer {
  numbering: Numbering;
  /** The signs of its halo. */
  signs: Int8Array;
  /** The vertices at the same places. */
  vertices: Int32Array;
  points: Float64Array;
  tets: Int32Array;
  /** For each tet, a bit for each of its corners that is on the surface. They must be 0 to begin with. */
  marks: Uint8Array;
}

/** Writes the points of a block that has some. */
export function writePoints(writer: Writer, block: number): number {
  const { points } = writer;
  const { census, pointRanks, cutRanks } = writer.numbering;
  const { lattice } = census;
  const isSolid = block >= lattice.sampledBlocks;
  for (let local = 0; local < BLOCK_POINTS; local++) {
    const point = block * BLOCK_POINTS + local;
    const rank = isSolid ? local + 1 : pointRanks[point];
    if (rank > 0) pointPosition(lattice, point, points, 3 * (rank - 1));
  }
  if (isSolid) return 0;
  for (let cut = lattice.cuts.starts[block]; cut < lattice.cuts.starts[block + 1]; cut++) {
    if (cutRanks[cut] > 0) cutPosition(lattice, cut, points, 3 * (cutRanks[cut] - 1));
  }
  return 0;
}

/** Writes the vertices of `count` points that follow one another in one block, from a place in the halo of `block`. */
function copyVertices(writer: Writer, block: number, place: number, count: number): void {
  const { vertices } = writer;
  const { census, vertexStarts, pointRanks } = writer.numbering;
  const first = pointAt(census.lattice, block, place);
  if (first < 0) return;
  const owner = (first / BLOCK_POINTS) | 0;
  const start = vertexStarts[owner];
  if (owner < census.lattice.sampledBlocks) {
    for (let n = 0; n < count; n++) vertices[place + n] = start - 1 + pointRanks[first + n];
  } else {
    for (let n = 0; n < count; n++) vertices[place + n] = start + (first % BLOCK_POINTS) + n;
  }
}

/** Writes, at their places in the halo, the vertices of a block and of the cubes just above it, which its tets reach. */
function gatherVertices(writer: Writer, block: number): void {
  for (let z = 0; z <= 8; z++) {
    for (let y = 0; y <= 8; y++) {
      // A row has 16 points from one block, and 2 from the next.
      const place = placeOfCube(0) + 20 * y + 200 * z;
      copyVertices(writer, block, place, 16);
      copyVertices(writer, block, place + 16, 2);
    }
  }
}

/**
 * Writes the twelve tets of a cube that is wholly inside, which are most of a mesh. The four
 * round a long edge share its two centres, and each starts at the corner where the last ended.
 */
function writeWholeCube(writer: Writer, steps: Int32Array, place: number, start: number): void {
  const { tets, vertices } = writer;
  const centre = vertices[place + 1];
  for (let ring = 0; ring < 4 * TETS_PER_CUBE; ring += 16) {
    const next = vertices[place + steps[ring + 3]];
    let corner = vertices[place + steps[ring]];
    for (let n = ring; n < ring + 16; n += 4) {
      tets[start + n] = corner;
      corner = vertices[place + steps[n + 1]];
      tets[start + n + 1] = corner;
      tets[start + n + 2] = centre;
      tets[start + n + 3] = next;
    }
  }
}

/** The vertex of the cut between two places in the halo. */
function vertexBetween(writer: Writer, block: number, a: number, b: number): number {
  const { census, vertexStarts, cutRanks } = writer.numbering;
  const { lattice } = census;
  const inside = pointAt(lattice, block, writer.signs[a] < 0 ? a : b);
  const outside = pointAt(lattice, block, writer.signs[a] < 0 ? b : a);
  const cut = cutBetween(lattice, inside, outside);
  return vertexStarts[(inside / BLOCK_POINTS) | 0] - 1 + cutRanks[cut];
}

/** Writes the stencils of a cube from index `start`, and returns the index after them. */
function writeCutCube(writer: Writer, block: number, cube: number, start: number): number {
  const { signs, vertices, tets, marks } = writer;
  const { tables, keptZeros } = writer.numbering.census;
  const { starts, nodes, steps } = tables;
  const place = placeOfCube(cube);
  let at = start;
  for (let tet = 0; tet < TETS_PER_CUBE; tet++) {
    const shift = caseShift(tables, signs, place, tet);
    const first = 4 * tet;
    if (shift === 0 && (keptZeros[CUBES_PER_BLOCK * block + cube] >> tet) & 1) {
      marks[at >> 2] = 0b1111;
      for (let v = first; v < first + 4; v++) tets[at++] = vertices[place + steps[v]];
    }
    const end = starts[zeroCase(tet) + shift + 1];
    for (let n = starts[zeroCase(tet) + shift]; n < end; n += 4) {
      marks[at >> 2] = tables.marks[n >> 2];
      for (let k = n; k < n + 4; k++) {
        const node = nodes[k];
        if (node < FIRST_CUT_NODE) {
          tets[at++] = vertices[place + steps[first + node]];
          continue;
        }
        const a = place + steps[first + endOfCut(node, 0)];
        tets[at++] = vertexBetween(writer, block, a, place + steps[first + endOfCut(node, 1)]);
      }
    }
  }
  return at;
}

/** Writes the tets of a block. */
export function writeTets(writer: Writer, block: number): number {
  const { signs } = writer;
  const { lattice, tables } = writer.numbering.census;
  const isSolid = block >= lattice.sampledBlocks;
  gatherVertices(writer, block);
  if (!isSolid) gatherSigns(lattice, block, signs);
  let at = 0;
  for (let cube = 0; cube < CUBES_PER_BLOCK; cube++) {
    const place = placeOfCube(cube);
    const sum = isSolid ? -CUBE_VERTICES : signSum(signs, place);
    if (sum === -CUBE_VERTICES) {
      writeWholeCube(writer, tables.steps, place, at);
      at += 4 * TETS_PER_CUBE;
    } else if (sum !== CUBE_VERTICES) {
      at = writeCutCube(writer, block, cube, at);
    }
  }
  return at;
}
