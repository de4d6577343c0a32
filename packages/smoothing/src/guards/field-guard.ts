import { dot3 } from '@tetkit/core/internal';
import type { FieldFunction } from '@tetkit/fields';
import type { Guard } from './guard.js';

const NEWTON_STEPS = 6;

/**
 * Adds to a guard that wall vertices go to the zero set of a field. A wall that is not near it, such
 * as one where the shape was cut off, is left to that guard.
 */
export function onField(inner: Guard, field: FieldFunction, tolerance: number): Guard {
  const gradient = new Float64Array(3);
  const trial = new Float64Array(3);
  const h = 1e-3 * tolerance;
  const settle = (point: Float64Array): void => {
    trial.set(point);
    for (let step = 0, travelled = 0; step < NEWTON_STEPS && travelled < tolerance; step++) {
      const x = trial[0];
      const y = trial[1];
      const z = trial[2];
      const value = field(x, y, z);
      gradient[0] = (field(x + h, y, z) - value) / h;
      gradient[1] = (field(x, y + h, z) - value) / h;
      gradient[2] = (field(x, y, z + h) - value) / h;
      const squared = dot3(gradient, 0, gradient, 0);
      const distance = Math.abs(value) / Math.sqrt(squared);
      for (let k = 0; k < 3; k++) trial[k] -= (value * gradient[k]) / squared;
      if (distance < h) return point.set(trial);
      travelled += distance;
    }
  };
  return {
    fixed: false,
    project(point, onCurve, reach) {
      if (!inner.project(point, onCurve, reach)) return false;
      settle(point);
      return true;
    },
    admits: (points, before, after) => inner.admits(points, before, after),
    admitsCrease: (points, a, b) => inner.admitsCrease(points, a, b),
    commit: (points, before, after) => inner.commit(points, before, after),
    effort: () => inner.effort(),
    begin: () => inner.begin(),
    end: (keep) => inner.end(keep),
  };
}
