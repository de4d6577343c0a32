import type { Sampler } from '@tetkit/fields';
import {
  BLOCK_POINTS,
  BLOCK_SHIFT,
  BLOCK_SPAN,
  cutBetween,
  cutPosition,
  gatherSigns,
  HALO_POINTS,
  haloPoint,
  OWN_PLACES,
  pointPosition,
} from '@tetkit/lattice/internal';
import { EDGE_ENDS } from '@tetkit/stencils/internal';
import {
  caseOf,
  CUBE_VERTICES,
  CUBES_PER_BLOCK,
  cubeTables,
  signSum,
  TETS_PER_CUBE,
} from './cube-tables.js';
import type { Numbering } from './number-vertices.js';

/** A numbered lattice, and the arrays of its mesh. */
export interface Output extends Numbering {
  points: Float64Array;
  tets: Int32Array;
}

function writeSampledPoints(
  { lattice, vertexStarts, pointRanks, cutRanks, points }: Output,
  block: number,
): void {
  const before = vertexStarts[block] - 1;
  for (let point = block << BLOCK_SHIFT, end = point + BLOCK_POINTS; point < end; point++) {
    if (pointRanks[point] > 0) {
      pointPosition(lattice, point, points, 3 * (before + pointRanks[point]));
    }
  }
  for (let cut = lattice.cuts.starts[block]; cut < lattice.cuts.starts[block + 1]; cut++) {
    if (cutRanks[cut] > 0) cutPosition(lattice, cut, points, 3 * (before + cutRanks[cut]));
  }
}

function writeSolidPoints(
  { lattice: { origin, size, blocks }, vertexStarts, points }: Output,
  block: number,
): void {
  const x = BLOCK_SPAN * blocks[3 * block];
  const y = BLOCK_SPAN * blocks[3 * block + 1];
  const z = BLOCK_SPAN * blocks[3 * block + 2];
  const [x0, y0, z0] = origin;
  const half = size / 2;
  for (let local = 0, at = 3 * vertexStarts[block]; local < BLOCK_POINTS; local++, at += 3) {
    points[at] = x0 + half * (x + (local & 15));
    points[at + 1] = y0 + half * (y + ((local >> 3) & 14) + (local & 1));
    points[at + 2] = z0 + half * (z + ((local >> 6) & 14) + (local & 1));
  }
}

/** Copies the vertex numbers of a block and of the cubes just above it, which its tets reach. */
function gatherVertices(
  { lattice, vertexStarts, pointRanks }: Output,
  block: number,
  out: Int32Array,
): void {
  for (let row = 0; row < 2 * 81; row++) {
    const j = (row >> 1) % 9;
    const k = ((row >> 1) / 9) | 0;
    let place = OWN_PLACES[0] + 20 * j + 200 * k + (row & 1 ? 16 : 0);
    const end = place + (row & 1 ? 2 : 16);
    let point = haloPoint(lattice.neighbours, block, place);
    if (point < 0) continue;
    const first = vertexStarts[point >> BLOCK_SHIFT];
    if (point < pointRanks.length) {
      while (place < end) out[place++] = first - 1 + pointRanks[point++];
    } else while (place < end) out[place++] = first + (point++ & (BLOCK_POINTS - 1));
  }
}

/** Writes the twelve tets of a cube that is wholly inside, unrolled since they are most of a mesh. */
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
  const { lattice, tets, tetStarts, vertexStarts, cutRanks, keptZeros } = output;
  const tables = cubeTables();
  const { starts, nodes, steps, zeroCases } = tables;
  const halo = new Int8Array(HALO_POINTS);
  const vertices = new Int32Array(HALO_POINTS);

  function cutVertex(block: number, a: number, b: number): number {
    const inside = haloPoint(lattice.neighbours, block, halo[a] < 0 ? a : b);
    const outside = haloPoint(lattice.neighbours, block, halo[a] < 0 ? b : a);
    return vertexStarts[inside >> BLOCK_SHIFT] - 1 + cutRanks[cutBetween(lattice, inside, outside)];
  }

  function writeCutCube(tets: Int32Array, block: number, cube: number, at: number): number {
    const place = OWN_PLACES[2 * cube];
    for (let tet = 0; tet < TETS_PER_CUBE; tet++) {
      const index = caseOf(tables, halo, place, tet);
      const first = 4 * tet;
      if (index === zeroCases[tet] && (keptZeros[CUBES_PER_BLOCK * block + cube] >> tet) & 1) {
        for (let v = first; v < first + 4; v++) tets[at++] = vertices[place + steps[v]];
      }
      for (let n = starts[index], end = starts[index + 1]; n < end; n++) {
        const node = nodes[n];
        tets[at++] =
          node < 4
            ? vertices[place + steps[first + node]]
            : cutVertex(
                block,
                place + steps[first + EDGE_ENDS[2 * node - 8]],
                place + steps[first + EDGE_ENDS[2 * node - 7]],
              );
      }
    }
    return at;
  }

  return (block) => {
    const solid = block >= lattice.sampledBlocks;
    if (vertexStarts[block] < vertexStarts[block + 1]) {
      (solid ? writeSolidPoints : writeSampledPoints)(output, block);
    }
    if (tetStarts[block] === tetStarts[block + 1]) return;
    gatherVertices(output, block, vertices);
    if (!solid) gatherSigns(lattice.neighbours, lattice.signs, block, halo);
    // Indices within the block's own view stay small integers, however large the mesh.
    const own = tets.subarray(4 * tetStarts[block], 4 * tetStarts[block + 1]);
    for (let cube = 0, at = 0; cube < CUBES_PER_BLOCK; cube++) {
      const place = OWN_PLACES[2 * cube];
      const sum = solid ? -CUBE_VERTICES : signSum(halo, place);
      if (sum === -CUBE_VERTICES) {
        writeWholeCube(own, at, vertices, place);
        at += 4 * TETS_PER_CUBE;
      } else if (sum !== CUBE_VERTICES) at = writeCutCube(own, block, cube, at);
    }
  };
}
