/**
 * The body-centred cubic lattice over a field: signs, cut points and warping.
 * @module
 */
export type { Cuts, Lattice, LatticeBlocks } from './lattice.js';
export { cutPoints, latticePoints } from './positions.js';
export { sampleLattice, type LatticeOptions } from './sample-lattice.js';
export { warpLattice, type WarpOptions } from './warp.js';
export { RedGreenHierarchy, type RedGreenMesh, type RefinementIndicator } from './red-green.js';
