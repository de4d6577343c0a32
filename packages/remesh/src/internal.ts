// Shared with the envelope method. Not public: anything here may change in any release.
export { rescueWorstTets } from './improve/rescue-worst-tets.js';
export { sweepBadTets, Sweeps } from './improve/sweeps.js';
export { Toolbox } from './improve/toolbox.js';
