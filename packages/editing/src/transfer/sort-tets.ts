import { boundingBox, type TetMesh } from '@tetkit/core';
import { groupBy, pickRows } from '@tetkit/core/internal';
import { withTets } from './weld-seams.js';

/** With fewer tets than this, a mesh fits the processor's cache in any order. */
const FEW_TETS = 8000;

/** Each axis is cut into at most 2 to this power cells. A finer grid would take longer to sort by than it gains. */
const MOST_BITS = 7;

/** The place along Morton's curve of each point's cell, in a grid of 2 to the power `bits` cells a side. */
function mortonCodes(points: Float64Array, bits: number): Int32Array {
  const box = boundingBox(points);
  const cellsPerUnit =
    ((1 << bits) - 1) / Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  // The bits of each cell's number, moved three places apart.
  const spread = new Int32Array(1 << bits);
  for (let cell = 1; cell < spread.length; cell++) {
    spread[cell] = 8 * spread[cell >> 1] + (cell & 1);
  }
  const codes = new Int32Array(points.length / 3);
  for (let v = 0; v < codes.length; v++) {
    for (let k = 0; k < 3; k++) {
      codes[v] |= spread[((points[3 * v + k] - box[k]) * cellsPerUnit) | 0] << k;
    }
  }
  return codes;
}

function leastCodes(tets: Int32Array, codes: Int32Array): Int32Array {
  const least = new Int32Array(tets.length / 4);
  for (let t = 0, h = 0; t < least.length; t++, h += 4) {
    least[t] = Math.min(codes[tets[h]], codes[tets[h + 1]], codes[tets[h + 2]], codes[tets[h + 3]]);
  }
  return least;
}

/** The mesh with its tets along Morton's curve, so that those round a vertex are mostly near each other in memory. */
export function withSortedTets(mesh: TetMesh): TetMesh {
  const count = mesh.tets.length / 4;
  if (count < FEW_TETS) return mesh;
  let bits = 1;
  while (bits < MOST_BITS && 1 << (3 * bits) < count) bits++;
  const keys = leastCodes(mesh.tets, mortonCodes(mesh.points, bits));
  const order = groupBy(keys, 1 << (3 * bits)).members;
  return withTets(mesh, pickRows(mesh.tets, 4, order), order);
}
