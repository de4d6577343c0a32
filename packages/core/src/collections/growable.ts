import type { NumericArray } from '../mesh/mesh.js';

type Maker<T> = new (length: number) => T;

/** A list of numbers in a typed array that doubles when full. */
export class Growable<T extends NumericArray> {
  /** The storage; only the first `length` entries count. It is replaced when the list grows. */
  data: T;
  length = 0;
  private readonly make: Maker<T>;

  constructor(make: Maker<T>, capacity = 64) {
    this.make = make;
    this.data = new make(capacity);
  }

  /** Makes room for `extra` more entries. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    const larger = new this.make(Math.max(2 * this.data.length, this.length + extra));
    larger.set(this.data);
    this.data = larger;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  push3(a: number, b: number, c: number): void {
    if (this.length + 3 > this.data.length) this.reserve(3);
    this.data[this.length++] = a;
    this.data[this.length++] = b;
    this.data[this.length++] = c;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
  }

  /** The entries, in an array of exactly their number. The list must not be used afterwards. */
  finish(): T {
    return this.length === this.data.length ? this.data : (this.data.slice(0, this.length) as T);
  }

  /** Like `finish`, but a view if that wastes at most half: touching fresh memory can cost more than the work that filled it. */
  finishInPlace(): T {
    return 2 * this.length >= this.data.length
      ? (this.data.subarray(0, this.length) as T)
      : this.finish();
  }
}

/** Turns counts into start offsets in place, and returns the total. */
export function countsToOffsets(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
  return total;
}

/** Indices grouped by key: group `k` is `members[starts[k]]` up to `members[starts[k + 1]]`. */
export interface Groups {
  starts: Int32Array;
  members: Int32Array;
}

/** A stable counting sort of the indices of `keys`. Negative keys are left out. */
export function groupBy(keys: Int32Array, keyCount: number): Groups {
  const starts = new Int32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
  const members = new Int32Array(countsToOffsets(starts));
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) members[starts[keys[i] + 1]++] = i;
  return { starts: starts.subarray(0, keyCount + 1), members };
}

/** 0, 1, …, count - 1, each times `step`. */
export function sequence(count: number, step = 1): Int32Array {
  const result = new Int32Array(count);
  for (let i = 0; i < count; i++) result[i] = i * step;
  return result;
}
