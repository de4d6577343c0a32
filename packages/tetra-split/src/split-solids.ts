import { cellShape, type HybridMesh, type TaskOptions } from '@tetkit/core';
import { checkpoint, enlarged, roundedOrient } from '@tetkit/core/internal';
import { MAX_CELL_TETS, solidSplitter, STEINER_CORNER } from './solid.js';
import { splitCell, writeSplitting } from './split-cell.js';
import type { SteinerPoint } from './steiner-point.js';

/** The tets of the solid cells of a mesh. */
export interface SplitSolids {
  tets: Int32Array;
  /** The cell of each tet. */
  parents: Int32Array;
  /** The tets that are flat or inverted. */
  inverted: number[];
  /** The cells with such tets, and those whose diagonals leave no proper splitting. */
  bad: number[];
  /** The new points, which are numbered after those of the mesh. */
  added: SteinerPoint[];
}

/** Progress is reported once for this many cells: soon enough to stop, and too seldom to cost time. */
const CELLS_PER_REPORT = 1 << 18;

function isPositive(points: Float64Array, tets: Int32Array, t: number): boolean {
  return roundedOrient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) > 0;
}

/** Splits each solid by the rule, but for the faces that are `turned`. Where that inverts a tet, its other splittings are tried. */
export function splitSolids(
  mesh: HybridMesh,
  turned: Uint8Array | undefined,
  options: TaskOptions & { globalIds?: ArrayLike<number>; best?: boolean; steiner?: boolean },
): SplitSolids {
  const { points, cells, cellTypes, cellOffsets } = mesh;
  const { globalIds, best, steiner } = options;
  // Hexahedra give the most tets for their corners, three for four. Pages that are never written cost no memory.
  let parents = new Int32Array(Math.ceil(0.75 * cells.length) + MAX_CELL_TETS);
  let tets = new Int32Array(4 * parents.length);
  const inverted: number[] = [];
  const bad: number[] = [];
  const added: SteinerPoint[] = [];
  const split = solidSplitter(mesh, globalIds);
  const nodes = new Int32Array(STEINER_CORNER + 1);
  let count = 0;

  /** Writes the tets of a cell with the help of its coordinates, and returns their number. */
  function splitWithCare(cell: number, cornerCount: number): number {
    const { corners, merit, weights } = split(cell, turned?.[cell] ?? 0, steiner);
    for (let k = 0; k < cornerCount; k++) nodes[k] = cells[cellOffsets[cell] + k];
    nodes[STEINER_CORNER] = points.length / 3 + added.length;
    if (weights) added.push({ corners: nodes.slice(0, cornerCount), weights });
    const size = writeSplitting(corners, nodes, 0, tets, 4 * count);
    if (merit > 0) return size;
    bad.push(cell);
    for (let t = count; t < count + size; t++) if (!isPositive(points, tets, t)) inverted.push(t);
    return size;
  }

  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cell % CELLS_PER_REPORT === 0) checkpoint(options, 'splitting', cell / cellTypes.length);
    const { dimension, type, corners } = cellShape(cellTypes[cell]);
    if (dimension < 3) continue;
    if (count + MAX_CELL_TETS > parents.length) {
      parents = enlarged(parents, 2 * parents.length);
      tets = enlarged(tets, 4 * parents.length);
    }
    let end = count + splitCell(type, cells, cellOffsets[cell], tets, 4 * count, globalIds);
    let isDone = !turned?.[cell] && !(best && corners === 8);
    for (let t = count; t < end && isDone; t++) isDone = isPositive(points, tets, t);
    if (!isDone) end = count + splitWithCare(cell, corners);
    for (; count < end; count++) parents[count] = cell;
  }
  return { tets: tets.slice(0, 4 * count), parents: parents.slice(0, count), inverted, bad, added };
}
