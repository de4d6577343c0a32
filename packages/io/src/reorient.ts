import { cellShape, cellVolume, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { MAX_CELL_NODES, mirrorCell } from '@tetkit/core/internal';

/**
 * Turns round, in place, every solid of a type of which most cells are inverted. Types are taken
 * apart because writers disagree on prisms alone, and a majority decides so that the few inverted
 * cells of a tangled mesh stay the inverted ones.
 */
export function reorient(mesh: HybridMesh, options: WarningOptions): void {
  const { cellTypes } = mesh;
  /** For each type, its positive cells less its inverted ones. */
  const votes = new Int32Array(256);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    votes[cellTypes[cell]] += Math.sign(cellVolume(mesh, cell));
  }
  votes.forEach((vote, type) => {
    if (vote >= 0) return;
    const { name } = cellShape(type);
    const nodes = new Int32Array(MAX_CELL_NODES);
    let count = 0;
    for (let cell = 0; cell < cellTypes.length; cell++) {
      if (cellTypes[cell] !== type) continue;
      mirrorCell(mesh, cell, nodes);
      count++;
    }
    options.onWarning?.({
      code: 'reoriented',
      message: `the ${count} ${name} cells are stored in the opposite orientation, and were turned round`,
    });
  });
}
