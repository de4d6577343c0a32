/**
 * Quadrature and finite elements of any order on pyramids, and the maps of all four solids.
 * @module
 */
export { inverseMap } from './inverse-map.js';
export { isoparametricMap, nodeFunctions, referenceNodes } from './isoparametric-map.js';
export { bernsteinMatrices, type BernsteinMatrices } from './matrices.js';
export { pullBack, pushForward } from './piola.js';
export { conicalRule, finiteElement, pyramidElement } from './pyramid-element.js';
export { vertexMap, type MappedPoints } from './vertex-map.js';
