import type { Surface } from '@tetkit/core';
import { distanceBetween, dot3, nextSide } from '@tetkit/core/internal';
import type { FieldFunction } from '@tetkit/fields';
import { combineGuards, type Guard } from './guard.js';

/** Newton's method starts within the tolerance of the surface, where a smooth field needs two or three steps. */
const MAX_NEWTON_STEPS = 6;

/** The step of a finite difference, as a share of the length that matters. It is also how near the surface counts as on it. */
const DIFFERENCE_STEP = 1e-3;

/** The share of the walls' edges that are taken to follow the field. The rest may belong to other walls, such as a cut. */
const SHARE_ON_FIELD = 0.9;

/** Writes a field's gradient by forward differences of step `h`, and returns its value. */
function sample(field: FieldFunction, at: Float64Array, h: number, gradient: Float64Array): number {
  const x = at[0];
  const y = at[1];
  const z = at[2];
  const value = field(x, y, z);
  gradient[0] = (field(x + h, y, z) - value) / h;
  gradient[1] = (field(x, y + h, z) - value) / h;
  gradient[2] = (field(x, y, z + h) - value) / h;
  return value;
}

/** How far the walls already are from a field's surface, judged at the middles of their edges. */
export function errorOnField({ points, triangles }: Surface, field: FieldFunction): number {
  const errors = Float64Array.from(triangles, (a, side) => {
    const b = triangles[nextSide(side)];
    const length = distanceBetween(points, a, b);
    const h = DIFFERENCE_STEP * length;
    const x = (points[3 * a] + points[3 * b]) / 2;
    const y = (points[3 * a + 1] + points[3 * b + 1]) / 2;
    const z = (points[3 * a + 2] + points[3 * b + 2]) / 2;
    const value = field(x, y, z);
    const dx = field(x + h, y, z) - value;
    const dy = field(x, y + h, z) - value;
    const dz = field(x, y, z + h) - value;
    const error = (Math.abs(value) * h) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    // An edge that is this far off does not follow the field at all.
    return error < length / 4 ? error : 0;
  });
  return errors.sort()[Math.floor(SHARE_ON_FIELD * errors.length)];
}

/**
 * Adds to a guard that wall vertices go to the zero set of a field. A wall that is not within `tolerance`
 * of it, such as one where the shape was cut off, is left to that guard.
 */
export function onField(inner: Guard, field: FieldFunction, tolerance: number): Guard {
  const gradient = new Float64Array(3);
  const trial = new Float64Array(3);
  const h = DIFFERENCE_STEP * tolerance;

  const settle = (point: Float64Array): boolean => {
    trial.set(point);
    let travelled = 0;
    for (let step = 0; step < MAX_NEWTON_STEPS && travelled < tolerance; step++) {
      const value = sample(field, trial, h, gradient);
      const squaredSlope = dot3(gradient, 0, gradient, 0);
      const distance = Math.abs(value) / Math.sqrt(squaredSlope);
      for (let k = 0; k < 3; k++) trial[k] -= (value * gradient[k]) / squaredSlope;
      if (distance < h) {
        point.set(trial);
        break;
      }
      travelled += distance;
    }
    return true;
  };
  return combineGuards(inner, { project: settle });
}
