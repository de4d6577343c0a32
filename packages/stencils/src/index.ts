/**
 * The stencils of isosurface stuffing, the parameters with their guaranteed angles, and the proof.
 * @module
 */
export {
  PRESETS,
  type AngleBounds,
  type AngleRange,
  type Preset,
  type PresetName,
} from './presets.js';
export { stencilOf, type StencilNode } from './stencil-of.js';
export { stencilCase, stuffingStencils, twistOf, type StencilTable } from './stuffing-stencils.js';
export { proveBounds, type BoundVerdict, type Proof, type ProofOptions } from './proof/prove.js';
