/**
 * Red-green level-set meshing: coarse, sturdy tet meshes for large deformation.
 * @module
 */
export { COMPRESSIONS, type Compression } from './compress.js';
export { meshLevelSet, type LevelSetMesh, type RedGreenOptions } from './mesh-level-set.js';
export { trimSurface } from './trim-surface.js';
