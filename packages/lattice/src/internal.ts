// What stuffing needs to sample on threads, in a band or in pieces. Not public: anything here may change in any release.
export { farSigns } from './classify.js';
export { blockPositions } from './lattice.js';
export { placeLattice, type Placement } from './placement.js';
export { LATTICE_KERNELS, sampleLatticeSteps } from './sample-lattice.js';
export { sampleRegionSteps } from './sample-region.js';
export { warpInPlace } from './warp.js';
export { mapWork } from './work-map.js';
