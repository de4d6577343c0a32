/**
 * The stencils of isosurface stuffing, and the parameters with their guaranteed angles.
 * @module
 */
export {
  PRESETS,
  type AngleBounds,
  type AngleRange,
  type Preset,
  type PresetName,
} from './presets.js';
export { stencilCase, stuffingStencils, type StencilTable } from './stuffing-stencils.js';
