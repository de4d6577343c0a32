/**
 * The body-centred cubic lattice over a field: signs, cut points and warping.
 * @module
 */
export { CUBE_TETS } from './bcc.js';
export { cutPoints } from './cuts.js';
export { BlockHalo } from './halo.js';
export type { Cuts, Lattice, LatticeBlocks } from './lattice.js';
export { latticeTets, type LatticeTet } from './lattice-tets.js';
export type { LatticeOptions } from './placement.js';
export { latticePoints, pointFinder } from './points.js';
export { BLOCK_POINTS, EDGE_DIRECTIONS, pointCoordinate } from './portable/places.js';
export {
  cutBetween,
  cutPosition,
  isLiveCut,
  pointPosition,
  pointSign,
} from './portable/queries.js';
export { RedGreenHierarchy, type RedGreenMesh, type RefinementIndicator } from './red-green.js';
export { sampleLattice } from './sample-lattice.js';
export { warpLattice, type WarpOptions } from './warp.js';
