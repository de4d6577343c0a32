import { TetkitError } from '@tetkit/core';
import { scratch, type Evaluator, type Sampler } from './sampler.js';

/** A search ends when its bracket is this share of the segment, plus what the rounding of coordinates blurs. */
const TOLERANCE = 1e-12;
/** Interpolation converges faster than linearly, so after a step this short, none is left to take. */
const LAST_STEP = 1e-9;
/** After this many steps only bisection is used, which always ends. */
const INTERPOLATED_STEPS = 24;

// The state of each search is a row of numbers, in these places.
/** The fraction that was tried last; its value follows. */
const NEWEST = 0;
/** The other end of the bracket; its value follows. */
const OTHER = 2;
/** The fraction to try next. */
const NEXT = 4;
/** The width of bracket at which the search ends. */
const PRECISION = 5;
const WIDTH = 6;

function signOf(value: number): number {
  if (value < 0) return -1;
  return value > 0 ? 1 : 0;
}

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
        if (Number.isNaN(value)) throw notANumber(points, i);
        out[i] = signOf(value);
      }
    },
  };
}

/**
 * Chandrupatla's bracketing method (1997), run on all segments in step so that the field is
 * evaluated in batches. It interpolates where the values look smooth and bisects where they do not.
 */
export function cutFinder(values: Evaluator['values']): Sampler['cuts'] {
  const stateBuffer = scratch();
  const pointBuffer = scratch();
  const valueBuffer = scratch();
  // The segments whose searches go on.
  let active = new Int32Array(0);
  return (inside, outside, count, out) => {
    const state = stateBuffer(WIDTH * count);
    const points = pointBuffer(3 * count);
    const found = valueBuffer(count);
    if (active.length < count) active = new Int32Array(2 * count);
    // Until the searches begin, `out` holds the values at the inner ends.
    values(inside, count, out);
    values(outside, count, found);
    for (let i = 0; i < count; i++) {
      begin(state, i, out[i], found[i]);
      state[WIDTH * i + PRECISION] = precisionOf(inside, outside, i);
      active[i] = i;
    }
    let left = count;
    for (let step = 0; left > 0; step++) {
      for (let n = 0; n < left; n++) {
        const from = 3 * active[n];
        const t = state[WIDTH * active[n] + NEXT];
        points[3 * n] = inside[from] + t * (outside[from] - inside[from]);
        points[3 * n + 1] = inside[from + 1] + t * (outside[from + 1] - inside[from + 1]);
        points[3 * n + 2] = inside[from + 2] + t * (outside[from + 2] - inside[from + 2]);
      }
      values(points, left, found);
      left = advance(state, active, points, found, left, step < INTERPOLATED_STEPS, out);
    }
  };
}

/** Brackets all of segment `i`, and makes the secant's root the first try. */
function begin(state: Float64Array, i: number, inner: number, outer: number): void {
  // The ends keep their given sides even if the field answers differently a second time.
  const below = inner < 0 ? inner : -1;
  const above = outer > 0 ? outer : 1;
  const secant = below / (below - above);
  const at = WIDTH * i;
  state[at + NEWEST] = 0;
  state[at + NEWEST + 1] = below;
  state[at + OTHER] = 1;
  state[at + OTHER + 1] = above;
  state[at + NEXT] = secant > 0 && secant < 1 ? secant : 0.5;
}

/** The share of segment `i` to which its cut is found. A short segment far from the origin has few distinct points. */
function precisionOf(inside: Float64Array, outside: Float64Array, i: number): number {
  let size = 0;
  let length = 0;
  for (let k = 3 * i; k < 3 * i + 3; k++) {
    size += Math.abs(inside[k]);
    length += Math.abs(outside[k] - inside[k]);
  }
  return TOLERANCE + (Number.EPSILON * size) / length;
}

/** Keeps a share at least `margin` from 0 and from 1. A NaN becomes `margin`. */
function awayFromEnds(share: number, margin: number): number {
  if (!(share > margin)) return margin;
  return share < 1 - margin ? share : 1 - margin;
}

/**
 * Takes in the value `found` at the point that each active search tried. Searches that end write to `out`, and the
 * others stay in `active`. Returns how many those are.
 */
function advance(
  state: Float64Array,
  active: Int32Array,
  points: Float64Array,
  found: Float64Array,
  count: number,
  interpolate: boolean,
  out: Float64Array,
): number {
  let left = 0;
  for (let n = 0; n < count; n++) {
    const i = active[n];
    const at = WIDTH * i;
    const a = state[at + NEXT];
    const fa = found[n];
    if (Number.isNaN(fa)) throw notANumber(points, n);

    // b is the end that still brackets the root with a, and c is the end that is dropped.
    const replacesNewest = fa < 0 === state[at + NEWEST + 1] < 0;
    const kept = at + (replacesNewest ? OTHER : NEWEST);
    const dropped = at + (replacesNewest ? NEWEST : OTHER);
    const b = state[kept];
    const fb = state[kept + 1];
    const c = state[dropped];
    const fc = state[dropped + 1];
    const leastShare = state[at + PRECISION] / Math.abs(b - a);
    if (fa === 0 || !(leastShare < 0.5)) {
      out[i] = Math.abs(fa) <= Math.abs(fb) ? a : b;
      continue;
    }

    // Bisect, unless the inverse quadratic through the three points is monotonic in the bracket.
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    let share = 0.5;
    if (interpolate && phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
      share = (fa / (fc - fb)) * (((c - a) / (b - a)) * (fb / (fc - fa)) - fc / (fb - fa));
      if (Math.abs(share * (b - a)) < LAST_STEP) {
        out[i] = a + Math.max(share, 0) * (b - a);
        continue;
      }
      share = awayFromEnds(share, leastShare);
    }
    state[at + NEWEST] = a;
    state[at + NEWEST + 1] = fa;
    state[at + OTHER] = b;
    state[at + OTHER + 1] = fb;
    state[at + NEXT] = a + share * (b - a);
    active[left++] = i;
  }
  return left;
}
