/**
 * Element measures, histograms and reports.
 * @module
 */
export { curvedQualityReport, type CurvedQualityReport } from './curved-report.js';
export { drawHistogram, type DrawingOptions } from './draw-histogram.js';
export {
  finiteVolumeMeasures,
  finiteVolumeReport,
  type FiniteVolumeMeasures,
} from './finite-volume.js';
export { jacobianCoefficients } from './jacobian-coefficients.js';
export { measureTets } from './measure-tets.js';
export { MEASURES, type Measure, type MeasureInfo } from './measures.js';
export { findPoorTets, POOR_ANGLE, poorAnglesWarning, type PoorTet } from './poor-tets.js';
export {
  qualityReport,
  type QualityOptions,
  type QualityReport,
  type SummaryOptions,
} from './report.js';
export type { Histogram, MeasureSummary, WorstCell } from './summary.js';
export {
  hybridQualityReport,
  scaledJacobians,
  type HybridQualityReport,
} from './scaled-jacobian.js';
