// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './build-element.js';
export { requirePoints, resolveOptions } from './element.js';
export * from './form.js';
export { requireCount } from './jacobi.js';
export * from './shapes.js';
export * from './trace.js';
