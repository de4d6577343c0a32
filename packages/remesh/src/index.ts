/**
 * Changes the connectivity of a tet mesh: single flips, splits and collapses, and the schedules that improve and simplify.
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
