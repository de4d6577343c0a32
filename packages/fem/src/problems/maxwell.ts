import { boundingBox, boxDiagonal, type HybridMeshLike, type TetMeshLike } from '@tetkit/core';
import { addScaled, requireCount, requirePositive } from '@tetkit/core/internal';
import { factorize } from '../algebra/factorize.js';
import { solveRefined } from '../algebra/refine.js';
import { lowestModes } from '../algebra/lowest-modes.js';
import { constrain } from '../algebra/sparse.js';
import { assembleMatrix, assembleVector, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads } from '../boundary.js';
import { functionSpace, type DiscreteField, type SpaceOptions } from '../function-space.js';
import {
  mapCoefficient,
  requirePositiveCoefficient,
  type ByLabel,
  type Given,
  type Value,
} from '../given.js';

/** The space and the lossless materials of a problem in H(curl). */
export interface MaxwellMedium extends Omit<SpaceOptions, 'space'>, AssemblyOptions {
  /** ε. Default: 1. */
  permittivity?: ByLabel<Given>;
  /** μ, which must be positive. Default: 1. */
  permeability?: ByLabel<Given>;
}

/** The problem curl(curl E / μ) - ω² ε E = f. */
export interface MaxwellOptions extends MaxwellMedium {
  /** ω, above 0. */
  omega: number;
  /** f. Default: 0. */
  source?: ByLabel<Given<Value>>;
  /** A vector with the tangential part of E, on the named patches or on all of the boundary that is not in `neumann`. Default: 0, a perfect conductor. */
  dirichlet?: ByLabel<Given<Value>>;
  /** (curl E / μ) × n on the named patches. Where neither is given it is 0. */
  neumann?: Readonly<Record<string | number, Given<Value>>>;
}

/**
 * Solves the time-harmonic Maxwell equations for the electric field, with the direct solver.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { errorNorms, solveMaxwell } from '@tetkit/fem';
 *
 * // With ω = 1, the constant field E = (1, 0, 0) has the source -E.
 * const options = { order: 1, omega: 1, source: [-1, 0, 0], dirichlet: [1, 0, 0] };
 * const field = solveMaxwell(hybridBlock(2), options);
 * console.log(errorNorms(field, { value: [1, 0, 0] }).l2 < 1e-10); // true
 * ```
 */
export function solveMaxwell(
  mesh: HybridMeshLike | TetMeshLike,
  options: MaxwellOptions,
): DiscreteField {
  const { permittivity = 1, permeability = 1, source = 0, dirichlet = 0, neumann = {} } = options;
  const omega = requirePositive('omega', options.omega);
  const space = functionSpace(mesh, { ...options, space: 'Hcurl' });
  const fixedSides = onSides(space, dirichlet, neumann);
  requirePositiveCoefficient(space.mesh, 'the permeability', permeability);

  const form = {
    stiffness: mapCoefficient(permeability, (mu) => 1 / mu),
    mass: mapCoefficient(permittivity, (epsilon) => -omega * omega * epsilon),
  };
  const matrix = assembleMatrix(space, form, options);
  const load = assembleVector(space, source, options);
  addScaled(load, 1, sideLoads(space, onSides(space, neumann), options));

  // Solve for what the field has beyond its values on the boundary, and add those back.
  const constraints = sideConstraints(space, fixedSides);
  const rest = constrain(matrix, load, constraints);
  const coefficients = solveRefined(matrix, factorize(matrix, space, options), rest);
  addScaled(coefficients, 1, constraints.values);
  return { space, coefficients };
}

/** Options of {@link cavityModes}. The permittivity must be positive. */
export interface CavityOptions extends MaxwellMedium {
  /** How many modes, up to 100. Default: 6. */
  count?: number;
  /** Patches that are magnetic walls, such as planes of symmetry. The rest of the boundary is a perfect conductor. */
  magnetic?: readonly (string | number)[];
}

/** A resonance, scaled so that ∫ ε E·E = 1. */
export interface CavityMode extends DiscreteField {
  /** ω². */
  eigenvalue: number;
}

/** The solver keeps several vectors for each mode and orthogonalizes them all, so its work grows with the square of this. */
const MAX_MODES = 100;

/**
 * The lowest resonances of a cavity, each as often as it occurs. Static fields, whose eigenvalue is 0, are left out.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { cavityModes } from '@tetkit/fem';
 *
 * // The lowest resonance of the unit cube has ω² = 2π², or 19.74.
 * const [lowest] = cavityModes(hybridBlock(2, ['hexahedron']), { order: 2, family: 'first', count: 1 });
 * console.log(lowest.eigenvalue.toFixed(1)); // 19.9
 * ```
 */
export function cavityModes(
  mesh: HybridMeshLike | TetMeshLike,
  options: CavityOptions,
): CavityMode[] {
  const { permittivity = 1, permeability = 1, magnetic = [] } = options;
  const count = requireCount('count', options.count ?? 6, 1, MAX_MODES);
  const space = functionSpace(mesh, { ...options, space: 'Hcurl' });
  const magneticPatches = Object.fromEntries(magnetic.map((patch) => [patch, 0]));
  const walls = sideConstraints(space, onSides(space, 0, magneticPatches));
  const epsilon = requirePositiveCoefficient(space.mesh, 'the permittivity', permittivity).greatest;
  const mu = requirePositiveCoefficient(space.mesh, 'the permeability', permeability).greatest;

  const reluctivity = mapCoefficient(permeability, (value) => 1 / value);
  const stiffness = assembleMatrix(space, { stiffness: reluctivity }, options);
  const mass = assembleMatrix(space, { mass: permittivity }, options);
  constrain(stiffness, walls.values, walls);
  constrain(mass, walls.values, walls);

  // About a tenth of the eigenvalue of half a wave across the whole cavity, in its slowest material.
  const shift = 1 / (epsilon * mu * boxDiagonal(boundingBox(space.mesh.points)) ** 2);
  const shiftedValues = mass.values.map((entry, at) => shift * entry + stiffness.values[at]);
  const solveShifted = factorize({ ...mass, values: shiftedValues }, space, options);

  const modes = lowestModes({ stiffness, mass, solveShifted, fixed: walls.fixed }, count, options);
  return modes.map(({ value, vector }) => ({ space, coefficients: vector, eigenvalue: value }));
}
