/**
 * Implicit shapes: primitives, CSG, transforms, formulas, grids, callbacks, triangle soups and images.
 * @module
 */
export { fieldBounds } from './bounds.js';
export { blend, clip, complement, difference, intersection, offset, union } from './csg.js';
export {
  isPortable,
  type Affine,
  type Field,
  type FieldFunction,
  type FieldLike,
  type Primitive,
} from './field.js';
export { parseCondition, type Comparison, type Condition } from './formula/condition.js';
export { box, capsule, cylinder, halfSpace, sphere, torus } from './primitives.js';
export { createSampler, toFunction } from './sampling/create-sampler.js';
export type { Evaluator, Sampler } from './sampling/sampler.js';
export {
  formula,
  fromFunction,
  fromGrid,
  fromSurface,
  type BoundsOptions,
  type FunctionOptions,
  type Grid,
} from './sources.js';
export { rotate, scale, transform, translate } from './transform.js';
export { limitGradient, localFeatureSize } from './images/feature-size.js';
export { fromImage } from './images/from-image.js';
export { IndicatorSampler } from './images/indicator-sampler.js';
export { fromLabels, fromProbabilities, type Indicators } from './images/indicators.js';
export { isGreyImage } from './images/is-grey-image.js';
export type { MaterialOptions } from './images/material-mesh.js';
export { flowByMeanCurvature, principalCurvatures } from './level-sets/curvature.js';
export { reinitialize } from './level-sets/fast-marching.js';
export { levelSetAt, type LevelSet } from './level-sets/level-set.js';
export { toLevelSet, type LevelSetOptions } from './level-sets/to-level-set.js';
