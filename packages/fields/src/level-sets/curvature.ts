import { reinitialize } from './fast-marching.js';
import { levelSetAt, type LevelSet } from './level-set.js';

/** The time step, in squared spacings, at which the flow is stable; and the steps between two reinitialisations. */
const TIME_STEP = 1 / 6;
const STEPS_BETWEEN = 4;
/** Only samples within this many spacings of the surface flow. */
const BAND = 4;

/**
 * The two principal curvatures of the level surface through a point, the greater first; both are positive on a ball
 * (Bridson et al., section 5). Differences are taken over `width`, and features smaller than that are not seen.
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
  // The two eigenvalues of P H P that are not 0 follow from its trace and that of its square.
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

/**
 * Moves a surface along its normal at the sum of its curvatures for a time, which smooths features smaller than about
 * its root: a ball's squared radius falls by four times the time. The result is a distance up to `reach`.
 */
export function flowByMeanCurvature(set: LevelSet, time: number, reach = Infinity): LevelSet {
  const {
    shape: [nx, ny],
    spacing: [h],
  } = set;
  const nxy = nx * ny;
  const steps = Math.ceil(time / (TIME_STEP * h * h));
  const rate = time / (steps * h * h);
  let current = set;
  for (let step = 1; step <= steps; step++) {
    // For a distance, the curvature is the Laplacian.
    const { values } = current;
    const flowed = values.map((value, v) =>
      Math.abs(value) > BAND * h || v < nxy || v + nxy >= values.length
        ? value
        : value +
          rate *
            (values[v - 1] +
              values[v + 1] +
              values[v - nx] +
              values[v + nx] +
              values[v - nxy] +
              values[v + nxy] -
              6 * value),
    );
    current = { ...set, values: flowed };
    if (step % STEPS_BETWEEN === 0 || step === steps) {
      current = reinitialize(current, step === steps ? reach : 2 * BAND * h);
    }
  }
  return current;
}
