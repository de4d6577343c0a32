import { TripleTable } from '@tetkit/core/internal';

const HIGH = 0x100000000;

/** Turns the numbers by which a file names its nodes or elements into indices. */
export class IdMap {
  /** Most files count up from some number, which needs no table. */
  private firstId = 0;
  private firstIndex = 0;
  private run = 0;
  private table?: TripleTable;
  private readonly indices: number[] = [];

  /** Records an id, and says whether it is new. */
  add(id: number, index: number): boolean {
    if (this.run === 0) [this.firstId, this.firstIndex] = [id, index];
    if (!this.table && id === this.firstId + this.run && index === this.firstIndex + this.run) {
      return ++this.run > 0;
    }
    if (this.find(id) >= 0) return false;
    this.indices[(this.table ??= new TripleTable()).add(id | 0, Math.floor(id / HIGH), 0)] = index;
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
