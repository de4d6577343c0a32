/**
 * Isosurfaces straight from tets, pyramids, prisms and hexahedra.
 * @module
 */
export {
  extractIsosurface,
  leastSquaresGradients,
  type Isosurface,
  type IsosurfaceOptions,
} from './extract-isosurface.js';
