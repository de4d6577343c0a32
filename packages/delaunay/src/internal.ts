// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { sortAlongCurve } from './insertion-order.js';
