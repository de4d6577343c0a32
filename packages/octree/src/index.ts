/**
 * A weakly balanced octree and its graded background grid.
 * @module
 */
export { backgroundGrid, TetKind, type BackgroundGrid } from './background-grid.js';
export { buildOctree, type OctreeOptions, type Sizing } from './build-octree.js';
export type { Octree } from './octree.js';
