import {
  boundingBox,
  findPeriodicSides,
  periodicAxesOf,
  TetkitError,
  type HybridMeshLike,
  type PeriodicAxes,
  type TetMeshLike,
  type Vec3,
} from '@tetkit/core';
import { addScaled, dot, requireChoice, UnionFind } from '@tetkit/core/internal';
import { conjugateGradients } from '../algebra/conjugate-gradients.js';
import { factorize } from '../algebra/factorize.js';
import { solveRefined } from '../algebra/refine.js';
import { cellsWithUnknowns, constrain, multiply, type SymmetricMatrix } from '../algebra/sparse.js';
import { assembleMatrix } from '../assemble.js';
import { interpolate } from '../fields.js';
import { functionSpace, type DiscreteField } from '../function-space.js';
import { requirePositiveCoefficient } from '../given.js';
import { mergedMatrix, periodicUnknowns, type PeriodicUnknowns } from '../periodic-space.js';
import { defaultSolver, type PoissonOptions } from './poisson.js';

/** Options of {@link solvePeriodicPoisson}. */
export interface PeriodicPoissonOptions extends Omit<
  PoissonOptions,
  'order' | 'source' | 'dirichlet' | 'neumann' | 'robin'
> {
  /** The order of all elements. */
  order: number;
  /** The axes along which the cell repeats. The rest of its boundary is insulated. Default: those of a periodic mesh, or else `'xyz'`. */
  periodic?: PeriodicAxes;
  /** The mean gradient of u, which must be 0 along any other axis. Default: 1 along the first periodic axis. */
  meanGradient?: Vec3;
}

/** The result of {@link solvePeriodicPoisson}. */
export interface PeriodicPoissonSolution extends DiscreteField {
  /** Those of conjugate gradients, for all axes together; 0 for the direct solver. */
  iterations: number;
  /** The effective conductivity, as three rows of three. It is 0 in the row and column of an axis that is not periodic. */
  conductivity: number[][];
  /** The mean of -k grad u over the bounding box, pores included. */
  meanFlux: number[];
}

/** u is known but for a constant in each connected part, so one vertex of each is held. */
function oneUnknownOfEachPart(unknowns: PeriodicUnknowns): Uint8Array {
  const { size, dofs, dofOffsets } = unknowns;
  const solids = cellsWithUnknowns(unknowns);
  const parts = new UnionFind(size);
  for (const cell of solids) {
    for (let at = dofOffsets[cell] + 1; at < dofOffsets[cell + 1]; at++) {
      parts.join(dofs[dofOffsets[cell]], dofs[at]);
    }
  }
  const fixed = new Uint8Array(size);
  const isHeld = new Uint8Array(size);
  for (const cell of solids) {
    const atVertex = dofs[dofOffsets[cell]];
    if (!isHeld[parts.find(atVertex)]) fixed[atVertex] = 1;
    isHeld[parts.find(atVertex)] = 1;
  }
  return fixed;
}

/** Returns what adds to a function the periodic one that makes its energy least, and counts the iterations. */
function relaxer(
  stiffness: SymmetricMatrix,
  unknowns: PeriodicUnknowns,
  options: PeriodicPoissonOptions,
): (u: Float64Array) => number {
  const { space, merged, size } = unknowns;
  const choice = options.solver ?? defaultSolver(space);
  const isDirect = requireChoice('solver', choice, ['direct', 'iterative']) === 'direct';
  const matrix = mergedMatrix(stiffness, unknowns, options);
  const fixed = oneUnknownOfEachPart(unknowns);
  const zeros = new Float64Array(size);
  constrain(matrix, zeros, { fixed, values: zeros });
  const factors = isDirect && factorize(matrix, { ...unknowns, mesh: space.mesh }, options);
  return (u) => {
    const load = new Float64Array(size);
    for (const [n, force] of multiply(stiffness, u).entries()) {
      if (!fixed[merged[n]]) load[merged[n]] -= force;
    }
    const { solution, iterations } = factors
      ? { solution: solveRefined(matrix, factors, load), iterations: 0 }
      : conjugateGradients(matrix, load, options);
    for (let n = 0; n < u.length; n++) u[n] += solution[merged[n]];
    return iterations;
  };
}

function meanGradientOf({ meanGradient }: PeriodicPoissonOptions, axes: number[]): number[] {
  if (!meanGradient) return [0, 1, 2].map((axis) => Number(axis === axes[0]));
  const fits = (x: number, axis: number): boolean =>
    Number.isFinite(x) && (x === 0 || axes.includes(axis));
  if (meanGradient.length === 3 && meanGradient.every(fits)) return [...meanGradient];
  throw new TetkitError(
    'bad-option',
    `the mean gradient must be three finite numbers, and 0 along an axis that is not periodic, not ${meanGradient.join(',')}`,
  );
}

/**
 * Solves -div(k grad u) = 0 in a periodic cell, where u is a mean gradient times x plus a periodic function. It does so for
 * each axis, and the energies give the effective conductivity, whose error is the square of the gradient's.
 * Throws `bad-mesh` unless the opposite sides match.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { solvePeriodicPoisson } from '@tetkit/fem';
 *
 * // Two layers conduct by their harmonic mean across x, and by their arithmetic mean along y.
 * const coefficient = (x: number) => (x < 0.5 ? 1 : 3);
 * const cell = hybridBlock(2, ['hexahedron']);
 * const { conductivity } = solvePeriodicPoisson(cell, { order: 1, coefficient });
 * console.log(conductivity[0][0].toFixed(2), conductivity[1][1].toFixed(2)); // 1.50 2.00
 * ```
 */
export function solvePeriodicPoisson(
  mesh: HybridMeshLike | TetMeshLike,
  options: PeriodicPoissonOptions,
): PeriodicPoissonSolution {
  const { coefficient = 1 } = options;
  if (typeof options.order !== 'number') {
    throw new TetkitError('bad-option', 'a periodic problem takes one order for all its cells');
  }
  const whole = functionSpace(mesh, { ...options, space: 'H1' });
  const sides = findPeriodicSides(whole.mesh, options.periodic ?? periodicAxesOf(mesh) ?? 'xyz');
  const axes = sides.map(({ axis }) => axis);
  const gradient = meanGradientOf(options, axes);
  requirePositiveCoefficient(whole.mesh, 'the coefficient', coefficient);

  const unknowns = periodicUnknowns(whole, sides);
  const { space } = unknowns;
  const stiffness = assembleMatrix(space, { stiffness: coefficient }, options);
  const relax = relaxer(stiffness, unknowns, options);
  const box = boundingBox(space.mesh.points, space.mesh.cells);
  const volume = (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  let iterations = 0;
  const solutions = [0, 1, 2].map((axis) => {
    if (!axes.includes(axis)) return new Float64Array(space.size);
    const value = (x: number, y: number, z: number): number => [x, y, z][axis] - box[axis];
    const u = interpolate(space, { value }, options).coefficients;
    iterations += relax(u);
    return u;
  });

  const forces = solutions.map((u) => multiply(stiffness, u));
  const conductivity = solutions.map((u) => forces.map((force) => dot(u, force) / volume));
  const meanFlux = conductivity.map((row) => row.reduce((sum, k, n) => sum - k * gradient[n], 0));
  const coefficients = new Float64Array(space.size);
  for (const axis of axes) addScaled(coefficients, gradient[axis], solutions[axis]);
  return { space, coefficients, iterations, conductivity, meanFlux };
}
