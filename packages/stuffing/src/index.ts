/**
 * Isosurface stuffing: tet meshes of implicit shapes with guaranteed angles.
 * @module
 */
export {
  STUFF_DEFAULTS,
  type QuadrupleZero,
  type StuffedMesh,
  type StuffOptions,
} from './options.js';
export { stuff, stuffAsync } from './stuff.js';
