import { standardMesh, TetkitError, type TaskOptions, type TetMeshLike } from '@tetkit/core';
import { checkpoint, requireChoice, requireWellFormed } from '@tetkit/core/internal';
import { AngleBins } from './angle-bins.js';
import { measureTets } from './measure-tets.js';
import { MEASURES, type Measure, type MeasureInfo } from './measures.js';
import { Summarizer, type MeasureSummary } from './summary.js';
import { TetGeometry } from './tet-geometry.js';

/** Progress is reported, and the signal looked at, once in so many cells. */
export const CELLS_PER_CHECKPOINT = 0x20000;

/** How measures are summarised. */
export interface SummaryOptions extends TaskOptions {
  /** The number of bins in each histogram. Default: 18, which is 10° a bin for angles. */
  bins?: number;
  /** How many of the worst cells to list for each measure. Default: 5. */
  worst?: number;
}

/** Options of {@link qualityReport}. */
export interface QualityOptions<M extends Measure> extends SummaryOptions {
  /** The measures to take; each costs time. Default: all. */
  measures?: readonly M[];
}

/** The quality of a tet mesh. */
export interface QualityReport<M extends Measure = Measure> {
  /** The number of tets. */
  tets: number;
  /** The sum of their signed volumes. */
  volume: number;
  /** How many are flat or inverted, decided exactly. */
  notPositive: number;
  /** The chosen measures. */
  measures: Record<M, MeasureSummary>;
}

/** A summarizer with checked options. */
export function startSummary(
  info: MeasureInfo,
  span: readonly [number, number],
  options: SummaryOptions,
): Summarizer {
  const { bins = 18, worst = 5 } = options;
  const areBinsValid = Number.isInteger(bins) && bins > 0 && bins <= 1e6;
  const isWorstValid = Number.isInteger(worst) && worst >= 0;
  if (!areBinsValid || !isWorstValid) {
    throw new TetkitError(
      'bad-option',
      `bins must be a whole number from 1 to 1e6 and worst one from 0, not ${bins} and ${worst}`,
    );
  }
  return new Summarizer(info, span, bins, worst);
}

/**
 * Measures every tet, and returns extremes, means, histograms and the worst tets.
 *
 * @example
 * ```ts
 * import { qualityReport } from '@tetkit/quality';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const { dihedral, radiusRatio } = qualityReport(mesh).measures;
 * console.log(dihedral.min.toFixed(1), radiusRatio.min.toFixed(2)); // 54.7 0.73
 * ```
 */
export function qualityReport<M extends Measure = Measure>(
  given: TetMeshLike,
  options: QualityOptions<M> = {},
): QualityReport<M> {
  const mesh = standardMesh(given);
  const all = Object.keys(MEASURES) as M[];
  const names = (options.measures ?? all).map((name) => requireChoice('measure', name, all));
  const tets = requireWellFormed(mesh).tets.length / 4;
  const summaries = names.map((name) => {
    const info: MeasureInfo = MEASURES[name];
    return startSummary(
      info,
      info.span ?? [0, measureTets(mesh, name).reduce((a, b) => Math.max(a, b), 0)],
      options,
    );
  });
  const geometry = new TetGeometry();
  // No measure has more values than the plane angles.
  const values = new Float64Array(MEASURES.plane.perTet);
  const dihedral = names.indexOf('dihedral' as M);
  const bins = new AngleBins(summaries[dihedral]?.counts.length ?? 1);
  let volume = 0;
  let notPositive = 0;
  for (let t = 0; t < tets; t++) {
    if (t % CELLS_PER_CHECKPOINT === 0) checkpoint(options, 'measuring', t / tets);
    geometry.load(mesh, t);
    volume += geometry.determinant / 6;
    if (geometry.determinant <= 0) notPositive++;
    for (let m = 0; m < names.length; m++) {
      if (m === dihedral) {
        geometry.summarizeDihedrals(t, bins, summaries[m]);
        continue;
      }
      geometry.measure(names[m], values);
      summaries[m].add(t, values);
    }
  }
  const measures = Object.fromEntries(names.map((name, m) => [name, summaries[m].finish()]));
  return { tets, volume, notPositive, measures: measures as Record<M, MeasureSummary> };
}
