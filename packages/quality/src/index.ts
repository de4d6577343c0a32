/**
 * Element measures, histograms and reports.
 * @module
 */
export { drawHistogram, type DrawingOptions } from './draw-histogram.js';
export { measureTets } from './measure-tets.js';
export { MEASURES, type Measure, type MeasureInfo } from './measures.js';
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
