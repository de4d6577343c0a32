/**
 * Splits pyramids, prisms and hexahedra into conforming tets, with no new point.
 * @module
 */
export { MAX_SPLIT_INDICES, splitCell } from './split-cell.js';
export { splitMesh, type Split, type SplitOptions } from './split-mesh.js';
