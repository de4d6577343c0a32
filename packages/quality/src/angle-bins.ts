import { EDGE_NUDGE } from './summary.js';

/** Steps of the look-up table for each unit of the key. With so many, a key is seldom past the bin in which its step starts. */
const SLOTS = 1024;

/** A number that rises from -1 to 1 as an angle does from 0° to 180°, from its sine and cosine up to a common factor. */
export function angleKey(sine: number, cosine: number): number {
  if (sine === 0) return cosine < 0 ? 1 : -1;
  return -cosine / (sine + Math.abs(cosine));
}

/** Finds the bin of an angle from its key. An arctangent for each would take longer than stuffing does. */
export class AngleBins {
  /** The key at which each bin ends. */
  private readonly ends: Float64Array;
  /** For equal steps of the key, the bin in which each starts. */
  private readonly firsts = new Int32Array(2 * SLOTS + 1);

  constructor(count: number) {
    this.ends = new Float64Array(count).map((_, bin) => {
      const end = (Math.PI * (bin + 1 - EDGE_NUDGE)) / count;
      return bin + 1 < count ? angleKey(Math.sin(end), Math.cos(end)) : Infinity;
    });
    let bin = 0;
    for (let slot = 1; slot < this.firsts.length; slot++) {
      while (this.ends[bin] < (slot - 1) / SLOTS - 1) bin++;
      this.firsts[slot] = bin;
    }
  }

  binOf(key: number): number {
    let bin = this.firsts[((key + 1) * SLOTS) | 0];
    while (key >= this.ends[bin]) bin++;
    return bin;
  }
}
