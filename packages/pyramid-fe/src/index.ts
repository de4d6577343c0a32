/**
 * Quadrature and finite elements of any order on pyramids, and the maps of all four solids.
 * @module
 */
export { bernsteinMatrices, type BernsteinMatrices } from './matrices.js';
export { conicalRule, finiteElement, pyramidElement } from './pyramid-element.js';
export { inverseMap, pullBack, pushForward, vertexMap, type MappedPoints } from './vertex-map.js';
