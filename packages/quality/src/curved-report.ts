import { CellType, cellVolume, standardMesh, type HybridMeshLike } from '@tetkit/core';
import { JACOBIAN_COEFFICIENTS, jacobianCoefficients } from './jacobian-coefficients.js';
import { leastOfCubic } from './least-of-cubic.js';
import type { MeasureInfo } from './measures.js';
import { CELLS_PER_CHECKPOINT, startSummary, type SummaryOptions } from './report.js';
import type { MeasureSummary } from './summary.js';
import { checkedHybridMesh, checkpoint } from '@tetkit/core/internal';

const INFO: MeasureInfo = { description: 'Jacobian ratio', perTet: 1, bad: 'low' };

/** What curved edges do to the ten-node tets of a mesh. */
export interface CurvedQualityReport {
  /** The number of ten-node tets. */
  tets: number;
  /** Their volume, less that of the straight tets on their corners. */
  addedVolume: number;
  /** How many have positive corners, and yet a Jacobian of 0 or less somewhere. */
  folded: number;
  /** The first such cell, or -1. */
  firstFolded: number;
  /**
   * The least Jacobian determinant anywhere in a tet, over that of the straight tet, to within 1e-4.
   * It is 1 for a straight tet. Its histogram spans 0 to 1, in 20 bins by default.
   */
  jacobianRatio: MeasureSummary;
}

/**
 * Measures the ten-node tets of a mesh by their Jacobians. Returns nothing if it has none.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { toSecondOrder } from '@tetkit/mesher';
 * import { curvedQualityReport } from '@tetkit/quality';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const curved = toSecondOrder(stuff(sphere(1), { size: 0.4 }), { field: sphere(1) });
 * const report = curvedQualityReport(curved);
 * console.log(report?.folded, report && report.addedVolume > 0); // 0 true
 * ```
 */
export function curvedQualityReport(
  input: HybridMeshLike,
  options: SummaryOptions = {},
): CurvedQualityReport | undefined {
  const standard = standardMesh(input);
  if (!standard.cellTypes.includes(CellType.tet10)) return undefined;
  const mesh = checkedHybridMesh(standard);
  const { cellTypes, cellOffsets } = mesh;
  const summary = startSummary(INFO, [0, 1], { bins: 20, ...options });
  const report = { tets: 0, addedVolume: 0, folded: 0, firstFolded: -1 };
  const coefficients = new Float64Array(JACOBIAN_COEFFICIENTS);
  const one = new Float64Array(1);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cell % CELLS_PER_CHECKPOINT === 0) {
      checkpoint(options, 'measuring', cell / cellTypes.length);
    }
    if (cellTypes[cell] !== CellType.tet10) continue;
    jacobianCoefficients(mesh, cellOffsets[cell], coefficients);
    const ratio = leastOfCubic(coefficients);
    const mean = coefficients.reduce((sum, value) => sum + value) / JACOBIAN_COEFFICIENTS;
    const straightVolume = cellVolume(mesh, cell);
    summary.add(cell, one.fill(ratio));
    report.tets++;
    report.addedVolume += mean * Math.abs(straightVolume) - straightVolume;
    if (ratio > 0 || straightVolume <= 0) continue;
    if (report.folded === 0) report.firstFolded = cell;
    report.folded++;
  }
  return { ...report, jacobianRatio: summary.finish() };
}
