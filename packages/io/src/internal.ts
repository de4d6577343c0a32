// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { stamp, STAMP_BYTES, stampOf } from './vtk/pvtu.js';
