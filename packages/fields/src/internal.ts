// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { MaterialMesher, type Draft } from './images/material-mesh.js';
