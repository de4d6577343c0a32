/**
 * Moves the vertices of a tet mesh: smoothing and untangling, within rules that keep its shape.
 * @module
 */
export { RULE_DEFAULTS, type Rules } from './rules.js';
export {
  smooth,
  SMOOTHERS,
  untangle,
  type Smoother,
  type SmoothOptions,
  type Untangled,
} from './smooth.js';
