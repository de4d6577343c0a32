import { boundingBox, boxDiagonal, TetkitError, type HybridMesh, type TetMesh } from '@tetkit/core';
import { addScaled } from '@tetkit/core/internal';
import type { Element } from '@tetkit/elements';
import { PADDING } from '../algebra/dense.js';
import { factorize } from '../algebra/factorize.js';
import { solveRefined } from '../algebra/refine.js';
import {
  addCellMatrix,
  constrain,
  emptyMatrix,
  type CellUnknowns,
  type Constraints,
  type SymmetricMatrix,
} from '../algebra/sparse.js';
import { assembleVector, formAdder, samplings, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads, type OnSides } from '../boundary.js';
import { perKey } from '../cache.js';
import { CellView, type Sampling } from '../cell-view.js';
import { functionSpace, type DiscreteField, type FunctionSpace } from '../function-space.js';
import { mapCoefficient, requirePositiveCoefficient, type ByLabel, type Given } from '../given.js';
import { requireAnchored, type PoissonProblem } from './poisson.js';

/** The result of {@link solveMixedPoisson}. */
export interface MixedSolution {
  /** -k grad u, in H(div). */
  flux: DiscreteField;
  /** u, in L2. */
  potential: DiscreteField;
}

/**
 * A saddle point matrix has zero pivots. With this share of its lowest eigenvalue taken off the
 * potential's block, any order of elimination works, and each refinement gains as many digits.
 */
const REGULARIZATION = 1e-5;

/** The unknowns of two spaces on one mesh, the second after the first. */
function joinUnknowns(
  first: FunctionSpace,
  second: FunctionSpace,
): CellUnknowns & { mesh: HybridMesh } {
  const dofOffsets = first.dofOffsets.map((offset, cell) => offset + second.dofOffsets[cell]);
  const dofs = new Int32Array(first.dofs.length + second.dofs.length);
  let to = 0;
  for (let cell = 0; cell + 1 < dofOffsets.length; cell++) {
    for (let at = first.dofOffsets[cell]; at < first.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.dofs[at];
    }
    for (let at = second.dofOffsets[cell]; at < second.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.size + second.dofs[at];
    }
  }
  return { mesh: first.mesh, size: first.size + second.size, dofOffsets, dofs };
}

/** Takes ∫ v div σ over the cell in view off its matrix, in the rows of the potential, which follow those of the flux. */
function subtractDivergence(
  local: Float64Array,
  stride: number,
  flux: CellView,
  fluxSampling: Sampling,
  potentialValues: Float64Array,
): void {
  const { weights, table } = fluxSampling;
  const { determinants } = fluxSampling.map(flux.corners);
  const fluxSize = flux.element.size;
  const potentialSize = potentialValues.length / weights.length;
  for (let q = 0; q < weights.length; q++) {
    for (let i = 0; i < potentialSize; i++) {
      const factor = (weights[q] * potentialValues[q * potentialSize + i]) / determinants[q];
      const row = (fluxSize + i) * stride;
      for (let j = 0; j < fluxSize; j++) {
        local[row + j] -= factor * table.derivatives[q * fluxSize + j];
      }
    }
  }
}

/** The matrix of ∫ σ·τ / k - u div τ - v div σ, and the same less `shift` times ∫ u v. */
function assembleSaddle(
  fluxes: FunctionSpace,
  potentials: FunctionSpace,
  joined: CellUnknowns,
  resistance: ByLabel<Given>,
  shift: number,
  options: AssemblyOptions,
): { exact: SymmetricMatrix; shifted: SymmetricMatrix } {
  const flux = new CellView(fluxes);
  const potential = new CellView(potentials);
  const samplingFor = samplings(options);
  const addFluxMass = formAdder(flux, fluxes, { mass: resistance }, options);
  const addShift = formAdder(potential, potentials, { mass: -shift }, options);
  const exact = emptyMatrix(joined, options);
  const shifted = { ...exact, values: exact.values.slice() };
  const localFor = perKey(
    ({ size }: Element) => new Float64Array((size + potential.element.size + PADDING) ** 2),
  );
  flux.forEach('assembling', options, () => {
    potential.moveTo(flux.cell);
    const fluxSize = flux.element.size;
    const potentialSize = potential.element.size;
    const stride = fluxSize + potentialSize + PADDING;
    const dofs = joined.dofs.subarray(
      joined.dofOffsets[flux.cell],
      joined.dofOffsets[flux.cell + 1],
    );

    const local = localFor(flux.element).fill(0);
    addFluxMass(local, stride);
    const potentialValues = samplingFor(potential.element).table.values;
    subtractDivergence(local, stride, flux, samplingFor(flux.element), potentialValues);
    flux.orientMatrix(local, fluxSize + potentialSize, stride);
    addCellMatrix(exact, dofs, local, stride);

    const potentialBlock = local.subarray(fluxSize * (stride + 1));
    addShift(potentialBlock, stride);
    potential.orientMatrix(potentialBlock, potentialSize, stride);
    addCellMatrix(shifted, dofs, local, stride);
  });
  return { exact, shifted };
}

/** Throws `unsupported` if a side within the mesh has a condition. */
function requireOuterConditions(
  { sides }: FunctionSpace,
  dirichlet: OnSides,
  neumann: OnSides,
): void {
  const inner = sides.find(
    (side) => !side.outer && (dirichlet(side) ?? neumann(side)) !== undefined,
  );
  if (!inner) return;
  throw new TetkitError(
    'unsupported',
    `patch ${inner.patch} lies inside the mesh, where the mixed form cannot have a condition; solve in H1 instead`,
  );
}

/** The constraints on `size` unknowns, of which the fluxes come first. The flux is prescribed on all of the boundary where u is not. */
function fluxConstraints(
  fluxes: FunctionSpace,
  size: number,
  dirichlet: OnSides,
  neumann: OnSides,
): Constraints {
  const onFluxes = sideConstraints(fluxes, (side) => {
    if (!side.outer || dirichlet(side) !== undefined) return undefined;
    return neumann(side) ?? 0;
  });
  const fixed = new Uint8Array(size);
  const values = new Float64Array(size);
  fixed.set(onFluxes.fixed);
  values.set(onFluxes.values);
  return { fixed, values };
}

/**
 * Solves Poisson's equation for the flux in H(div) and the potential in L2, which conserves the flux
 * cell by cell. Both converge at the order on affine cells, and may lose some of it on others.
 */
export function solveMixedPoisson(
  mesh: HybridMesh | TetMesh,
  options: PoissonProblem,
): MixedSolution {
  const { coefficient = 1, source = 0, dirichlet = 0, neumann = {}, order } = options;
  const fluxes = functionSpace(mesh, { ...options, space: 'Hdiv' });
  const potentials = functionSpace(fluxes.mesh, { order, space: 'L2' });
  const dirichletOn = onSides(fluxes, dirichlet, neumann);
  const neumannOn = onSides(fluxes, neumann);
  requireAnchored(fluxes, (side) => (side.outer ? dirichletOn(side) : undefined));
  requireOuterConditions(fluxes, dirichletOn, neumannOn);
  const { least } = requirePositiveCoefficient(fluxes.mesh, 'the coefficient', coefficient);

  const shift = (REGULARIZATION * least) / boxDiagonal(boundingBox(fluxes.mesh.points)) ** 2;
  const joined = joinUnknowns(fluxes, potentials);
  const resistance = mapCoefficient(coefficient, (k) => 1 / k);
  const { exact, shifted } = assembleSaddle(fluxes, potentials, joined, resistance, shift, options);

  // The unknowns are -σ and -u until the end, which leaves all the data with its own sign.
  const load = new Float64Array(joined.size);
  load.set(sideLoads(fluxes, dirichletOn, options));
  load.set(assembleVector(potentials, source, options), fluxes.size);
  const constraints = fluxConstraints(fluxes, joined.size, dirichletOn, neumannOn);
  constrain(shifted, load, constraints);
  const rest = constrain(exact, load, constraints);

  // Refinement against the exact matrix takes the shift out again.
  const solution = solveRefined(exact, factorize(shifted, joined, options), rest);
  addScaled(solution, 1, constraints.values);
  // Unlike -x, this never gives -0.
  const coefficients = solution.map((x) => 0 - x);
  return {
    flux: { space: fluxes, coefficients: coefficients.slice(0, fluxes.size) },
    potential: { space: potentials, coefficients: coefficients.slice(fluxes.size) },
  };
}
