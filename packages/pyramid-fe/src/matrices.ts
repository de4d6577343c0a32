import { TetkitError } from '@tetkit/core';
import { referenceCell } from '@tetkit/elements';
import { conicalRule, pyramidElement } from './pyramid-element.js';
import { pushForward } from './piola.js';
import { vertexMap } from './vertex-map.js';

/** The matrices of the Bernstein-Bézier basis B on a pyramid, each row after row in the order of the element's functions. */
export interface BernsteinMatrices {
  /** The number of rows and columns. */
  size: number;
  /** ∫ Bi Bj. */
  mass: Float64Array;
  /** ∫ Bi ∂Bj/∂x, then the same for y and z. */
  weakDerivatives: Float64Array[];
  /** ∫ ∇Bi·∇Bj. It is exact only if the base is a parallelogram; the others always are. */
  stiffness: Float64Array;
}

/** Throws `bad-mesh` unless the pyramid's Jacobian is positive at its corners. */
function requirePositiveJacobian(corners: ArrayLike<number>): void {
  const { determinants } = vertexMap('pyramid', referenceCell('pyramid').points)(corners);
  if (determinants.every((determinant) => determinant > 0)) return;
  throw new TetkitError(
    'bad-mesh',
    'the pyramid has a Jacobian that is not positive; its base must be convex, and counter-clockwise seen from the apex',
  );
}

/**
 * The matrices of Chan and Warburton, section 3.1, on the pyramid with the given x, y, z of its corners, or on the reference one.
 *
 * @example
 * ```ts
 * import { bernsteinMatrices } from '@tetkit/pyramid-fe';
 *
 * // The functions sum to 1, so the mass matrix sums to the volume.
 * const { size, mass } = bernsteinMatrices(2);
 * console.log(size, mass.reduce((a, b) => a + b).toFixed(4)); // 14 0.3333
 * ```
 */
export function bernsteinMatrices(
  order: number,
  corners: ArrayLike<number> = referenceCell('pyramid').points,
): BernsteinMatrices {
  const { size, tabulate } = pyramidElement({ space: 'H1', order, basis: 'bernstein' });
  requirePositiveJacobian(corners);
  const { points, weights } = conicalRule(order);
  const map = vertexMap('pyramid', points)(corners);
  const { values, derivatives } = pushForward('H1', tabulate(points), map);
  const mass = new Float64Array(size * size);
  const stiffness = new Float64Array(size * size);
  const weakDerivatives = [0, 1, 2].map(() => new Float64Array(size * size));
  for (let q = 0; q < weights.length; q++) {
    const weight = weights[q] * map.determinants[q];
    for (let i = 0; i < size; i++) {
      const a = q * size + i;
      for (let j = 0; j < size; j++) {
        const b = q * size + j;
        mass[i * size + j] += weight * values[a] * values[b];
        for (let k = 0; k < 3; k++) {
          weakDerivatives[k][i * size + j] += weight * values[a] * derivatives[3 * b + k];
          stiffness[i * size + j] += weight * derivatives[3 * a + k] * derivatives[3 * b + k];
        }
      }
    }
  }
  return { size, mass, weakDerivatives, stiffness };
}
