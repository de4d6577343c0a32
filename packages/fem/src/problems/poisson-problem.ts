import type { AssemblyOptions } from '../assemble.js';
import type { SpaceOptions } from '../function-space.js';
import type { ByLabel, Given } from '../given.js';
import type { BoundaryConditions } from './conditions.js';

/** The problem -div(k grad u) = f. */
export interface PoissonProblem
  extends Pick<SpaceOptions, 'order' | 'straight'>, BoundaryConditions, AssemblyOptions {
  /** k, which must be positive. Default: 1. */
  coefficient?: ByLabel<Given>;
  /** f. Default: 0. */
  source?: ByLabel<Given>;
}
