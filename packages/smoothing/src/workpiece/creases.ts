import { IntList, TripleTable } from '@tetkit/core/internal';

/** The edges that lie on curves, each with its strength: soft or hard, and 0 for any other edge. */
export class Creases {
  private readonly edges = new TripleTable();
  private readonly strengths = new IntList();
  /** Edges with their earlier strengths, while changes may be taken back. */
  private readonly log = new IntList();
  private logging = false;

  get(a: number, b: number): number {
    const edge = a < b ? this.edges.find(a, b, 0) : this.edges.find(b, a, 0);
    return edge < 0 ? 0 : this.strengths.data[edge];
  }

  set(a: number, b: number, strength: number): void {
    const edge = this.edges.add(Math.min(a, b), Math.max(a, b), 0);
    if (edge === this.strengths.length) this.strengths.push(0);
    if (this.logging) {
      this.log.push(edge);
      this.log.push(this.strengths.data[edge]);
    }
    this.strengths.data[edge] = strength;
  }

  forEach(visit: (a: number, b: number, strength: number) => void): void {
    const { edges, strengths } = this;
    for (let edge = 0; edge < strengths.length; edge++) {
      if (strengths.data[edge] > 0) {
        visit(edges.keys[3 * edge], edges.keys[3 * edge + 1], strengths.data[edge]);
      }
    }
  }

  begin(): void {
    this.logging = true;
    this.log.length = 0;
  }

  end(keep: boolean): void {
    const { log } = this;
    for (let at = log.length - 2; at >= 0 && !keep; at -= 2) {
      this.strengths.data[log.data[at]] = log.data[at + 1];
    }
    this.logging = false;
  }
}
