import {
  cellShape,
  CellType,
  cellVolume,
  standardMesh,
  type HybridMesh,
  type HybridMeshLike,
  type TetMeshLike,
} from '@tetkit/core';
import { checkedHybridMesh, checkpoint } from '@tetkit/core/internal';
import type { MeasureInfo } from './measures.js';
import { CELLS_PER_CHECKPOINT, startSummary, type SummaryOptions } from './report.js';
import type { MeasureSummary } from './summary.js';

/** For each corner with three edges: itself, then their other ends in positive order. */
function cornerFrames(type: number): number[] {
  const { faces, corners } = cellShape(type);
  return Array.from({ length: corners }, (_, corner) => {
    const around = faces.filter((face) => face.includes(corner));
    const beside = (face: readonly number[], step: number): number =>
      face[(face.indexOf(corner) + step + face.length) % face.length];
    const [before, after] = [beside(around[0], -1), beside(around[0], 1)];
    const third = around
      .map((face) => beside(face, 1))
      .filter((end) => end !== before && end !== after);
    return third.length === 1 ? [corner, before, after, third[0]] : [];
  }).flat();
}

/** One over the determinant of three unit edges in the cell whose edges are all equal. */
function idealFactor(type: number): number {
  if (type === CellType.hexahedron) return 1;
  return type === CellType.prism ? 2 / Math.sqrt(3) : Math.SQRT2;
}

/** The least determinant of the unit edges at the corners of the cell whose nodes begin at `start`. A collapsed edge gives 0. */
function leastDeterminant(
  { points: p, cells }: HybridMesh,
  start: number,
  frames: number[],
): number {
  let least = Infinity;
  for (let at = 0; at < frames.length; at += 4) {
    const a = 3 * cells[start + frames[at]];
    const b = 3 * cells[start + frames[at + 1]];
    const c = 3 * cells[start + frames[at + 2]];
    const d = 3 * cells[start + frames[at + 3]];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const wx = p[d] - p[a];
    const wy = p[d + 1] - p[a + 1];
    const wz = p[d + 2] - p[a + 2];
    const lengths = Math.sqrt(
      (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz) * (wx * wx + wy * wy + wz * wz),
    );
    const determinant =
      ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
    least = Math.min(least, determinant / lengths || 0);
  }
  return least;
}

/**
 * For each cell, the least over its corners of the determinant of its unit edges: 1 for the ideal
 * tet, pyramid, prism or cube, and 0 or less where it is collapsed or inverted. It is NaN for cells
 * that are not solid. Second-order cells are measured by their corners.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { scaledJacobians } from '@tetkit/quality';
 *
 * const warped = hybridBlock(2, ['hexahedron'], 0.2);
 * console.log(Math.min(...scaledJacobians(warped)).toFixed(2)); // 0.79
 * ```
 */
export function scaledJacobians(input: HybridMeshLike | TetMeshLike): Float64Array {
  const mesh = checkedHybridMesh(
    'tets' in input ? { points: input.points, tets: input.tets } : input,
  );
  const { cellOffsets, cellTypes } = mesh;
  const framesOf: number[][] = [];
  return new Float64Array(cellTypes.length).map((_, cell) => {
    const { linearType, dimension } = cellShape(cellTypes[cell]);
    if (dimension < 3) return NaN;
    framesOf[linearType] ??= cornerFrames(linearType);
    const least = leastDeterminant(mesh, cellOffsets[cell], framesOf[linearType]);
    const scaled = least * idealFactor(linearType);
    // The corners of a tall pyramid pass the ideal, which is no better than falling short of it.
    return Math.min(scaled, 2 - scaled);
  });
}

const INFO: MeasureInfo = { description: 'scaled Jacobian', perTet: 1, bad: 'low' };

/** The quality of a mesh of any solids. */
export interface HybridQualityReport {
  /** The number of solid cells. */
  solids: number;
  /** The sum of their signed volumes. */
  volume: number;
  /** How many have a scaled Jacobian of 0 or less. */
  notPositive: number;
  /** See {@link scaledJacobians}. Its histogram spans 0 to 1, in 20 bins by default. */
  scaledJacobian: MeasureSummary;
}

/**
 * Measures every solid cell of a hybrid mesh by its scaled Jacobian.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { hybridQualityReport } from '@tetkit/quality';
 *
 * const { solids, notPositive, scaledJacobian } = hybridQualityReport(hybridBlock(2, ['hexahedron']));
 * console.log(solids, notPositive, scaledJacobian.min.toFixed(2)); // 8 0 1.00
 * ```
 */
export function hybridQualityReport(
  given: HybridMeshLike,
  options: SummaryOptions = {},
): HybridQualityReport {
  const mesh = standardMesh(given);
  const summary = startSummary(INFO, [0, 1], { bins: 20, ...options });
  const report = { solids: 0, volume: 0, notPositive: 0 };
  const one = new Float64Array(1);
  scaledJacobians(mesh).forEach((value, cell) => {
    if (cell % CELLS_PER_CHECKPOINT === 0) {
      checkpoint(options, 'measuring', cell / mesh.cellTypes.length);
    }
    if (Number.isNaN(value)) return;
    summary.add(cell, one.fill(value));
    report.solids++;
    report.volume += cellVolume(mesh, cell);
    if (value <= 0) report.notPositive++;
  });
  return { ...report, scaledJacobian: summary.finish() };
}
