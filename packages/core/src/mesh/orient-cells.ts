import { cellShape } from './cell-types.js';
import { volumeBy } from './cell-volume.js';
import { roundedOrient } from '../geometry/rounded-orient.js';
import { matchFaces } from '../topology/half-faces.js';
import type { HybridMesh } from './mesh.js';
import type { WarningOptions } from '../tasks/progress.js';

/** Gives a cell the node order of its mirror image, in place. */
export function mirrorCell(
  { cells, cellOffsets, cellTypes }: HybridMesh,
  cell: number,
  scratch: Int32Array,
): void {
  const { mirror } = cellShape(cellTypes[cell]);
  const start = cellOffsets[cell];
  for (let k = 0; k < mirror.length; k++) scratch[k] = cells[start + mirror[k]];
  for (let k = 0; k < mirror.length; k++) cells[start + k] = scratch[k];
}

/** Room for the nodes of any solid. */
export const MAX_CELL_NODES = 27;

/**
 * Turns round the solids whose nodes are listed in mirror order, with a warning; returns `mesh` itself
 * if there are none. Neighbours decide, and then the volume of each connected part, so a cell that
 * is inverted by where its points lie stays so.
 */
export function orientCells(mesh: HybridMesh, options: WarningOptions = {}): HybridMesh {
  const { opposite, faceOffsets, cellOf, sameSide } = matchFaces(mesh);
  const disagrees = new Uint8Array(opposite.length);
  for (const h of sameSide) {
    disagrees[h] = 1;
    disagrees[opposite[h]] = 1;
  }
  // 1 for a cell that agrees with the seed of its part, -1 for one that does not, 0 until it is reached.
  const signs = new Int8Array(mesh.cellTypes.length);
  const queue = new Int32Array(signs.length);
  const result = { ...mesh, cells: mesh.cells.slice() };
  const scratch = new Int32Array(MAX_CELL_NODES);
  let turned = 0;
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0 || faceOffsets[seed] === faceOffsets[seed + 1]) continue;

    // Spread the seed's sign over its connected part, and sum the volume that the part then has.
    let size = 1;
    let volume = 0;
    signs[seed] = 1;
    queue[0] = seed;
    for (let at = 0; at < size; at++) {
      const cell = queue[at];
      volume += signs[cell] * volumeBy(roundedOrient, mesh, cell);
      for (let h = faceOffsets[cell]; h < faceOffsets[cell + 1]; h++) {
        if (opposite[h] < 0) continue;
        const neighbour = cellOf[opposite[h]];
        if (signs[neighbour] !== 0) continue;
        signs[neighbour] = disagrees[h] ? -signs[cell] : signs[cell];
        queue[size++] = neighbour;
      }
    }

    // Turn round the cells whose sign is not that of the volume.
    const wrongSign = volume < 0 ? 1 : -1;
    for (let at = 0; at < size; at++) {
      if (signs[queue[at]] !== wrongSign) continue;
      mirrorCell(result, queue[at], scratch);
      turned++;
    }
  }
  if (turned === 0) return mesh;
  options.onWarning?.({
    code: 'reoriented',
    message: `${turned} cells had their nodes in mirror order, and were turned round`,
  });
  return result;
}
