import { boundaryFaces } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { randomNumbers } from '@tetkit/core/fixtures';

/** The same mesh with its points numbered at random. */
export function shuffled(mesh, seed = 1) {
  const random = randomNumbers(seed);
  const order = Array.from({ length: mesh.points.length / 3 }, (_, v) => [random(), v])
    .sort((a, b) => a[0] - b[0])
    .map(([, v]) => v);
  const places = new Int32Array(order.length);
  for (const [place, v] of order.entries()) places[v] = place;
  return {
    ...mesh,
    points: mesh.points.map((_, at) => mesh.points[3 * order[Math.floor(at / 3)] + (at % 3)]),
    cells: mesh.cells.map((v) => places[v]),
  };
}

/** A mesh of the unit cube with the materials `soft` and `hard` on either side of x = ½, and the patches `left`, `right` and `rest`. */
export function labelled(solids) {
  const mesh = appendCells(solids, boundaryFaces(solids).faces);
  const labels = Int32Array.from(mesh.cellTypes, (_, cell) => {
    const xs = Array.from(
      mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]),
      (v) => mesh.points[3 * v],
    );
    const isSolid = cell < solids.cellTypes.length;
    if (isSolid) return Math.max(...xs) > 0.5 ? 2 : 1;
    if (xs.every((x) => x === 0)) return 1;
    return xs.every((x) => x === 1) ? 2 : 3;
  });
  return {
    ...mesh,
    labels,
    materialNames: { 1: 'soft', 2: 'hard' },
    patchNames: { 1: 'left', 2: 'right', 3: 'rest' },
  };
}

/** The order of convergence from a mesh to one twice as fine. */
export const rate = ([coarse, fine]) => Math.log2(coarse / fine);
