import type { Vec3 } from '@tetkit/core';

/** A signed distance on a grid of cubes. It is also a `Grid`, so `fromGrid` makes a field of it. */
export interface LevelSet {
  /** The distances, x fastest and z slowest. */
  values: Float32Array;
  /** The number of samples along each axis. */
  shape: Vec3;
  /** The position of the first sample. */
  origin: Vec3;
  /** The distance between samples, which is the same along all three axes. */
  spacing: Vec3;
}

/** Grid coordinates stop this far short of the number of samples, so that a point on the far side is in the last cell. */
const LAST_CELL = 1.000001;
/** A point counts as beyond the grid from this share of a spacing, which is well over what `LAST_CELL` cuts off. */
const BEYOND = 1e-4;

/**
 * The trilinear value at a point. Beyond the grid, it is that at the nearest point within, plus the way there.
 *
 * @example
 * ```ts
 * import { levelSetAt, sphere, toLevelSet } from '@tetkit/fields';
 *
 * const ball = toLevelSet(sphere(1), { spacing: 0.2 });
 * console.log(levelSetAt(ball, 0.8, 0, 0).toFixed(1)); // -0.2
 * ```
 */
export function levelSetAt(
  { values, shape, origin, spacing }: LevelSet,
  x: number,
  y: number,
  z: number,
): number {
  const nx = shape[0];
  const nxy = nx * shape[1];
  const h = spacing[0];
  const u = Math.max(0, Math.min(nx - LAST_CELL, (x - origin[0]) / h));
  const v = Math.max(0, Math.min(shape[1] - LAST_CELL, (y - origin[1]) / h));
  const w = Math.max(0, Math.min(shape[2] - LAST_CELL, (z - origin[2]) / h));
  const at = (u | 0) + nx * (v | 0) + nxy * (w | 0);
  const a = u - (u | 0);
  const b = v - (v | 0);
  const c = w - (w | 0);
  const low =
    (1 - b) * ((1 - a) * values[at] + a * values[at + 1]) +
    b * ((1 - a) * values[at + nx] + a * values[at + nx + 1]);
  const high =
    (1 - b) * ((1 - a) * values[at + nxy] + a * values[at + nxy + 1]) +
    b * ((1 - a) * values[at + nxy + nx] + a * values[at + nxy + nx + 1]);
  const beyond = Math.max(
    Math.abs(x - origin[0] - h * u),
    Math.abs(y - origin[1] - h * v),
    Math.abs(z - origin[2] - h * w),
  );
  return (1 - c) * low + c * high + (beyond > BEYOND * h ? beyond : 0);
}
