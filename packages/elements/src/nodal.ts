import { inverse, Matrix } from 'ml-matrix';
import type { Element, Table } from './element.js';
import { nodesOf } from './nodes.js';

/** The Vandermonde matrix: the component of function `n` along the direction of a node. */
type Vandermonde = (node: number, n: number) => number;

/** A diagonal block of the inverse of that matrix. */
interface InverseBlock {
  /** The functions that it combines. */
  group: number[];
  /** For each hierarchical function of the group, its share in each nodal one. */
  shares: Float64Array[];
}

function vandermondeOf(element: Element): Vandermonde {
  const { points, directions } = nodesOf(element);
  const { values } = element.tabulate(points);
  return (node, n) => {
    const at = 3 * (node * element.size + n);
    return (
      values[at] * directions[3 * node] +
      values[at + 1] * directions[3 * node + 1] +
      values[at + 2] * directions[3 * node + 2]
    );
  };
}

/** The groups of functions that see each other's nodes. Each direction of a hexahedron is one, which saves most of the work. */
function coupledGroups(size: number, entry: Vandermonde): number[][] {
  const seen = new Uint8Array(size);
  const groups: number[][] = [];
  for (let seed = 0; seed < size; seed++) {
    if (seen[seed]) continue;
    seen[seed] = 1;
    // The group is also the queue of a breadth-first search.
    const group = [seed];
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

function invertBlock(group: number[], entry: Vandermonde): InverseBlock {
  const byFunction = new Matrix(group.map((n) => group.map((node) => entry(node, n))));
  const rows = inverse(byFunction).transpose().to2DArray();
  return { group, shares: rows.map((row) => Float64Array.from(row)) };
}

/** Turns a table of `size` hierarchical vector functions into one of the nodal functions. */
function changeBasis(table: Float64Array, size: number, blocks: InverseBlock[]): Float64Array {
  const result = new Float64Array(table.length);
  const sums = new Float64Array(size);
  for (let start = 0; start < table.length; start += 3 * size) {
    for (const { group, shares } of blocks) {
      // One component at one point.
      for (let at = start; at < start + 3; at++) {
        sums.fill(0, 0, group.length);
        for (let j = 0; j < group.length; j++) {
          // Most entries are 0 on a face, and so are whole components on a hexahedron.
          const value = table[at + 3 * group[j]];
          if (value === 0) continue;
          const row = shares[j];
          for (let i = 0; i < row.length; i++) sums[i] += row[i] * value;
        }
        for (let i = 0; i < group.length; i++) result[at + 3 * group[i]] = sums[i];
      }
    }
  }
  return result;
}

/** The basis that is dual to the nodes, from the inverse of the Vandermonde matrix (Bergot and Duruflé 2013, Definition 3). */
export function toNodal(element: Element): Element {
  const { size, order } = element;
  const entry = vandermondeOf(element);
  const blocks = coupledGroups(size, entry).map((group) => invertBlock(group, entry));
  function tabulate(points: ArrayLike<number>): Table {
    const { values, derivatives } = element.tabulate(points);
    return {
      values: changeBasis(values, size, blocks),
      derivatives: changeBasis(derivatives, size, blocks),
    };
  }
  return { ...element, basis: 'nodal', orders: new Uint8Array(size).fill(order), tabulate };
}
