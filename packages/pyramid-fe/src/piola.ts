import { SPACES, type Space, type Table } from '@tetkit/elements';
import type { MappedPoints } from './vertex-map.js';

/** From the reference cell to a real one, or back. */
type Direction = 'forward' | 'back';

/** The factor on a form of a degree, besides its matrix. The cofactors hold one determinant already. */
function scaleOf(degree: number, determinant: number, direction: Direction): number {
  if (degree === 0) return 1;
  if (direction === 'forward') return 1 / determinant;
  return degree === 3 ? determinant : 1;
}

/** Maps forms of degree 0 or 3, which have one component. */
function mapScalars(
  degree: number,
  values: Float64Array,
  { determinants }: MappedPoints,
  direction: Direction,
): Float64Array {
  const result = new Float64Array(values.length);
  const perPoint = values.length / determinants.length;
  for (let q = 0; q < determinants.length; q++) {
    const scale = scaleOf(degree, determinants[q], direction);
    for (let at = q * perPoint; at < (q + 1) * perPoint; at++) result[at] = scale * values[at];
  }
  return result;
}

/** Maps forms of degree 1 or 2, which have three components. */
function mapVectors(
  degree: number,
  values: Float64Array,
  { jacobians, cofactors, determinants }: MappedPoints,
  direction: Direction,
): Float64Array {
  const result = new Float64Array(values.length);
  const perPoint = values.length / determinants.length;
  // A 1-form goes forward by the inverse transpose of the Jacobian, and back by the transpose.
  // A 2-form goes forward by the Jacobian, and back by the inverse.
  const isForward = direction === 'forward';
  const usesCofactors = isForward ? degree === 1 : degree === 2;
  const matrices = usesCofactors ? cofactors : jacobians;
  const rowStep = isForward ? 1 : 3;
  const columnStep = isForward ? 3 : 1;
  for (let q = 0; q < determinants.length; q++) {
    const scale = scaleOf(degree, determinants[q], direction);
    for (let at = q * perPoint; at < (q + 1) * perPoint; at += 3) {
      for (let k = 0; k < 3; k++) {
        const row = 9 * q + k * rowStep;
        result[at + k] =
          scale *
          (matrices[row] * values[at] +
            matrices[row + columnStep] * values[at + 1] +
            matrices[row + 2 * columnStep] * values[at + 2]);
      }
    }
  }
  return result;
}

function mapComponents(
  degree: number,
  values: Float64Array,
  map: MappedPoints,
  direction: Direction,
): Float64Array {
  if (degree === 1 || degree === 2) return mapVectors(degree, values, map, direction);
  return mapScalars(degree, values, map, direction);
}

function mapTable(
  space: Space,
  { values, derivatives = new Float64Array(0) }: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
  direction: Direction,
): Table {
  const degree = SPACES.indexOf(space);
  return {
    values: mapComponents(degree, values, map, direction),
    derivatives: mapComponents(degree + 1, derivatives, map, direction),
  };
}

/**
 * The Piola map of a space: takes a table of any number of functions from the reference cell to a real one.
 *
 * @example
 * ```ts
 * import { finiteElement, pushForward, vertexMap } from '@tetkit/pyramid-fe';
 *
 * const point = [0.25, 0.25, 0.25];
 * const table = finiteElement('tet', { space: 'H1', order: 1 }).tabulate(point);
 * // This tet is twice the size of the reference one, so gradients are half as large.
 * const map = vertexMap('tet', point)([0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2]);
 * console.log(table.derivatives[0], pushForward('H1', table, map).derivatives[0]); // -1 -0.5
 * ```
 */
export function pushForward(
  space: Space,
  table: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
): Table {
  return mapTable(space, table, map, 'forward');
}

/**
 * The inverse of {@link pushForward}.
 *
 * @example
 * ```ts
 * import { pullBack, vertexMap } from '@tetkit/pyramid-fe';
 *
 * // This tet is twice the size of the reference one.
 * const map = vertexMap('tet', [0.25, 0.25, 0.25])([0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2]);
 * console.log(pullBack('Hdiv', { values: Float64Array.of(1, 0, 0) }, map).values.join(' ')); // 4 0 0
 * ```
 */
export function pullBack(
  space: Space,
  table: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
): Table {
  return mapTable(space, table, map, 'back');
}
