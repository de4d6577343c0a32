import { boundingBox, boxDiagonal, TetkitError, type HybridMesh, type TetMesh } from '@tetkit/core';
import { addScaled } from '@tetkit/core/internal';
import type { Element } from '@tetkit/elements';
import { PADDING } from '../algebra/dense.js';
import { factorize, solveRefined } from '../algebra/factorize.js';
import {
  addCellMatrix,
  constrain,
  emptyMatrix,
  type CellUnknowns,
  type SymmetricMatrix,
} from '../algebra/sparse.js';
import { assembleVector, formAdder, samplings, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads } from '../boundary.js';
import { CellView, perKey } from '../cell-view.js';
import { functionSpace, type DiscreteField, type FunctionSpace } from '../function-space.js';
import { mapCoefficient, positiveRange, type ByLabel, type Given } from '../given.js';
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
  for (let cell = 0, to = 0; cell + 1 < dofOffsets.length; cell++) {
    for (let at = first.dofOffsets[cell]; at < first.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.dofs[at];
    }
    for (let at = second.dofOffsets[cell]; at < second.dofOffsets[cell + 1]; at++) {
      dofs[to++] = first.size + second.dofs[at];
    }
  }
  return { mesh: first.mesh, size: first.size + second.size, dofOffsets, dofs };
}

/** The matrix of ∫ σ·τ / k - u div τ - v div σ, and the same less `shift` times ∫ u v. */
function assembleSaddle(
  fluxes: FunctionSpace,
  potentials: FunctionSpace,
  joined: CellUnknowns,
  resistance: ByLabel<Given>,
  shift: number,
  options: AssemblyOptions,
): SymmetricMatrix[] {
  const [flux, potential] = [new CellView(fluxes), new CellView(potentials)];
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
    const [first, second] = [flux.element.size, potential.element.size];
    const stride = first + second + PADDING;
    const local = localFor(flux.element).fill(0);
    addFluxMass(local, stride);
    const sampling = samplingFor(flux.element);
    const { determinants } = sampling.map(flux.corners);
    const { values } = samplingFor(potential.element).table;
    for (let q = 0; q < determinants.length; q++) {
      for (let i = 0; i < second; i++) {
        const factor = (sampling.weights[q] * values[q * second + i]) / determinants[q];
        for (let j = 0; j < first; j++) {
          local[(first + i) * stride + j] -= factor * sampling.table.derivatives[q * first + j];
        }
      }
    }
    const dofs = joined.dofs.subarray(
      joined.dofOffsets[flux.cell],
      joined.dofOffsets[flux.cell + 1],
    );
    const corner = local.subarray(first * (stride + 1));
    flux.orientMatrix(local, first + second, stride);
    addCellMatrix(exact, dofs, local, stride);
    addShift(corner, stride);
    potential.orientMatrix(corner, second, stride);
    addCellMatrix(shifted, dofs, local, stride);
  });
  return [exact, shifted];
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
  const known = onSides(fluxes, dirichlet, neumann);
  const flowing = onSides(fluxes, neumann);
  requireAnchored(fluxes, (side) => (side.outer ? known(side) : undefined));
  const inner = fluxes.sides.find(
    (side) => !side.outer && (known(side) ?? flowing(side)) !== undefined,
  );
  if (inner) {
    throw new TetkitError(
      'unsupported',
      `patch ${inner.patch} lies inside the mesh, where the mixed form cannot have a condition; solve in H1 instead`,
    );
  }
  const [least] = positiveRange(fluxes.mesh, 'the coefficient', coefficient);
  const shift = (REGULARIZATION * least) / boxDiagonal(boundingBox(fluxes.mesh.points)) ** 2;
  const joined = joinUnknowns(fluxes, potentials);
  const [exact, shifted] = assembleSaddle(
    fluxes,
    potentials,
    joined,
    mapCoefficient(coefficient, (k) => 1 / k),
    shift,
    options,
  );

  // The unknowns are -σ and -u until the end, which leaves all the data with its own sign.
  const load = new Float64Array(joined.size);
  const constraints = { fixed: new Uint8Array(joined.size), values: new Float64Array(joined.size) };
  load.set(sideLoads(fluxes, known, options));
  load.set(assembleVector(potentials, source, options), fluxes.size);
  const { fixed, values } = sideConstraints(fluxes, (side) =>
    side.outer && known(side) === undefined ? (flowing(side) ?? 0) : undefined,
  );
  constraints.fixed.set(fixed);
  constraints.values.set(values);
  constrain(shifted, load, constraints);
  const rest = constrain(exact, load, constraints);
  const solution = solveRefined(exact, factorize(shifted, joined, options), rest);
  addScaled(solution, 1, constraints.values);
  const coefficients = solution.map((x) => 0 - x);
  return {
    flux: { space: fluxes, coefficients: coefficients.slice(0, fluxes.size) },
    potential: { space: potentials, coefficients: coefficients.slice(fluxes.size) },
  };
}
