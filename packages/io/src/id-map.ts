import { TripleTable } from '@tetkit/core/internal';

/** An id may have 53 bits, so the table gets it as two words, split here. */
const HIGH = 0x100000000;

/** Turns the numbers by which a file names its nodes or elements into indices. */
export class IdMap {
  /** Most files count up from some number, which needs no table. */
  private firstId = 0;
  private firstIndex = 0;
  private run = 0;
  /** The ids after the first break in the count, whose indices are in `indices`. */
  private table?: TripleTable;
  private readonly indices: number[] = [];

  /** Records an id, and says whether it is new. */
  add(id: number, index: number): boolean {
    if (this.run === 0) {
      this.firstId = id;
      this.firstIndex = index;
    }
    if (!this.table && id === this.firstId + this.run && index === this.firstIndex + this.run) {
      this.run++;
      return true;
    }
    if (this.find(id) >= 0) return false;
    this.table ??= new TripleTable();
    const slot = this.table.add(id | 0, Math.floor(id / HIGH), 0);
    this.indices[slot] = index;
    return true;
  }

  /** The index of an id, or -1. */
  find(id: number): number {
    if (id >= this.firstId && id < this.firstId + this.run) {
      return this.firstIndex + id - this.firstId;
    }
    const slot = this.table?.find(id | 0, Math.floor(id / HIGH), 0) ?? -1;
    return slot < 0 ? -1 : this.indices[slot];
  }
}
