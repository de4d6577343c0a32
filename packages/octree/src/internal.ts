// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { GridWalker } from './background-grid.js';
export { OctreeBuilder } from './octree.js';
