// Shared among tetkit's own packages. Not public: anything here may change in any release.
export * from './improve/improve.js';
export * from './improve/schedule.js';
export * from './improve/sweeps.js';
export * from './improve/toolbox.js';
export * from './improve/trial.js';
export * from './improve/rescuer.js';
export * from './operations/collapser.js';
export * from './operations/edit.js';
export * from './operations/flipper.js';
export * from './operations/splitter.js';
