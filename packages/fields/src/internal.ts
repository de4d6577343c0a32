// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { MaterialMesher, type Draft } from './images/material-mesh.js';
export { cutSearch } from './sampling/find-cuts.js';
export type { SteeredSampler } from './sampling/sampler.js';
