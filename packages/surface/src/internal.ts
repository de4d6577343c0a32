// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './clearance.js';
export * from './edges.js';
export { LayerQueries } from './envelope/envelope.js';
export { buildLayer } from './envelope/layer.js';
export { allWithin, nearestWithin, offset, squaredDistance } from './envelope/nearest.js';
export * from './envelope/witnesses.js';
export * from './features.js';
export { areaNormal } from './triangle.js';
export { windingVariation } from './winding-number.js';
