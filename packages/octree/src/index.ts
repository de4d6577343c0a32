/**
 * A weakly balanced octree and its graded background grid.
 * @module
 */
export { backgroundGrid, type BackgroundGrid } from './background-grid.js';
export { buildOctree, type OctreeOptions, type Sizing } from './build-octree.js';
export { GridWalker, TetKind, type TetVisitor } from './grid-walker.js';
export type { Octree } from './octree.js';
export { octreeAround, type OctreeAroundOptions } from './octree-around.js';
