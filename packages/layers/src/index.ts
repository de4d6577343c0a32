/**
 * Boundary layers: prisms on the walls of a tet mesh.
 * @module
 */
export { addLayers, type LayeredMesh } from './add-layers.js';
export { checkLayerOptions, type Foreseen } from './check-options.js';
export { LAYER_DEFAULTS, type LayerOptions } from './options.js';
export type { WallReport } from './report.js';
