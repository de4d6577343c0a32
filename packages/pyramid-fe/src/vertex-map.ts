import { TetkitError } from '@tetkit/core';
import { dot3 } from '@tetkit/core/internal';
import type { Element, Solid, Table } from '@tetkit/elements';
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

/** The element of order 1 on each cell, whose functions weigh its corners. */
const vertexElements: Partial<Record<Solid, Element>> = {};

/** Sets the images and the Jacobians, given the table of the `size` functions that weigh the nodes. */
function setImages(
  { points, jacobians, determinants }: MappedPoints,
  { values, derivatives }: Table,
  size: number,
  nodes: ArrayLike<number>,
): void {
  for (let q = 0; q < determinants.length; q++) {
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      let dx = 0;
      let dy = 0;
      let dz = 0;
      for (let n = 1; n < size; n++) {
        const at = q * size + n;
        // Differences from the first corner keep their digits far from the origin.
        const offset = nodes[3 * n + k] - nodes[k];
        sum += values[at] * offset;
        dx += derivatives[3 * at] * offset;
        dy += derivatives[3 * at + 1] * offset;
        dz += derivatives[3 * at + 2] * offset;
      }
      points[3 * q + k] = nodes[k] + sum;
      jacobians[9 * q + k] = dx;
      jacobians[9 * q + 3 + k] = dy;
      jacobians[9 * q + 6 + k] = dz;
    }
  }
}

/** Sets the cofactors and the determinants from the Jacobians. */
function setCofactors({ jacobians, cofactors, determinants }: MappedPoints): void {
  for (let q = 0; q < determinants.length; q++) {
    for (let axis = 0; axis < 3; axis++) {
      const at = 9 * q + 3 * axis;
      const u = 9 * q + 3 * ((axis + 1) % 3);
      const v = 9 * q + 3 * ((axis + 2) % 3);
      cofactors[at] = jacobians[u + 1] * jacobians[v + 2] - jacobians[u + 2] * jacobians[v + 1];
      cofactors[at + 1] = jacobians[u + 2] * jacobians[v] - jacobians[u] * jacobians[v + 2];
      cofactors[at + 2] = jacobians[u] * jacobians[v + 1] - jacobians[u + 1] * jacobians[v];
    }
    determinants[q] = dot3(jacobians, 9 * q, cofactors, 9 * q);
  }
}

/**
 * Prepares the vertex map of a type of cell at some reference points; on a pyramid it is rational. The
 * function returned takes x, y, z of a cell's corners, and overwrites its last result.
 *
 * @example
 * ```ts
 * import { conicalRule, vertexMap } from '@tetkit/pyramid-fe';
 *
 * const { points, weights } = conicalRule(1);
 * const { determinants } = vertexMap('pyramid', points)([0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 3]);
 * const volume = weights.reduce((sum, weight, q) => sum + weight * determinants[q], 0);
 * console.log(volume.toFixed(3)); // 4.000
 * ```
 */
export function vertexMap(
  cell: Solid,
  reference: ArrayLike<number>,
): (corners: ArrayLike<number>) => MappedPoints {
  vertexElements[cell] ??= finiteElement(cell, { space: 'H1', order: 1 });
  const { size, tabulate } = vertexElements[cell];
  return weightedMap(cell, size, tabulate(reference));
}

/** The map that weighs a cell's `size` nodes by the functions of a table, which sum to 1. */
export function weightedMap(
  cell: string,
  size: number,
  table: Table,
): (nodes: ArrayLike<number>) => MappedPoints {
  const count = table.values.length / size;
  const result = {
    points: new Float64Array(3 * count),
    jacobians: new Float64Array(9 * count),
    cofactors: new Float64Array(9 * count),
    determinants: new Float64Array(count),
  };
  return (nodes) => {
    if (nodes.length !== 3 * size) {
      throw new TetkitError(
        'bad-option',
        `a ${cell} has ${3 * size} coordinates, not ${nodes.length}`,
      );
    }
    setImages(result, table, size, nodes);
    setCofactors(result);
    return result;
  };
}
