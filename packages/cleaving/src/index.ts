/**
 * Lattice cleaving: multi-material tet meshes of label maps and probability maps.
 * @module
 */
export { cleave, cleaveAsync, type CleavedMesh, type CleaveOptions } from './cleave.js';
export { planCleaving } from './plan-cleaving.js';
