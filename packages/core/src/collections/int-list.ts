import { enlarged } from './storage.js';

/** A reusable list of 32-bit integers, which lets a query in an inner loop give many answers and allocate nothing. */
export class IntList {
  /** The storage; it is replaced when the list grows. */
  data: Int32Array = new Int32Array(64);
  /** How many entries of `data` are in the list. Set it to 0 to empty the list. */
  length = 0;

  /** Appends a value. */
  push(value: number): void {
    if (this.length === this.data.length) this.data = enlarged(this.data, 2 * this.length);
    this.data[this.length++] = value;
  }

  /** Appends four values. */
  push4(a: number, b: number, c: number, d: number): void {
    if (this.length + 4 > this.data.length) this.data = enlarged(this.data, 2 * this.data.length);
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    data[length + 3] = d;
    this.length = length + 4;
  }

  /** Where a value first occurs, or -1. */
  indexOf(value: number): number {
    for (let at = 0; at < this.length; at++) if (this.data[at] === value) return at;
    return -1;
  }

  /** Adds a value unless it is there already. */
  include(value: number): void {
    if (this.indexOf(value) < 0) this.push(value);
  }
}
