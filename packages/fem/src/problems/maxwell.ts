import { boundingBox, boxDiagonal, type HybridMesh, type TetMesh } from '@tetkit/core';
import { addScaled, requirePositive } from '@tetkit/core/internal';
import { requireCount } from '@tetkit/elements/internal';
import { factorize, solveRefined } from '../algebra/factorize.js';
import { lowestModes } from '../algebra/lowest-modes.js';
import { constrain } from '../algebra/sparse.js';
import { assembleMatrix, assembleVector, type AssemblyOptions } from '../assemble.js';
import { onSides, sideConstraints, sideLoads } from '../boundary.js';
import { functionSpace, type DiscreteField, type SpaceOptions } from '../function-space.js';
import { mapCoefficient, positiveRange, type ByLabel, type Given, type Value } from '../given.js';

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

/** Solves the time-harmonic Maxwell equations for the electric field, with the direct solver. */
export function solveMaxwell(mesh: HybridMesh | TetMesh, options: MaxwellOptions): DiscreteField {
  const { permittivity = 1, permeability = 1, source = 0, dirichlet = 0, neumann = {} } = options;
  const omega = requirePositive('omega', options.omega);
  const space = functionSpace(mesh, { ...options, space: 'Hcurl' });
  const fixedSides = onSides(space, dirichlet, neumann);
  positiveRange(space.mesh, 'the permeability', permeability);
  const form = {
    stiffness: mapCoefficient(permeability, (mu) => 1 / mu),
    mass: mapCoefficient(permittivity, (epsilon) => -omega * omega * epsilon),
  };
  const matrix = assembleMatrix(space, form, options);
  const load = assembleVector(space, source, options);
  addScaled(load, 1, sideLoads(space, onSides(space, neumann), options));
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

const MAX_MODES = 100;

/** The lowest resonances of a cavity, each as often as it occurs. Static fields, whose eigenvalue is 0, are left out. */
export function cavityModes(mesh: HybridMesh | TetMesh, options: CavityOptions): CavityMode[] {
  const { permittivity = 1, permeability = 1, magnetic = [] } = options;
  const count = requireCount('count', options.count ?? 6, 1, MAX_MODES);
  const space = functionSpace(mesh, { ...options, space: 'Hcurl' });
  const walls = sideConstraints(
    space,
    onSides(space, 0, Object.fromEntries(magnetic.map((patch) => [patch, 0]))),
  );
  const slowness =
    positiveRange(space.mesh, 'the permittivity', permittivity)[1] *
    positiveRange(space.mesh, 'the permeability', permeability)[1];
  // A tenth of the eigenvalue of half a wave across the whole cavity.
  const shift = 1 / (slowness * boxDiagonal(boundingBox(space.mesh.points)) ** 2);
  const [stiffness, mass] = [
    { stiffness: mapCoefficient(permeability, (mu) => 1 / mu) },
    { mass: permittivity },
  ].map((form) => assembleMatrix(space, form, options));
  for (const matrix of [stiffness, mass]) constrain(matrix, walls.values, walls);
  const solveShifted = factorize(
    { ...mass, values: mass.values.map((entry, at) => shift * entry + stiffness.values[at]) },
    space,
    options,
  );
  return lowestModes({ stiffness, mass, solveShifted, fixed: walls.fixed }, count, options).map(
    ({ value, vector }) => ({ space, coefficients: vector, eigenvalue: value }),
  );
}
