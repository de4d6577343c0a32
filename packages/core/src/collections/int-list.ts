import { enlarged } from './storage.js';

/** A reusable list of 32-bit integers. `Growable` serves every array type, and is slower for it in inner loops. */
export class IntList {
  /** The storage; it is replaced when the list grows. */
  data: Int32Array = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = enlarged(this.data, 2 * this.length);
    this.data[this.length++] = value;
  }

  push4(a: number, b: number, c: number, d: number): void {
    if (this.length + 4 > this.data.length) this.data = enlarged(this.data, 2 * this.data.length);
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    data[length + 3] = d;
    this.length = length + 4;
  }

  indexOf(value: number): number {
    for (let at = 0; at < this.length; at++) if (this.data[at] === value) return at;
    return -1;
  }

  /** Adds a value unless it is there already. */
  include(value: number): void {
    if (this.indexOf(value) < 0) this.push(value);
  }
}
