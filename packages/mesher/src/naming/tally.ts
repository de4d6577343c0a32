import type { LabelNames, NumericArray, Vec3 } from '@tetkit/core';
import type { LabelInventory } from './inventory.js';

/** The sums over the members of one label. */
export interface Total extends LabelInventory {
  /** Their area, volume or length. */
  measure: number;
  /** The sum of their vectors, over the measure. */
  direction: Vec3;
}

interface Sums {
  count: number;
  measure: number;
  weight: number;
  moment: Float64Array;
  vector: Float64Array;
}

/** Adds up members by label. */
export class Tally {
  private readonly sums = new Map<number, Sums>();

  /** `count` is 0 for a further part of a member that has been counted. */
  add(
    label: number,
    measure: number,
    centre: ArrayLike<number>,
    count = 1,
    vector?: ArrayLike<number>,
  ): void {
    let sums = this.sums.get(label);
    if (!sums) {
      sums = {
        count: 0,
        measure: 0,
        weight: 0,
        moment: new Float64Array(3),
        vector: new Float64Array(3),
      };
      this.sums.set(label, sums);
    }
    sums.count += count;
    sums.measure += measure;
    sums.weight += Math.abs(measure);
    for (let k = 0; k < 3; k++) {
      sums.moment[k] += Math.abs(measure) * centre[k];
      if (vector) sums.vector[k] += vector[k];
    }
  }

  /** The totals, by rising label. */
  totals(names: LabelNames = {}): Total[] {
    return [...this.sums]
      .sort(([a], [b]) => a - b)
      .map(([number, { count, measure, weight, moment, vector }]) => {
        const mean = ([x, y, z]: Float64Array): Vec3 =>
          weight > 0 ? [x / weight, y / weight, z / weight] : [0, 0, 0];
        return {
          number,
          ...(number in names && { name: names[number] }),
          count,
          centre: mean(moment),
          measure,
          direction: mean(vector),
        };
      });
  }
}

/** What every kind of label has. */
export function labelOf({ number, name, count, centre }: Total): LabelInventory {
  return { number, ...(name !== undefined && { name }), count, centre };
}

/** Writes the mean of some points: those that `indices` has from `start` on. */
export function meanOf(
  points: Float64Array,
  indices: Int32Array,
  start: number,
  count: number,
  out: Float64Array,
): Float64Array {
  out.fill(0);
  for (let at = start; at < start + count; at++) {
    for (let k = 0; k < 3; k++) out[k] += points[3 * indices[at] + k] / count;
  }
  return out;
}

/** The least and the greatest finite value, if there is one. */
export function rangeOf(values: NumericArray): { range?: [number, number] } {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  return least <= greatest ? { range: [least, greatest] } : {};
}
