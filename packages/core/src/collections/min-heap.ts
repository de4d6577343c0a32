import { enlarged } from './storage.js';

/** A queue of integers that gives the one with the lowest key first. */
export class MinHeap {
  size = 0;
  /** The key of the item that was last popped. */
  key = 0;
  private keys = new Float64Array(64);
  private items = new Int32Array(64);

  push(item: number, key: number): void {
    if (this.size === this.keys.length) {
      this.keys = enlarged(this.keys, 2 * this.size);
      this.items = enlarged(this.items, 2 * this.size);
    }
    const { keys, items } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!(keys[parent] > key)) break;
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const size = --this.size;
    const key = keys[size];
    this.key = keys[0];
    // The last item sinks from the top to its place.
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = items[size];
    return top;
  }
}
