import { cellShape, CellType, TetkitError, type CellTypeName } from '@tetkit/core';
import { matchNodes, requireChoice } from '@tetkit/core/internal';
import { referenceCell, type Solid, type Table } from '@tetkit/elements';
import { finiteElement } from './pyramid-element.js';
import { weightedMap, type MappedPoints } from './vertex-map.js';

/** The solid with the corners of a type of cell. Throws `bad-option` for a type that is not solid. */
function solidOf(type: CellTypeName): Solid {
  requireChoice('cell', type, Object.keys(CellType));
  const { dimension, linearType } = cellShape(CellType[type]);
  if (dimension < 3) throw new TetkitError('bad-option', `a ${type} is not a solid`);
  return cellShape(linearType).name as Solid;
}

/**
 * x, y, z in the reference cell of each node of a solid of first or second order, such as `tet10`.
 *
 * @example
 * ```ts
 * import { referenceNodes } from '@tetkit/pyramid-fe';
 *
 * console.log([...referenceNodes('tet10').subarray(12, 15)]); // [ 0.5, 0, 0 ]
 * ```
 */
export function referenceNodes(type: CellTypeName): Float64Array {
  const { points } = referenceCell(solidOf(type));
  const middles = cellShape(CellType[type]).nodes.flatMap((corners) =>
    [0, 1, 2].map(
      (k) => corners.reduce((sum, corner) => sum + points[3 * corner + k], 0) / corners.length,
    ),
  );
  return Float64Array.from(middles);
}

/** A table with one column for each row of `combinations`, which weighs the columns of the given table. */
function combineColumns(
  table: Float64Array,
  width: number,
  combinations: number[][],
): Float64Array {
  const size = combinations[0].length;
  const count = table.length / size / width;
  const result = new Float64Array(count * combinations.length * width);
  let to = 0;
  for (let q = 0; q < count; q++) {
    for (const factors of combinations) {
      for (let k = 0; k < width; k++) {
        for (let n = 0; n < size; n++) result[to] += factors[n] * table[(q * size + n) * width + k];
        to++;
      }
    }
  }
  return result;
}

/**
 * At some reference points, the functions of a solid that are 1 at one node and 0 at the others, with their
 * gradients. They span H1 of the cell's order, less the functions of faces and interiors that have no node.
 *
 * @example
 * ```ts
 * import { nodeFunctions } from '@tetkit/pyramid-fe';
 *
 * const { values } = nodeFunctions('pyramid', [0.25, 0.25, 0.5]);
 * console.log(Array.from(values, (x) => x.toFixed(3)).join(' ')); // 0.125 0.125 0.125 0.125 0.500
 * ```
 */
export function nodeFunctions(type: CellTypeName, reference: ArrayLike<number>): Table {
  const solid = solidOf(type);
  const { nodes, corners } = cellShape(CellType[type]);
  const order = nodes.length > corners ? 2 : 1;
  const { size, entities, tabulate } = finiteElement(solid, { space: 'H1', order });
  const atNodes = tabulate(referenceNodes(type)).values;
  const entityOfNode = matchNodes(
    entities.map((entity) => entity.corners),
    nodes,
  );

  // The hierarchical function of a node's entity vanishes at all earlier nodes, so back substitution inverts them.
  const combinations: number[][] = [];
  for (let node = nodes.length - 1; node >= 0; node--) {
    const own = entities[entityOfNode[node]].start;
    const factors = Array.from({ length: size }, (_, n) => Number(n === own));
    for (let later = node + 1; later < nodes.length; later++) {
      const there = atNodes[later * size + own];
      for (let n = 0; n < size; n++) factors[n] -= there * combinations[later][n];
    }
    combinations[node] = factors.map((factor) => factor / atNodes[node * size + own]);
  }
  const { values, derivatives } = tabulate(reference);
  return {
    values: combineColumns(values, 1, combinations),
    derivatives: combineColumns(derivatives, 3, combinations),
  };
}

/**
 * As `vertexMap`, for a solid of first or second order that is mapped by all its nodes. The function
 * returned takes x, y, z of a cell's nodes in VTK's order, and overwrites its last result.
 *
 * @example
 * ```ts
 * import { isoparametricMap, referenceNodes } from '@tetkit/pyramid-fe';
 *
 * const nodes = referenceNodes('tet10');
 * nodes[3 * 4 + 1] = -0.2; // Bend the first edge.
 * console.log(isoparametricMap('tet10', [0.25, 0, 0])(nodes).points[1].toFixed(2)); // -0.15
 * ```
 */
export function isoparametricMap(
  type: CellTypeName,
  reference: ArrayLike<number>,
): (nodes: ArrayLike<number>) => MappedPoints {
  const table = nodeFunctions(type, reference);
  return weightedMap(type, cellShape(CellType[type]).nodes.length, table);
}
