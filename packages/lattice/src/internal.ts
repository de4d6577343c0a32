// What stuffing needs to sample on threads, in a band or in pieces. Not public: anything here may change in any release.
export { farSigns } from './classify.js';
export { indexBlocks } from './link-blocks.js';
export { placeLattice, type Placement } from './placement.js';
export { findBlock, type BlockTable } from './portable/block-table.js';
export { gatherSigns, pointAt } from './portable/halo.js';
export { neighbourOf } from './portable/places.js';
export { LATTICE_KERNELS, sampleLatticeSteps } from './sample-lattice.js';
export { sampleRegionSteps } from './sample-region.js';
export { warpInPlace } from './warp.js';
export { mapWork } from './work-map.js';
