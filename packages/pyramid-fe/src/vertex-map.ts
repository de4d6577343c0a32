import { cellShape, CellType, TetkitError } from '@tetkit/core';
import { SPACES, type Element, type Solid, type Space, type Table } from '@tetkit/elements';
import { componentsOf, requirePoints } from '@tetkit/elements/internal';
import { finiteElement } from './pyramid-element.js';

/** A cell's map at some reference points. */
export interface MappedPoints {
  /** x, y, z of each image. */
  points: Float64Array;
  /** Nine numbers for each point: the derivatives of the image along reference x, then y, then z. */
  jacobians: Float64Array;
  /** The cross products of those three vectors, y × z first: the determinant times the inverse transpose. */
  cofactors: Float64Array;
  /** The determinant at each point. */
  determinants: Float64Array;
}

const vertexElements: Partial<Record<Solid, Element>> = {};

/**
 * Prepares the vertex map of a type of cell at some reference points; on a pyramid it is rational. The
 * function returned takes x, y, z of a cell's corners, and overwrites its last result.
 */
export function vertexMap(
  cell: Solid,
  reference: ArrayLike<number>,
): (corners: ArrayLike<number>) => MappedPoints {
  const { size, tabulate } = (vertexElements[cell] ??= finiteElement(cell, {
    space: 'H1',
    order: 1,
  }));
  const { values, derivatives } = tabulate(reference);
  const count = reference.length / 3;
  const [points, jacobians, cofactors, determinants] = [3, 9, 9, 1].map(
    (width) => new Float64Array(width * count),
  );
  const result = { points, jacobians, cofactors, determinants };
  return (corners) => {
    if (corners.length !== 3 * size) {
      throw new TetkitError(
        'bad-option',
        `a ${cell} has ${3 * size} corner coordinates, not ${corners.length}`,
      );
    }
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < 3; k++) {
        let sum = 0;
        let dx = 0;
        let dy = 0;
        let dz = 0;
        for (let n = 1, at = q * size + 1; n < size; n++, at++) {
          // Differences keep their digits far from the origin.
          const offset = corners[3 * n + k] - corners[k];
          sum += values[at] * offset;
          dx += derivatives[3 * at] * offset;
          dy += derivatives[3 * at + 1] * offset;
          dz += derivatives[3 * at + 2] * offset;
        }
        points[3 * q + k] = corners[k] + sum;
        jacobians[9 * q + k] = dx;
        jacobians[9 * q + 3 + k] = dy;
        jacobians[9 * q + 6 + k] = dz;
      }
      for (let axis = 0, at = 9 * q; axis < 3; axis++, at += 3) {
        const u = 9 * q + 3 * ((axis + 1) % 3);
        const v = 9 * q + 3 * ((axis + 2) % 3);
        cofactors[at] = jacobians[u + 1] * jacobians[v + 2] - jacobians[u + 2] * jacobians[v + 1];
        cofactors[at + 1] = jacobians[u + 2] * jacobians[v] - jacobians[u] * jacobians[v + 2];
        cofactors[at + 2] = jacobians[u] * jacobians[v + 1] - jacobians[u + 1] * jacobians[v];
      }
      determinants[q] =
        jacobians[9 * q] * cofactors[9 * q] +
        jacobians[9 * q + 1] * cofactors[9 * q + 1] +
        jacobians[9 * q + 2] * cofactors[9 * q + 2];
    }
    return result;
  };
}

function transform(
  degree: number,
  values: Float64Array,
  { jacobians, cofactors, determinants }: MappedPoints,
  forward: boolean,
): Float64Array {
  const result = new Float64Array(values.length);
  const perPoint = values.length / determinants.length;
  // A 1-form goes forward by the inverse transpose and back by the transpose; a 2-form the other way round.
  const matrices = (degree === 1) === forward ? cofactors : jacobians;
  const [row, column] = forward ? [1, 3] : [3, 1];
  for (let q = 0; q < determinants.length; q++) {
    const scale =
      degree === 0 ? 1 : forward ? 1 / determinants[q] : degree === 3 ? determinants[q] : 1;
    for (let at = q * perPoint; at < (q + 1) * perPoint; at += componentsOf(degree)) {
      if (degree % 3 === 0) result[at] = scale * values[at];
      else {
        for (let k = 0, m = 9 * q; k < 3; k++, m += row) {
          result[at + k] =
            scale *
            (matrices[m] * values[at] +
              matrices[m + column] * values[at + 1] +
              matrices[m + 2 * column] * values[at + 2]);
        }
      }
    }
  }
  return result;
}

function transformTable(
  space: Space,
  { values, derivatives = new Float64Array(0) }: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
  forward: boolean,
): Table {
  const degree = SPACES.indexOf(space);
  return {
    values: transform(degree, values, map, forward),
    derivatives: transform(degree + 1, derivatives, map, forward),
  };
}

/** The Piola map of a space: takes a table of any number of functions from the reference cell to a real one. */
export function pushForward(
  space: Space,
  table: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
): Table {
  return transformTable(space, table, map, true);
}

/** The inverse of {@link pushForward}. */
export function pullBack(
  space: Space,
  table: Pick<Table, 'values'> & Partial<Table>,
  map: MappedPoints,
): Table {
  return transformTable(space, table, map, false);
}

const NEWTON_STEPS = 50;

/** The reference points that a cell's vertex map takes to the given ones; NaN for one so far outside that none is found. */
export function inverseMap(
  cell: Solid,
  corners: ArrayLike<number>,
  points: ArrayLike<number>,
): Float64Array {
  const shift = (values: ArrayLike<number>): Float64Array =>
    requirePoints(values).map((x, at) => x - corners[at % 3]);
  const [local, targets] = [shift(corners), shift(points)];
  const result = new Float64Array(targets.length).fill(
    cellShape(CellType[cell]).corners < 8 ? 0.25 : 0.5,
  );
  const size = Math.max(...local.map(Math.abs));
  for (let step = 0; ; step++) {
    const map = vertexMap(cell, result)(local);
    const misses = targets.map((x, at) => x - map.points[at]);
    const isOpen = (at: number): boolean =>
      misses
        .subarray(at - (at % 3), at - (at % 3) + 3)
        .some((miss) => !(Math.abs(miss) <= 1e-14 * size));
    if (step === NEWTON_STEPS || !misses.some((_, at) => isOpen(at))) {
      return result.map((x, at) => (isOpen(at) ? NaN : x));
    }
    // The inverse Jacobian is the pull-back of a 2-form, over the determinant.
    transform(2, misses, map, false).forEach((move, at) => {
      const next = result[at] + move / map.determinants[Math.floor(at / 3)];
      if (isOpen(at) && Number.isFinite(next)) result[at] = next;
    });
  }
}
