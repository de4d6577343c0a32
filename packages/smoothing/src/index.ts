/**
 * Moves the vertices of a tet mesh: smoothing and untangling, within rules that keep its shape.
 * The steppers and the functions that take an `Editor` are for schedules of your own.
 * @module
 */
export { RULE_DEFAULTS, type Rules } from '@tetkit/editing';
export { smooth, untangle, type SmoothOptions, type Untangled } from './smooth.js';
export { SMOOTHERS, stepperOf, type Smoother } from './smoothers.js';
export { amipsStepper, type AmipsOptions } from './steppers/distortion.js';
export type { NewtonOptions } from './steppers/newton.js';
export { newtonStep } from './steppers/newton-step.js';
export { worstAngleStepper, type WorstAngleOptions } from './steppers/small-sines.js';
export { keepingVolumes } from './steppers/wall-freedom.js';
export { Sweeper } from './sweeper.js';
export { separateBoundary } from './untangling/separate-boundary.js';
export { untangleInPlace, type UntangleOptions } from './untangling/untangle-in-place.js';
