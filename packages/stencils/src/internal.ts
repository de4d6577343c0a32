// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { EDGE_ENDS, twistOf } from './stuffing-stencils.js';
