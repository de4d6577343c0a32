/**
 * Incremental 3D Delaunay tetrahedralization, and lattice refinement.
 * @module
 */
export type { DelaunayOptions } from './batch.js';
export { convexHull, Delaunay, delaunay, type DelaunayMesh } from './delaunay.js';
export { refineDelaunay, type DelaunayRefinementOptions } from './refine-delaunay.js';
export {
  refineLattice,
  REFINEMENT_BOUNDS,
  type RefinedMesh,
  type RefinementOptions,
} from './refinement/refine-lattice.js';
export { recoverSurface, type RecoveryOptions } from './recovery/recover-surface.js';
export { refineWithinWalls, type WallRefinementOptions } from './recovery/refine-within.js';
