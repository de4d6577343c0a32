import { orient } from '@tetkit/core';
import type { Guard } from './guard.js';

/** The part of a guard that lets no edit leave a tet of over some volume. */
export function limitVolumes(maxVolume: number): Partial<Guard> {
  return {
    admitsTets(points, { data, length }) {
      for (let at = 0; at < length; at += 4) {
        const sixfold = orient(points, data[at], data[at + 1], data[at + 2], data[at + 3]);
        if (sixfold > 6 * maxVolume) return false;
      }
      return true;
    },
  };
}
