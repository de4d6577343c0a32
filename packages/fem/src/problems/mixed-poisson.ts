import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type HybridMeshLike,
  type TetMeshLike,
} from '@tetkit/core';
import { addScaled } from '@tetkit/core/internal';
import { factorize } from '../algebra/factorize.js';
import { largest, solveRefined } from '../algebra/refine.js';
import { constrain, type Constraints } from '../algebra/sparse.js';
import { assembleVector } from '../assemble.js';
import { sideConstraints, sideLoads } from '../boundary.js';
import { CellView } from '../cell-view.js';
import {
  functionSpace,
  numberedSpace,
  type DiscreteField,
  type FunctionSpace,
} from '../function-space.js';
import { warnOfWarpedCells } from '../geometry/warped-cells.js';
import { mapCoefficient, patchName, requirePositiveCoefficient } from '../given.js';
import type { Side } from '../sides.js';
import { requireAnchored, sideConditions, type SideConditions } from './conditions.js';
import { missesItsFlux } from './missed-flux.js';
import { normalFluxes, patchFluxes, type PatchFlux } from './patch-fluxes.js';
import type { PoissonProblem } from './poisson.js';
import { addRobinTerms, conductances } from './robin.js';
import { assembleSaddle, joinUnknowns } from './saddle.js';

/** The result of {@link solveMixedPoisson}. */
export interface MixedSolution {
  /** -k grad u, in H(div). */
  flux: DiscreteField;
  /** u, in L2. */
  potential: DiscreteField;
  /** What flows through each patch. Empty for a mesh that has none. */
  patchFluxes: PatchFlux[];
}

/**
 * A saddle point matrix has zero pivots. With this share of its lowest eigenvalue taken off the
 * potential's block, any order of elimination works, and each refinement gains as many digits.
 */
const REGULARIZATION = 1e-5;

/** The same where a weak Robin condition sets that eigenvalue. It is larger, since pivots so small would be lost in rounding. */
const ROBIN_REGULARIZATION = 1e-2;

/** What each cell conserves is the integral of its source, so that takes a rule this much higher than the order. */
const EXTRA_SOURCE_RULE = 2;

/** A flux under this share of what the potential could drive is only rounding. */
const NO_FLUX = 1e-11;

/** Throws `unsupported` if a side within the mesh has a condition. */
function requireOuterConditions(
  { mesh, sides }: FunctionSpace,
  { dirichlet, neumann, robin }: SideConditions,
): void {
  const inner = sides.find(
    (side) => !side.outer && (dirichlet(side) ?? neumann(side) ?? robin(side)) !== undefined,
  );
  if (inner?.patch === undefined) return;
  throw new TetkitError(
    'unsupported',
    `patch ${patchName(mesh, inner.patch)} lies inside the mesh, where the mixed form cannot have a condition; solve in H1 instead`,
  );
}

/** The constraints on `size` unknowns, of which the fluxes come first. The flux is prescribed on all of the boundary where u plays no part. */
function fluxConstraints(
  fluxes: FunctionSpace,
  size: number,
  isAnchor: (side: Side) => boolean,
  { neumann }: SideConditions,
): Constraints {
  const onFluxes = sideConstraints(fluxes, (side) => {
    if (!side.outer || isAnchor(side)) return undefined;
    return neumann(side) ?? 0;
  });
  const fixed = new Uint8Array(size);
  const values = new Float64Array(size);
  fixed.set(onFluxes.fixed);
  values.set(onFluxes.values);
  return { fixed, values };
}

/** What is taken off the potential's block, given the least coefficient, the size of the mesh, and ∫ h over each Robin side if nothing else anchors u. */
function shiftFor(coefficient: number, length: number, transferring: Iterable<number>): number {
  let conductance = 0;
  for (const part of transferring) conductance += part;
  const byConduction = (REGULARIZATION * coefficient) / length ** 2;
  if (conductance === 0) return byConduction;
  return Math.min(byConduction, (ROBIN_REGULARIZATION * conductance) / length ** 3);
}

/** The factors that make all unknowns fluxes: a potential counts as what it would drive through the given conductance. */
function unitsOf(fluxCount: number, potentials: FunctionSpace, conductance: number): Float64Array {
  const units = new Float64Array(fluxCount + potentials.size).fill(1);
  const view = new CellView(potentials);
  view.forEach('scaling', {}, () => {
    for (const dof of view.dofs) units[fluxCount + dof] = conductance * view.scale;
  });
  return units;
}

/**
 * Solves Poisson's equation for the flux in H(div) and the potential in L2. On cells of any shape a constant
 * is exact, and what leaves each cell is its source. Both converge at the order on affine cells. On warped
 * ones the flux loses an order, and where it then cannot converge there is a warning.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { evaluateAtPoints, solveMixedPoisson } from '@tetkit/fem';
 *
 * const { flux, potential } = solveMixedPoisson(hybridBlock(2), { order: 1, dirichlet: (x) => x });
 * console.log(flux.space.space, potential.space.space); // Hdiv L2
 * console.log(evaluateAtPoints(flux).values[0].toFixed(2)); // -1.00
 * ```
 */
export function solveMixedPoisson(
  mesh: HybridMeshLike | TetMeshLike,
  options: PoissonProblem,
): MixedSolution {
  const { coefficient = 1, source = 0, order } = options;
  const fluxes = numberedSpace(mesh, { ...options, space: 'Hdiv' });
  const potentials = functionSpace(fluxes.mesh, { order, space: 'L2' });
  const conditions = sideConditions(fluxes, options);
  const transferring = conductances(fluxes, conditions, options);
  const isAnchor = (side: Side): boolean =>
    transferring.has(side) || conditions.dirichlet(side) !== undefined;
  requireOuterConditions(fluxes, conditions);
  requireAnchored(fluxes, isAnchor);
  const { least } = requirePositiveCoefficient(fluxes.mesh, 'the coefficient', coefficient);

  const length = boxDiagonal(boundingBox(fluxes.mesh.points));
  const isFixed = fluxes.sides.some((side) => conditions.dirichlet(side) !== undefined);
  const shift = shiftFor(least, length, isFixed ? [] : transferring.values());
  const joined = joinUnknowns(fluxes, potentials);
  const resistance = mapCoefficient(coefficient, (k) => 1 / k);
  const { exact, shifted } = assembleSaddle(fluxes, potentials, joined, resistance, shift, options);

  // The unknowns are -σ and -u until the end, which leaves all the data with its own sign.
  const load = new Float64Array(joined.size);
  const rule = options.rule ?? fluxes.orders.reduce((a, b) => Math.max(a, b)) + EXTRA_SOURCE_RULE;
  load.set(sideLoads(fluxes, conditions.dirichlet, options));
  load.set(assembleVector(potentials, source, { ...options, rule }), fluxes.size);
  addRobinTerms(
    fluxes,
    transferring.keys(),
    conditions,
    { matrices: [exact, shifted], load },
    options,
  );
  const constraints = fluxConstraints(fluxes, joined.size, isAnchor, conditions);
  constrain(shifted, load, constraints);
  const rest = constrain(exact, load, constraints);

  // Refinement against the exact matrix takes the shift out again.
  const units = unitsOf(fluxes.size, potentials, least * length);
  const solution = solveRefined(exact, factorize(shifted, joined, options), rest, units);
  addScaled(solution, 1, constraints.values);
  // Unlike -x, this never gives -0.
  const coefficients = solution.map((x) => 0 - x);
  const flux = { space: fluxes, coefficients: coefficients.slice(0, fluxes.size) };
  const flows = largest(flux.coefficients) > NO_FLUX * largest(coefficients, units);
  let misses: ((cell: number) => boolean) | undefined;
  warnOfWarpedCells(fluxes, options, (cell) => {
    if (!flows) return false;
    misses ??= missesItsFlux(flux);
    return misses(cell);
  });
  return {
    flux,
    potential: { space: potentials, coefficients: coefficients.slice(fluxes.size) },
    patchFluxes: patchFluxes(fluxes, conditions, () => normalFluxes(flux, options), options),
  };
}
