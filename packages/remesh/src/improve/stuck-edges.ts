/** The fewest entries of the table. It is doubled until it has one for each vertex, times {@link ENTRIES_PER_VERTEX}. */
const LEAST_ENTRIES = 1024;
/** A vertex has about seven edges, of which few are at bad tets. More entries forget less, and take more memory. */
const ENTRIES_PER_VERTEX = 4;

/**
 * Remembers when edges could not be flipped away. Any change to the ring of an edge touches both its ends, so the
 * edge stays stuck until both have changed. Each edge has one place in a table, and may be pushed out by another,
 * which only costs a second try.
 */
export class StuckEdges {
  /** Three numbers for each entry: the low end, the high end, and the time by the editor's clock. */
  private entries = new Int32Array(0);
  private shift = 0;

  /** Makes the table large enough for a mesh. If it has to grow, it forgets everything. */
  fit(vertexCount: number): void {
    let count = LEAST_ENTRIES;
    while (count < ENTRIES_PER_VERTEX * vertexCount) count *= 2;
    if (this.entries.length >= 3 * count) return;
    this.entries = new Int32Array(3 * count);
    this.shift = Math.clz32(count - 1);
  }

  /** Whether an edge is worth a try; if so, `now` is its last. `changedAt` has the time of each vertex's last change. */
  take(a: number, b: number, changedAt: Int32Array, now: number): boolean {
    const { entries } = this;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const at = 3 * (Math.imul(Math.imul(low, 0x85ebca6b) + high, 0x9e3779b1) >>> this.shift);
    const isKnown = entries[at] === low && entries[at + 1] === high;
    if (isKnown && Math.min(changedAt[a], changedAt[b]) <= entries[at + 2]) return false;
    entries[at] = low;
    entries[at + 1] = high;
    entries[at + 2] = now;
    return true;
  }
}
