import { sequence } from './growable.js';

/** Disjoint groups of the numbers below a count, each named by its lowest member. */
export class UnionFind {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      // Pointing each member at its grandparent halves the path for the next search.
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}
