/**
 * Changes the connectivity of a tet mesh: single flips, splits and collapses, and the schedules that improve, simplify and adapt.
 * @module
 */
export {
  improve,
  IMPROVE_DEFAULTS,
  IMPROVE_METHODS,
  type ImproveOptions,
} from './improve/improve.js';
export { MeshEditor } from './mesh-editor.js';
export type { Remeshed } from './remeshed.js';
export { simplify, type SimplifyOptions } from './simplify/simplify.js';
export { adapt, ADAPT_DEFAULTS, type Adapted, type AdaptOptions } from './adapt/adapt.js';
export type { MetricBounds } from './adapt/bounds.js';
export {
  ERROR_METRIC_DEFAULTS,
  errorMetric,
  type ErrorMetricOptions,
} from './adapt/error-metric.js';
export { metricFit, type MetricFit } from './adapt/fit.js';
export { limitMetricGradient } from './adapt/gradation.js';
export { recoverHessian } from './adapt/hessian.js';
export { adaptHybrid } from './adapt/hybrid.js';
export { intersectMetrics } from './adapt/intersect.js';
export type { MetricFunction, MetricSource, MetricValues } from './adapt/source.js';
