import { reinitialize } from './fast-marching.js';
import { levelSetAt, type LevelSet } from './level-set.js';

/** The longest time step, in squared spacings, at which explicit diffusion on a 3D grid is stable. */
const TIME_STEP = 1 / 6;
/** The steps between two reinitialisations. With more, the flow is faster, but the values drift further from distances. */
const STEPS_BETWEEN = 4;
/** Only samples within this many spacings of the surface flow. */
const BAND = 4;

/**
 * The two principal curvatures of the level surface through a point, the greater first; both are positive on a ball
 * (Bridson et al., section 5). Differences are taken over `width`, and features smaller than that are not seen.
 *
 * @example
 * ```ts
 * import { principalCurvatures, sphere, toLevelSet } from '@tetkit/fields';
 *
 * const ball = toLevelSet(sphere(2), { spacing: 0.25 });
 * console.log(principalCurvatures(ball, 2, 0, 0).map((k) => k.toFixed(1)).join(' ')); // 0.5 0.5
 * ```
 */
export function principalCurvatures(
  set: LevelSet,
  x: number,
  y: number,
  z: number,
  width = 2 * set.spacing[0],
): [number, number] {
  const at = (i: number, j: number, k: number): number =>
    levelSetAt(set, x + i * width, y + j * width, z + k * width);
  const centre = at(0, 0, 0);
  // The gradient g and the Hessian H, by central differences.
  const gx = (at(1, 0, 0) - at(-1, 0, 0)) / 2;
  const gy = (at(0, 1, 0) - at(0, -1, 0)) / 2;
  const gz = (at(0, 0, 1) - at(0, 0, -1)) / 2;
  const squared = gx * gx + gy * gy + gz * gz;
  const xx = at(1, 0, 0) + at(-1, 0, 0) - 2 * centre;
  const yy = at(0, 1, 0) + at(0, -1, 0) - 2 * centre;
  const zz = at(0, 0, 1) + at(0, 0, -1) - 2 * centre;
  const xy = (at(1, 1, 0) + at(-1, -1, 0) - at(1, -1, 0) - at(-1, 1, 0)) / 4;
  const xz = (at(1, 0, 1) + at(-1, 0, -1) - at(1, 0, -1) - at(-1, 0, 1)) / 4;
  const yz = (at(0, 1, 1) + at(0, -1, -1) - at(0, 1, -1) - at(0, -1, 1)) / 4;
  // With P the projection onto the tangent plane, the two eigenvalues of P H P that are not 0 follow from its
  // trace and that of its square.
  const hx = xx * gx + xy * gy + xz * gz;
  const hy = xy * gx + yy * gy + yz * gz;
  const hz = xz * gx + yz * gy + zz * gz;
  const normal = (hx * gx + hy * gy + hz * gz) / squared;
  const trace = xx + yy + zz - normal;
  const squares =
    xx * xx +
    yy * yy +
    zz * zz +
    2 * (xy * xy + xz * xz + yz * yz) -
    (2 * (hx * hx + hy * hy + hz * hz)) / squared +
    normal * normal;
  const gap = Math.sqrt(Math.max(0, 2 * squares - trace * trace));
  const unit = 2 * width * Math.sqrt(squared);
  return squared > 0 ? [(trace + gap) / unit, (trace - gap) / unit] : [Infinity, Infinity];
}

/** One explicit step of the flow. For a distance, the sum of the curvatures is the Laplacian. */
function diffuse({ values, shape, spacing }: LevelSet, rate: number): Float32Array {
  const row = shape[0];
  const slice = row * shape[1];
  const band = BAND * spacing[0];
  const flowed = values.slice();
  for (let v = slice; v + slice < values.length; v++) {
    if (Math.abs(values[v]) > band) continue;
    const around =
      values[v - 1] +
      values[v + 1] +
      values[v - row] +
      values[v + row] +
      values[v - slice] +
      values[v + slice];
    flowed[v] = values[v] + rate * (around - 6 * values[v]);
  }
  return flowed;
}

/**
 * Moves a surface along its normal at the sum of its curvatures for a time, which smooths features smaller than about
 * its root: a ball's squared radius falls by four times the time. The result is a distance up to `reach`.
 *
 * @example
 * ```ts
 * import { flowByMeanCurvature, levelSetAt, sphere, toLevelSet } from '@tetkit/fields';
 *
 * // The squared radius falls from 1 to 0.8, so the radius to about 0.9.
 * const shrunk = flowByMeanCurvature(toLevelSet(sphere(1), { spacing: 0.2 }), 0.05);
 * console.log(levelSetAt(shrunk, 1, 0, 0).toFixed(1)); // 0.1
 * ```
 */
export function flowByMeanCurvature(set: LevelSet, time: number, reach = Infinity): LevelSet {
  const [h] = set.spacing;
  const steps = Math.ceil(time / (TIME_STEP * h * h));
  const rate = time / (steps * h * h);
  let current = set;
  for (let step = 1; step <= steps; step++) {
    current = { ...set, values: diffuse(current, rate) };
    if (step === steps) current = reinitialize(current, reach);
    else if (step % STEPS_BETWEEN === 0) current = reinitialize(current, 2 * BAND * h);
  }
  return current;
}
