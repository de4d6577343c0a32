/**
 * Lattice cleaving: multi-material tet meshes of label maps and probability maps.
 * @module
 */
export { cleave, type CleavedMesh, type CleaveOptions } from './cleave.js';
export { cleaveAsync, type CleaveAsyncOptions } from './cleave-async.js';
export { planCleaving } from './plan-cleaving.js';
