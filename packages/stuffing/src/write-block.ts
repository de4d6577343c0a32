import type { TetMesh } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { BLOCK_POINTS, BlockHalo, cutBetween, cutPosition, pointPosition } from '@tetkit/lattice';
import { blockPositions } from '@tetkit/lattice/internal';
import {
  blockOf,
  caseOf,
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  cubeTables,
  FIRST_CUT_NODE,
  signSum,
  TETS_PER_CUBE,
} from './cube-tables.js';
import type { Numbering } from './number-vertices.js';

/** A mesh, and if they are wanted, the corners of each tet that are on the surface. */
export interface MarkedMesh extends TetMesh {
  surfaceCorners?: Uint8Array;
}

/** A numbered lattice, and the arrays of its mesh. */
export type Output = Numbering & MarkedMesh;

function writeSampledPoints(
  { lattice, vertexStarts, pointRanks, cutRanks, points }: Output,
  block: number,
): void {
  const before = vertexStarts[block] - 1;
  const first = block * BLOCK_POINTS;
  for (let point = first; point < first + BLOCK_POINTS; point++) {
    if (pointRanks[point] > 0) {
      pointPosition(lattice, point, points, 3 * (before + pointRanks[point]));
    }
  }
  for (let cut = lattice.cuts.starts[block]; cut < lattice.cuts.starts[block + 1]; cut++) {
    if (cutRanks[cut] > 0) cutPosition(lattice, cut, points, 3 * (before + cutRanks[cut]));
  }
}

/** Writes the vertices of `count` points, which follow one another in a block from `first`, at `place`. */
function copyVertices(
  { vertexStarts, pointRanks }: Output,
  first: number,
  count: number,
  out: Int32Array,
  place: number,
): void {
  if (first < 0) return;
  const start = vertexStarts[blockOf(first)];
  if (first < pointRanks.length) {
    for (let n = 0; n < count; n++) out[place + n] = start - 1 + pointRanks[first + n];
  } else {
    const vertex = start + (first % BLOCK_POINTS);
    for (let n = 0; n < count; n++) out[place + n] = vertex + n;
  }
}

/** Writes, at their places in the halo, the vertices of a block and of the cubes just above it, which its tets reach. */
function gatherVertices(output: Output, halo: BlockHalo, block: number, out: Int32Array): void {
  for (let z = 0; z <= 16; z += 2) {
    for (let y = 0; y <= 16; y += 2) {
      // A row has 16 points from one block, and 2 from the next.
      for (let x = 0; x <= 16; x += 16) {
        const place = BlockHalo.placeOf(x, y, z);
        copyVertices(output, halo.pointAt(block, place), x === 0 ? 16 : 2, out, place);
      }
    }
  }
}

/**
 * Writes to `t` the twelve tets of a cube that is wholly inside, in the order of `CUBE_TETS`; unrolled,
 * since they are most of a mesh. `v` has the vertices of a halo. Corners are named for the axes
 * that lead to them from the lowest; `c` is the centre, and `cx` the next centre along x.
 */
// prettier-ignore
function writeWholeCube(t: Int32Array, at: number, v: Int32Array, place: number): void {
  const x = v[place + 2]; const y = v[place + 20]; const z = v[place + 200];
  const xy = v[place + 22]; const xz = v[place + 202]; const yz = v[place + 220]; const xyz = v[place + 222];
  const c = v[place + 1]; const cx = v[place + 3]; const cy = v[place + 21]; const cz = v[place + 201];
  t[at] = x; t[at + 1] = xy; t[at + 2] = c; t[at + 3] = cx;
  t[at + 4] = xy; t[at + 5] = xyz; t[at + 6] = c; t[at + 7] = cx;
  t[at + 8] = xyz; t[at + 9] = xz; t[at + 10] = c; t[at + 11] = cx;
  t[at + 12] = xz; t[at + 13] = x; t[at + 14] = c; t[at + 15] = cx;
  t[at + 16] = y; t[at + 17] = yz; t[at + 18] = c; t[at + 19] = cy;
  t[at + 20] = yz; t[at + 21] = xyz; t[at + 22] = c; t[at + 23] = cy;
  t[at + 24] = xyz; t[at + 25] = xy; t[at + 26] = c; t[at + 27] = cy;
  t[at + 28] = xy; t[at + 29] = y; t[at + 30] = c; t[at + 31] = cy;
  t[at + 32] = z; t[at + 33] = xz; t[at + 34] = c; t[at + 35] = cz;
  t[at + 36] = xz; t[at + 37] = xyz; t[at + 38] = c; t[at + 39] = cz;
  t[at + 40] = xyz; t[at + 41] = yz; t[at + 42] = c; t[at + 43] = cz;
  t[at + 44] = yz; t[at + 45] = z; t[at + 46] = c; t[at + 47] = cz;
}

/** The kernel that writes the points and tets of a block: step 4 of section 3.1. */
export function writeBlock(_: Sampler, output: Output): (block: number) => void {
  const { lattice, tets, tetStarts, vertexStarts, cutRanks, keptZeros, surfaceCorners } = output;
  const tables = cubeTables();
  const { starts, nodes, steps, zeroCases } = tables;
  const halo = new BlockHalo(lattice);
  const { signs } = halo;
  const vertices = new Int32Array(signs.length);

  /** The vertex of the cut between two places in the halo. */
  function cutVertex(block: number, a: number, b: number): number {
    const inside = halo.pointAt(block, signs[a] < 0 ? a : b);
    const outside = halo.pointAt(block, signs[a] < 0 ? b : a);
    return vertexStarts[blockOf(inside)] - 1 + cutRanks[cutBetween(lattice, inside, outside)];
  }

  /** Records that the corner at an index of a block's tets is on the surface. */
  function mark(block: number, at: number): void {
    if (surfaceCorners) surfaceCorners[tetStarts[block] + (at >> 2)] |= 1 << (at & 3);
  }

  /** Writes the stencils of a cube from index `start`, and returns the index after them. */
  function writeCutCube(out: Int32Array, block: number, cube: number, start: number): number {
    const place = BlockHalo.placeOfOwn(2 * cube);
    let at = start;
    for (let tet = 0; tet < TETS_PER_CUBE; tet++) {
      const index = caseOf(tables, signs, place, tet);
      const first = 4 * tet;
      if (index === zeroCases[tet] && (keptZeros[CUBES_PER_BLOCK * block + cube] >> tet) & 1) {
        for (let v = first; v < first + 4; v++) {
          mark(block, at);
          out[at++] = vertices[place + steps[v]];
        }
      }
      const end = starts[index + 1];
      for (let n = starts[index]; n < end; n++) {
        const node = nodes[n];
        if (node < FIRST_CUT_NODE) {
          const corner = place + steps[first + node];
          if (signs[corner] === 0) mark(block, at);
          out[at++] = vertices[corner];
          continue;
        }
        const a = place + steps[first + EDGE_STARTS[node - FIRST_CUT_NODE]];
        const b = place + steps[first + EDGE_ENDS[node - FIRST_CUT_NODE]];
        mark(block, at);
        out[at++] = cutVertex(block, a, b);
      }
    }
    return at;
  }

  function writeTets(block: number, isSolid: boolean): void {
    gatherVertices(output, halo, block, vertices);
    if (!isSolid) halo.gatherSigns(block);
    // Indices within the block's own view stay small integers, however large the mesh.
    const own = tets.subarray(4 * tetStarts[block], 4 * tetStarts[block + 1]);
    let at = 0;
    for (let cube = 0; cube < CUBES_PER_BLOCK; cube++) {
      const place = BlockHalo.placeOfOwn(2 * cube);
      const sum = isSolid ? -CUBE_VERTICES : signSum(signs, place);
      if (sum === -CUBE_VERTICES) {
        writeWholeCube(own, at, vertices, place);
        at += 4 * TETS_PER_CUBE;
      } else if (sum !== CUBE_VERTICES) {
        at = writeCutCube(own, block, cube, at);
      }
    }
  }

  return (block) => {
    const isSolid = block >= lattice.sampledBlocks;
    if (vertexStarts[block] < vertexStarts[block + 1]) {
      if (isSolid) blockPositions(lattice, block, output.points, 3 * vertexStarts[block]);
      else writeSampledPoints(output, block);
    }
    if (tetStarts[block] < tetStarts[block + 1]) writeTets(block, isSolid);
  };
}
