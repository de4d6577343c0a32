// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './images/indicator-sampler.js';
export * from './images/material-mesh.js';
export * from './images/placement.js';
