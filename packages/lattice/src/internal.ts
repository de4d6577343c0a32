// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './bcc.js';
export { blockSigns, type Placement } from './find-blocks.js';
export * from './halo.js';
export * from './lattice.js';
export { estimateVolume } from './limits.js';
export { LATTICE_KERNELS, placeLattice, sampleLatticeSteps } from './sample-lattice.js';
export { isWarpSettled, warpInPlace } from './warp.js';
export { mapWork } from './work-map.js';
