/**
 * Function spaces, assembly and solvers on hybrid meshes.
 * @module
 */
export { conjugateGradients, type IterationOptions } from './algebra/conjugate-gradients.js';
export { factorize } from './algebra/factorize.js';
export { solveRefined } from './algebra/refine.js';
export {
  constrain,
  multiply,
  type CellUnknowns,
  type Constraints,
  type MemoryOptions,
  type SymmetricMatrix,
} from './algebra/sparse.js';
export {
  assembleMatrix,
  assembleVector,
  type AssemblyOptions,
  type BilinearForm,
} from './assemble.js';
export { assembleBoundaryVector, boundaryConstraints } from './boundary.js';
export { errorNorms, type ErrorNorms } from './error-norms.js';
export { evaluate, evaluateAtPoints, interpolate, type ExactField } from './fields.js';
export {
  functionSpace,
  type DiscreteField,
  type FunctionSpace,
  type SpaceOptions,
} from './function-space.js';
export type { ByLabel, Given, Value } from './given.js';
export { solutionMesh, type SolutionMeshOptions } from './output/solution-mesh.js';
export type { BoundaryConditions, Robin } from './problems/conditions.js';
export {
  cavityModes,
  solveMaxwell,
  type CavityMode,
  type CavityOptions,
  type MaxwellMedium,
  type MaxwellOptions,
} from './problems/maxwell.js';
export { solveMixedPoisson, type MixedSolution } from './problems/mixed-poisson.js';
export type { PatchFlux } from './problems/patch-fluxes.js';
export {
  solvePeriodicPoisson,
  type PeriodicPoissonOptions,
  type PeriodicPoissonSolution,
} from './problems/periodic-poisson.js';
export {
  solvePoisson,
  type PoissonOptions,
  type PoissonProblem,
  type PoissonSolution,
} from './problems/poisson.js';
export type { Side } from './sides.js';
