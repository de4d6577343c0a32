// Shared among tetkit's own packages. Not public: anything here may change in any release.
export { meshSoupAndSolid, solidOfOriented, type RegionVolume, type Solid } from './solid.js';
export { gradedSizing } from './sizing/graded-sizing.js';
