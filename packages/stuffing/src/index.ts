/**
 * Isosurface stuffing: tet meshes of implicit shapes with guaranteed angles.
 * @module
 */
export {
  STUFF_DEFAULTS,
  type QuadrupleZero,
  type StuffedMesh,
  type StuffedSurface,
  type StuffOptions,
  type SurfaceOptions,
} from './options.js';
export { planStuffing, type StuffPlanOptions } from './plan-stuffing.js';
export { stuffingOctree } from './stuffing-octree.js';
export { stuff, stuffAsync, stuffSurface, stuffSurfaceAsync } from './stuff.js';
