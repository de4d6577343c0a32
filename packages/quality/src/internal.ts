// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { escapeMarkup } from './draw-histogram.js';
