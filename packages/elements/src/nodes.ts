import type { ElementOptions } from './element.js';
import { referenceCell, type Solid } from './entities.js';
import { gaussLegendre, gaussLobatto } from './gauss.js';
import { entityChart } from './trace.js';

/** Where the functions of a nodal H(curl) element are 1 or 0. */
export interface Nodes {
  /** x, y, z of the node of each function. */
  points: Float64Array;
  /** The vector that the functions are multiplied by there. */
  directions: Float64Array;
}

/** A node within an entity. */
interface Node {
  parameters: number[];
  /** The parameter along which its direction runs. */
  axis: number;
}

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The dimensions of the simplices whose product is an edge, a triangle or a square, by its number of corners. */
const BOUNDARY_FACTORS: Record<number, number[]> = { 2: [1], 3: [2], 4: [1, 1] };

/** The dimensions of the simplices whose product is a cell. */
const CELL_FACTORS = { tet: [3], prism: [2, 1], hexahedron: [1, 1, 1] };

/** Every list of `count` positive whole numbers with the given sum. */
function compositions(count: number, sum: number): number[][] {
  if (count === 1) return [[sum]];
  const result: number[][] = [];
  for (let last = 1; last < sum; last++) {
    for (const rest of compositions(count - 1, sum - last)) result.push([...rest, last]);
  }
  return result;
}

/** The inner points of a symmetric Lobatto lattice on a simplex: on a line the Lobatto points themselves. */
function latticePoints(dimension: number, order: number): number[][] {
  const { points } = gaussLobatto(order + 1);
  return compositions(dimension + 1, order).map((indices) => {
    // The same shift of every barycentric coordinate makes their sum 1.
    const shift = (1 - indices.reduce((sum, index) => sum + points[index], 0)) / indices.length;
    return indices.slice(1).map((index) => points[index] + shift);
  });
}

/** The points in one simplex of a product, for nodes whose direction is along that simplex or across it. */
function factorPoints(
  dimension: number,
  order: number,
  isAlong: boolean,
  isOptimal: boolean,
): number[][] {
  if (isOptimal) return latticePoints(dimension, order + 1);
  if (!isAlong) return latticePoints(dimension, order);
  if (dimension === 1) return Array.from(gaussLegendre(order).points, (x) => [x]);
  return latticePoints(dimension, order + 1);
}

/** Extends each node by each point of one more simplex. If the direction is along that, it takes each of its axes. */
function extendNodes(nodes: Node[], points: number[][], isAlong: boolean): Node[] {
  const result: Node[] = [];
  for (const node of nodes) {
    for (const point of points) {
      const parameters = [...node.parameters, ...point];
      const axes = isAlong ? point.map((_, k) => node.parameters.length + k) : [node.axis];
      for (const axis of axes) result.push({ parameters, axis });
    }
  }
  return result;
}

/** The nodes inside a product of simplices of the given dimensions (Bergot and Duruflé 2013, section 5.1). */
function productNodes(dimensions: number[], order: number, isOptimal: boolean): Node[] {
  return dimensions.flatMap((_, along) => {
    let nodes: Node[] = [{ parameters: [], axis: 0 }];
    for (const [factor, dimension] of dimensions.entries()) {
      const isAlong = factor === along;
      nodes = extendNodes(nodes, factorPoints(dimension, order, isAlong, isOptimal), isAlong);
    }
    return nodes;
  });
}

/** The nodes inside a pyramid: square layers, each with one row less than the layer below. */
function pyramidNodes(order: number): Node[] {
  const nodes: Node[] = [];
  for (const [layer, [z]] of latticePoints(1, order + 1).entries()) {
    const across = latticePoints(1, order - layer).map(([x]) => x * (1 - z));
    for (const x of across) {
      for (const y of across) {
        for (let axis = 0; axis < 3; axis++) nodes.push({ parameters: [x, y, z], axis });
      }
    }
  }
  return nodes;
}

/**
 * The nodes of the nodal H(curl) element of a cell, in the order of its functions.
 *
 * @example
 * ```ts
 * import { nodesOf } from '@tetkit/elements';
 *
 * const { points, directions } = nodesOf({ cell: 'tet', order: 1, family: 'first' });
 * console.log(points.length / 3, directions.length / 3); // 6 6
 * ```
 */
export function nodesOf({
  cell,
  order,
  family = 'optimal',
}: { cell: Solid } & Pick<ElementOptions, 'order' | 'family'>): Nodes {
  const points: number[] = [];
  const directions: number[] = [];
  const isOptimal = family === 'optimal';

  for (const { dimension, corners } of referenceCell(cell).entities) {
    if (dimension !== 1 && dimension !== 2) continue;
    const chart = entityChart(cell, corners);
    for (const node of productNodes(BOUNDARY_FACTORS[corners.length], order, isOptimal)) {
      const [s, t = 0] = node.parameters;
      points.push(...chart.toCell([s, t, 0]));
      directions.push(...chart.tangents[node.axis]);
    }
  }

  const inner =
    cell === 'pyramid' ? pyramidNodes(order) : productNodes(CELL_FACTORS[cell], order, isOptimal);
  for (const { parameters, axis } of inner) {
    points.push(...parameters);
    directions.push(...AXES[axis]);
  }
  return { points: Float64Array.from(points), directions: Float64Array.from(directions) };
}
