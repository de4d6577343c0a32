import type { Vec3 } from '@tetkit/core';
import { TripleTable, UnionFind } from '@tetkit/core/internal';

/** What lines have shown of one shell of the input or the mesh, as a wall of one material. */
export interface Entry {
  /** Its place in the ledger. */
  id: number;
  isInput: boolean;
  shell: number;
  material: number;
  /** The estimate of the volume that the mesh lacks at this shell; negative where it has too much. */
  lack: number;
  /** The sum of the squares of that estimate's terms. */
  variance: number;
  /** The largest of those terms in size, and where it was found. */
  worst: number;
  place?: Vec3;
  /** How many of the shell's own samples had the material only behind them. */
  behind: number;
  /** How many had it only in front. */
  inFront: number;
}

/** The entries, and which of them belong to one connected solid. */
export class Ledger {
  readonly entries: Entry[] = [];
  private readonly table = new TripleTable();
  private readonly links = new TripleTable();

  /** The entry of a shell and a material, which is added if it is new. */
  entryOf(isInput: boolean, shell: number, material: number): Entry {
    const id = this.table.add(Number(isInput), shell, material);
    this.entries[id] ??= {
      id,
      isInput,
      shell,
      material,
      lack: 0,
      variance: 0,
      worst: 0,
      behind: 0,
      inFront: 0,
    };
    return this.entries[id];
  }

  /** Records that two entries are of one solid. */
  link(first: Entry, second: Entry): void {
    if (first !== second) this.links.add(first.id, second.id, 0);
  }

  /** The entries of each solid. */
  solids(): Entry[][] {
    const { keys, size } = this.links;
    const groups = new UnionFind(this.entries.length);
    for (let link = 0; link < size; link++) groups.join(keys[3 * link], keys[3 * link + 1]);
    const members = this.entries.map((): Entry[] => []);
    for (const entry of this.entries) members[groups.find(entry.id)].push(entry);
    return members.filter((entries) => entries.length > 0);
  }
}
