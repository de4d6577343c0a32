import type { LabelNames } from '@tetkit/core';

/** The name of the faces that nothing else has named. */
export const REST = 'boundary';

/** The numbers and names of patches. New ones are numbered on from the highest, so no patch changes its number. */
export class PatchTable {
  readonly names: LabelNames;
  private readonly numbers = new Map<string, number>();
  private highest = 0;

  constructor(patches: Iterable<number>, names: LabelNames = {}) {
    this.names = { ...names };
    for (const patch of patches) this.highest = Math.max(this.highest, patch);
    for (const [key, name] of Object.entries(names)) {
      this.highest = Math.max(this.highest, Number(key));
      if (!this.numbers.has(name)) this.numbers.set(name, Number(key));
    }
  }

  nameOf(patch: number): string | undefined {
    return this.names[patch];
  }

  /** The names of those patches that are among some. */
  namesOf(patches: Iterable<number>): LabelNames {
    const used = new Set(patches);
    return Object.fromEntries(
      Object.entries(this.names).filter(([patch]) => used.has(Number(patch))),
    );
  }

  /** The number of the patch with a name, which is added if it is new. */
  numberOf(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    this.highest++;
    this.numbers.set(name, this.highest);
    this.names[this.highest] = name;
    return this.highest;
  }

  /** A function that adds the patches `stem-1`, `stem-2`, … in turn, and passes over the names that are taken. */
  series(stem: string): () => number {
    let count = 0;
    return () => {
      do count++;
      while (this.numbers.has(`${stem}-${count}`));
      return this.numberOf(`${stem}-${count}`);
    };
  }
}
