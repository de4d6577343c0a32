import { TetkitError } from '@tetkit/core';
import { requireChoice, requireCount } from '@tetkit/core/internal';
import type { Entity, Solid } from './entities.js';
import { componentsOf } from './form.js';

/** The spaces of the de Rham complex, in its order. */
export const SPACES = ['H1', 'Hcurl', 'Hdiv', 'L2'] as const;

/** The name of a space. */
export type Space = (typeof SPACES)[number];

/** The families of H(curl). */
export const FAMILIES = ['optimal', 'first', 'nigam-phillips'] as const;

/**
 * A family of H(curl), the same on all cells that are to be joined.
 *
 * - `optimal` (Bergot and Duruflé 2013) converges at its order on any cell.
 * - `first`, Nédélec's first family with their pyramid, is smaller, and loses one order on cells that are not affine.
 * - `nigam-phillips` has the smallest pyramid, R(1), which needs a parallelogram for its base. It is
 *   the one that makes an exact sequence with the other three spaces.
 */
export type Family = (typeof FAMILIES)[number];

/** A kind of basis: `hierarchical` for any space, `nodal` for the optimal and first families of H(curl), `bernstein` for H1. */
export type Basis = 'hierarchical' | 'nodal' | 'bernstein';

/** The highest order of an element. */
export const MAX_ORDER = 10;

/** Which element to make. */
export interface ElementOptions {
  /** The space. */
  space: Space;
  /** From 1 to {@link MAX_ORDER}. It numbers the whole complex: H1 holds all polynomials of this degree, and the other spaces those of one less. */
  order: number;
  /** For H(curl). Default: `optimal`. */
  family?: Family;
  /** Default: `hierarchical`. */
  basis?: Basis;
}

/** Values and derivatives at some points. For an element they are ordered by point, then function, then component. */
export interface Table {
  /** One number in H1 and L2, and three in H(curl) and H(div). */
  values: Float64Array;
  /** The gradient, the curl or the divergence; empty in L2. */
  derivatives: Float64Array;
}

/** The functions that are tied to an entity. Their traces vanish on every entity that does not contain it. */
export interface EntityFunctions extends Entity {
  /** The first function. */
  start: number;
  /** Their number. */
  count: number;
}

/** A basis on a reference cell. */
export interface Element extends Required<ElementOptions> {
  /** The cell. */
  cell: Solid;
  /** The number of functions. */
  size: number;
  /** The functions by entity, in their order. */
  entities: EntityFunctions[];
  /** For each function, the lowest order that has it. It never falls within an entity. */
  orders: Uint8Array;
  /** Evaluates all functions at the points x, y, z, x, y, z, … */
  tabulate: (points: ArrayLike<number>) => Table;
  /** The hierarchical element of the space before, whose derivatives are this one's kernel; absent for H1. */
  potentials?: () => Element;
}

/**
 * How many numbers a function of a space has at one point of a {@link Table}, and how many its derivative has.
 *
 * @example
 * ```ts
 * import { componentCounts } from '@tetkit/elements';
 *
 * console.log(componentCounts('H1'), componentCounts('Hdiv')); // [ 1, 3 ] [ 3, 1 ]
 * ```
 */
export function componentCounts(space: Space): [values: number, derivatives: number] {
  const degree = SPACES.indexOf(requireChoice('space', space, SPACES));
  return [componentsOf(degree), componentsOf(degree + 1)];
}

function basesOf(space: Space, family: Family): Basis[] {
  if (space === 'H1') return ['hierarchical', 'bernstein'];
  if (space === 'Hcurl' && family !== 'nigam-phillips') return ['hierarchical', 'nodal'];
  return ['hierarchical'];
}

/**
 * Checks the options of an element without making it, and fills in their defaults. Outside H(curl) the
 * family is always `nigam-phillips`. Throws `bad-option`, or `limit-exceeded` for too high an order.
 *
 * @example
 * ```ts
 * import { resolveElementOptions } from '@tetkit/elements';
 *
 * const { family, basis } = resolveElementOptions({ space: 'Hcurl', order: 2 });
 * console.log(family, basis); // optimal hierarchical
 * ```
 */
export function resolveElementOptions(options: ElementOptions): Required<ElementOptions> {
  const { space, order, family = 'optimal', basis = 'hierarchical' } = options;
  requireChoice('space', space, SPACES);
  requireChoice('family', family, FAMILIES);
  if (order > MAX_ORDER) {
    throw new TetkitError(
      'limit-exceeded',
      `order ${order} is over the limit of ${MAX_ORDER}; refine the mesh instead`,
    );
  }
  requireCount('order', order, 1, MAX_ORDER);
  const owner = space === 'Hcurl' ? `the ${family} family` : space;
  requireChoice(`the basis of ${owner}`, basis, basesOf(space, family));
  return { space, order, family: space === 'Hcurl' ? family : 'nigam-phillips', basis };
}
