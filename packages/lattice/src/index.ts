/**
 * The body-centred cubic lattice over a field: signs, cut points and warping.
 * @module
 */
export { CUBE_TETS, EDGE_DIRECTIONS } from './bcc.js';
export { cutBetween, cutPoints, cutPosition, isLiveCut } from './cuts.js';
export { BlockHalo } from './halo.js';
export {
  BLOCK_POINTS,
  pointCoordinate,
  type Cuts,
  type Lattice,
  type LatticeBlocks,
} from './lattice.js';
export { latticeTets, type LatticeTet } from './lattice-tets.js';
export type { LatticeOptions } from './placement.js';
export { latticePoints, pointFinder, pointPosition, pointSign } from './points.js';
export { RedGreenHierarchy, type RedGreenMesh, type RefinementIndicator } from './red-green.js';
export { sampleLattice } from './sample-lattice.js';
export { warpLattice, type WarpOptions } from './warp.js';
