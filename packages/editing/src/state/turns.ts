import { enlarged } from '@tetkit/core/internal';

/** Remembers when each tet or vertex last had its turn, so that a pass can skip those round which nothing has changed since. */
export class Turns {
  private times: Int32Array;

  /** @param expected - How many items to make room for at first. Default: none. */
  constructor(expected = 0) {
    this.times = new Int32Array(expected);
  }

  /** Whether an item has changed since its last turn; if so, `now` is its turn. Both times are by the editor's clock. */
  take(item: number, changedAt: number, now: number): boolean {
    if (item >= this.times.length) this.times = enlarged(this.times, 2 * item + 16);
    if (this.times[item] >= changedAt) return false;
    this.times[item] = now;
    return true;
  }
}
