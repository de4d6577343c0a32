import { enlarged } from '@tetkit/core/internal';
import { NO_UNDO, type IntStore, type UndoLog } from '../state/undo-log.js';

/** The partner of each side vertex on the opposite side, along each axis. */
export class Partners {
  /** Three numbers for each vertex: 1 + its partner, or 0. */
  private readonly store: IntStore = { data: new Int32Array(0) };

  /** The partner of a vertex along an axis, or -1. */
  of(v: number, axis: number): number {
    const { data } = this.store;
    return 3 * v < data.length ? data[3 * v + axis] - 1 : -1;
  }

  link(v: number, w: number, axis: number, log: UndoLog = NO_UNDO): void {
    const { store } = this;
    const needed = 3 * (Math.max(v, w) + 1);
    if (store.data.length < needed) store.data = enlarged(store.data, 2 * needed);
    log.write(store, 3 * v + axis, w + 1);
    log.write(store, 3 * w + axis, v + 1);
  }
}
