import { inverse, Matrix } from 'ml-matrix';
import type { Element, ElementOptions, Table } from './element.js';
import { referenceCell, type Solid } from './entities.js';
import { gaussLegendre, gaussLobatto } from './gauss.js';
import { chartOf, chartPoints } from './trace.js';

/** Where the functions of a nodal H(curl) element are 1 or 0. */
export interface Nodes {
  /** x, y, z of the node of each function. */
  points: Float64Array;
  /** The vector that the functions are multiplied by there. */
  directions: Float64Array;
}

/** Parameters in an entity, and the axis of the direction if it has one yet. */
interface Node {
  at: number[];
  axis?: number;
}

/** The inner points of a symmetric Lobatto lattice on a simplex: on a line the Lobatto points themselves. */
function latticePoints(dimension: number, order: number): number[][] {
  const { points } = gaussLobatto(order + 1);
  const sums = (count: number, total: number): number[][] =>
    count === 1
      ? [[total]]
      : Array.from({ length: total - 1 }, (_, n) =>
          sums(count - 1, total - n - 1).map((rest) => [...rest, n + 1]),
        ).flat();
  return sums(dimension + 1, order).map((indices) => {
    const shift = (1 - indices.reduce((sum, index) => sum + points[index], 0)) / indices.length;
    return indices.slice(1).map((index) => points[index] + shift);
  });
}

/** The nodes inside a product of simplices of the given dimensions (Bergot and Duruflé 2013, section 5.1). */
function productNodes(dimensions: number[], order: number, optimal: boolean): Node[] {
  return dimensions.flatMap((_, along) =>
    dimensions.reduce<Node[]>(
      (nodes, dimension, factor) => {
        const gauss = factor === along && dimension === 1 && !optimal;
        const points = gauss
          ? Array.from(gaussLegendre(order).points, (x) => [x])
          : latticePoints(dimension, factor === along || optimal ? order + 1 : order);
        return nodes.flatMap(({ at, axis }) =>
          points.flatMap((point) =>
            (factor === along ? point.map((_, k) => at.length + k) : [axis]).map((chosen) => ({
              at: [...at, ...point],
              axis: chosen,
            })),
          ),
        );
      },
      [{ at: [] }],
    ),
  );
}

function pyramidNodes(order: number): Node[] {
  return latticePoints(1, order + 1).flatMap(([z], layer) => {
    const across = latticePoints(1, order - layer).map(([x]) => x * (1 - z));
    return across.flatMap((x) =>
      across.flatMap((y) => [0, 1, 2].map((axis) => ({ at: [x, y, z], axis }))),
    );
  });
}

const FACTORS = { tet: [3], prism: [2, 1], hexahedron: [1, 1, 1] };

/** The nodes of the nodal H(curl) element of a cell, in the order of its functions. */
export function nodesOf({
  cell,
  order,
  family = 'optimal',
}: { cell: Solid } & Pick<ElementOptions, 'order' | 'family'>): Nodes {
  const points: number[] = [];
  const directions: number[] = [];
  const optimal = family === 'optimal';
  for (const { dimension, corners } of referenceCell(cell).entities) {
    if (dimension === 0) continue;
    const chart =
      dimension < 3
        ? chartOf(cell, corners)
        : { origin: [0, 0, 0], tangents: Matrix.eye(3).to2DArray() };
    const factors =
      dimension < 3 ? [[1], [2], [1, 1]][corners.length - 2] : cell !== 'pyramid' && FACTORS[cell];
    for (const { at, axis = 0 } of factors
      ? productNodes(factors, order, optimal)
      : pyramidNodes(order)) {
      points.push(...chartPoints(chart, Float64Array.of(...at, 0, 0).slice(0, 3)));
      directions.push(...chart.tangents[axis]);
    }
  }
  return { points: Float64Array.from(points), directions: Float64Array.from(directions) };
}

/** The groups of functions that see each other's nodes. Each direction of a hexahedron is one, which saves most of the work. */
function coupledGroups(size: number, entry: (node: number, n: number) => number): number[][] {
  const seen = new Uint8Array(size);
  const groups: number[][] = [];
  for (let seed = 0; seed < size; seed++) {
    if (seen[seed]) continue;
    const group = [seed];
    seen[seed] = 1;
    for (const member of group) {
      for (let other = 0; other < size; other++) {
        if (seen[other] || (entry(member, other) === 0 && entry(other, member) === 0)) continue;
        seen[other] = 1;
        group.push(other);
      }
    }
    groups.push(group);
  }
  return groups;
}

/** The basis that is dual to the nodes, from the inverse of the Vandermonde matrix (Definition 3 of the paper). */
export function toNodal(element: Element): Element {
  const { size } = element;
  const { points, directions } = nodesOf(element);
  const { values } = element.tabulate(points);
  const entry = (node: number, n: number): number => {
    const at = 3 * (node * size + n);
    return (
      values[at] * directions[3 * node] +
      values[at + 1] * directions[3 * node + 1] +
      values[at + 2] * directions[3 * node + 2]
    );
  };
  const blocks = coupledGroups(size, entry).map((group) => ({
    group,
    columns: inverse(new Matrix(group.map((n) => group.map((node) => entry(node, n)))))
      .transpose()
      .to2DArray()
      .map((column) => Float64Array.from(column)),
  }));
  function combine(table: Float64Array): Float64Array {
    const result = new Float64Array(table.length);
    const sums = new Float64Array(size);
    for (let start = 0; start < table.length; start += 3 * size) {
      for (const { group, columns } of blocks) {
        for (let at = start; at < start + 3; at++) {
          sums.fill(0, 0, group.length);
          for (let j = 0; j < group.length; j++) {
            // Most entries are 0 on a face, and so are whole components on a hexahedron.
            const factor = table[at + 3 * group[j]];
            const column = columns[j];
            if (factor !== 0) for (let i = 0; i < column.length; i++) sums[i] += column[i] * factor;
          }
          for (let i = 0; i < group.length; i++) result[at + 3 * group[i]] = sums[i];
        }
      }
    }
    return result;
  }
  function tabulate(at: ArrayLike<number>): Table {
    const table = element.tabulate(at);
    return { values: combine(table.values), derivatives: combine(table.derivatives) };
  }
  return { ...element, basis: 'nodal', orders: new Uint8Array(size).fill(element.order), tabulate };
}
