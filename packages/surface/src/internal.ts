// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { areaNormal } from './triangle.js';
export { windingVariation } from './winding-number.js';
