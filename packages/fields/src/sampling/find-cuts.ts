import { TetkitError } from '@tetkit/core';
import { scratch, type Evaluator, type Sampler } from './sampler.js';

const TOLERANCE = 1e-12;
const LAST_STEP = 1e-9;
/** After this many steps only bisection is used, which always ends. */
const INTERPOLATED_STEPS = 24;
/** The state of a search: the newest fraction and its value, the bracket's other end and its value, the next try, the tolerance. */
const WIDTH = 6;

function notANumber(points: Float64Array, i: number): TetkitError {
  const place = Array.from(points.subarray(3 * i, 3 * i + 3), (x) => Number(x.toPrecision(8))).join(
    ', ',
  );
  return new TetkitError(
    'bad-field',
    `the field is not a number at (${place}); it must have a value throughout its bounds`,
  );
}

/** Derives signs and cuts from values. */
export function completeSampler({ values, range }: Evaluator): Sampler {
  const buffer = scratch();
  return {
    values,
    range,
    cuts: cutFinder(values),
    signs(points, count, out) {
      const found = buffer(count);
      values(points, count, found);
      for (let i = 0; i < count; i++) {
        const value = found[i];
        if (value !== value) throw notANumber(points, i);
        out[i] = value < 0 ? -1 : value > 0 ? 1 : 0;
      }
    },
  };
}

/**
 * Chandrupatla's bracketing method (1997), run on all segments in step so that the field is
 * evaluated in batches. It interpolates where the values look smooth and bisects where they do not.
 */
export function cutFinder(values: Evaluator['values']): Sampler['cuts'] {
  const [stateBuffer, pointBuffer, valueBuffer] = [scratch(), scratch(), scratch()];
  let active = new Int32Array(0);
  return (inside, outside, count, out) => {
    const state = stateBuffer(WIDTH * count);
    const points = pointBuffer(3 * count);
    const found = valueBuffer(count);
    if (active.length < count) active = new Int32Array(2 * count);
    values(inside, count, out);
    values(outside, count, found);
    for (let i = 0; i < count; i++) {
      let size = 0;
      let length = 0;
      for (let k = 3 * i; k < 3 * i + 3; k++) {
        size += Math.abs(inside[k]);
        length += Math.abs(outside[k] - inside[k]);
      }
      // The ends keep their given sides even if the field answers differently a second time.
      const below = out[i] < 0 ? out[i] : -1;
      const above = found[i] > 0 ? found[i] : 1;
      const secant = below / (below - above);
      const at = WIDTH * i;
      state[at] = 0;
      state[at + 1] = below;
      state[at + 2] = 1;
      state[at + 3] = above;
      state[at + 4] = secant > 0 && secant < 1 ? secant : 0.5;
      state[at + 5] = TOLERANCE + (Number.EPSILON * size) / length;
      active[i] = i;
    }
    for (let step = 0, left = count; left > 0; step++) {
      for (let n = 0; n < left; n++) {
        const from = 3 * active[n];
        const t = state[WIDTH * active[n] + 4];
        points[3 * n] = inside[from] + t * (outside[from] - inside[from]);
        points[3 * n + 1] = inside[from + 1] + t * (outside[from + 1] - inside[from + 1]);
        points[3 * n + 2] = inside[from + 2] + t * (outside[from + 2] - inside[from + 2]);
      }
      values(points, left, found);
      left = advance(state, active, found, left, step < INTERPOLATED_STEPS, out);
      if (left < 0) throw notANumber(points, ~left);
    }
  };
}

/** Takes in one value for each active search. Returns how many go on, or ~n if value n is NaN. */
function advance(
  state: Float64Array,
  active: Int32Array,
  found: Float64Array,
  count: number,
  interpolate: boolean,
  out: Float64Array,
): number {
  let left = 0;
  for (let n = 0; n < count; n++) {
    const i = active[n];
    const at = WIDTH * i;
    const a = state[at + 4];
    const fa = found[n];
    if (fa !== fa) return ~n;
    // b is the end that still brackets the root with a, and c is the end that is dropped.
    const kept = fa < 0 === state[at + 1] < 0 ? 2 : 0;
    const b = state[at + kept];
    const fb = state[at + kept + 1];
    const c = state[at + 2 - kept];
    const fc = state[at + 3 - kept];
    const least = state[at + 5] / Math.abs(b - a);
    if (fa === 0 || !(least < 0.5)) {
      out[i] = Math.abs(fa) <= Math.abs(fb) ? a : b;
      continue;
    }
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    let share = 0.5;
    if (interpolate && phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
      share = (fa / (fc - fb)) * (((c - a) / (b - a)) * (fb / (fc - fa)) - fc / (fb - fa));
      // Interpolation converges faster than linearly, so after so short a step none is left to take.
      if (Math.abs(share * (b - a)) < LAST_STEP) {
        out[i] = a + Math.max(share, 0) * (b - a);
        continue;
      }
      share = share > least ? (share < 1 - least ? share : 1 - least) : least;
    }
    state[at] = a;
    state[at + 1] = fa;
    state[at + 2] = b;
    state[at + 3] = fb;
    state[at + 4] = a + share * (b - a);
    active[left++] = i;
  }
  return left;
}
