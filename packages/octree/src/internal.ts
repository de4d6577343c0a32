// What stuffing needs to build a grid in slices, and in WebAssembly. Not public: anything here may change in any release.
export { numberGrid } from './number-grid.js';
export { balanceAround } from './octree-around.js';
export { listOctantTets, type OctantTets } from './portable/tets.js';
export type { Tree } from './octree.js';
