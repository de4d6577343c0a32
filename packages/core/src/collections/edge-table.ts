import { TripleTable } from './triple-table.js';

/** Numbers edges 0, 1, 2, … in the order in which they are added. An edge is the same from either end. */
export class EdgeTable {
  private readonly table: TripleTable;

  /** @param shared - Whether to keep the table in memory that other threads can see. */
  constructor(expected?: number, shared?: boolean) {
    this.table = new TripleTable(expected, shared);
  }

  /** How many edges there are. */
  get size(): number {
    return this.table.size;
  }

  /** The number of the edge, which is added if it is new. */
  add(a: number, b: number): number {
    return a < b ? this.table.add(a, b, 0) : this.table.add(b, a, 0);
  }

  /** The number of the edge, or -1. */
  find(a: number, b: number): number {
    return a < b ? this.table.find(a, b, 0) : this.table.find(b, a, 0);
  }

  /** The lower of an edge's two vertices. */
  lowEnd(edge: number): number {
    return this.table.keys[3 * edge];
  }

  /** The higher of an edge's two vertices. */
  highEnd(edge: number): number {
    return this.table.keys[3 * edge + 1];
  }
}
