/*
 * Chandrupatla's bracketing method (1997), run on many segments in step so that the field is evaluated in batches. It
 * interpolates where the values look smooth and bisects where they do not. It also compiles to WebAssembly: see `Engine` in core.
 */
import type { Double } from '@tetkit/core/internal';

/** The gap between 1 and the next double. */
const ROUNDING = 2.220446049250313e-16;
/** After this many steps only bisection is used, which always ends. */
const INTERPOLATED_STEPS = 24;
/** A search ends when its bracket is this share of the segment, plus what the rounding of coordinates blurs. */
const TOLERANCE = 1e-12;
/** Interpolation converges faster than linearly, so after a step this short, none is left to take. */
const LAST_STEP = 1e-9;

// The state of each search is a row of numbers, in these places.
/** The fraction that was tried last; its value follows. */
const NEWEST = 0;
/** The other end of the bracket; its value follows. */
const OTHER = 2;
/** The fraction to try next. */
const NEXT = 4;
/** The width of bracket at which the search ends. */
const PRECISION = 5;
export const WIDTH = 6;

/** The searches on some segments. */
export interface Search {
  inside: Float64Array;
  outside: Float64Array;
  /** A row for each. */
  state: Float64Array;
  /** The segments whose searches go on. */
  active: Int32Array;
  /** The point that each of those tries. */
  points: Float64Array;
  /** The values there. */
  found: Float64Array;
  /** The fraction at which each segment is cut. */
  out: Float64Array;
}

/** Brackets all of segment `i`, and makes the secant's root the first try. */
function begin(state: Float64Array, i: number, inner: Double, outer: Double): void {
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
function precisionOf(inside: Float64Array, outside: Float64Array, i: number): Double {
  let size: Double = 0;
  let length: Double = 0;
  for (let k = 3 * i; k < 3 * i + 3; k++) {
    size += Math.abs(inside[k]);
    length += Math.abs(outside[k] - inside[k]);
  }
  return TOLERANCE + (ROUNDING * size) / length;
}

/** Keeps a share at least `margin` from 0 and from 1. A NaN becomes `margin`. */
function awayFromEnds(share: Double, margin: Double): Double {
  if (!(share > margin)) return margin;
  return share < 1 - margin ? share : 1 - margin;
}

/** Writes, as number `n` of the points, where search `i` tries next. */
function placeTry(search: Search, i: number, n: number): void {
  const { inside, outside, points } = search;
  const t = search.state[WIDTH * i + NEXT];
  const from = 3 * i;
  points[3 * n] = inside[from] + t * (outside[from] - inside[from]);
  points[3 * n + 1] = inside[from + 1] + t * (outside[from + 1] - inside[from + 1]);
  points[3 * n + 2] = inside[from + 2] + t * (outside[from + 2] - inside[from + 2]);
  search.active[n] = i;
}

/** Starts the searches, given the values at the inner ends in `out` and at the outer ends in `found`. */
export function beginSearches(search: Search, count: number): number {
  const { state, inside, outside, found, out } = search;
  for (let i = 0; i < count; i++) {
    begin(state, i, out[i], found[i]);
    state[WIDTH * i + PRECISION] = precisionOf(inside, outside, i);
    placeTry(search, i, i);
  }
  return count;
}

/**
 * Takes in the value `found` at the point that each active search tried. Searches that end write to `out`, and the
 * others stay in `active`. Returns how many those are; or, for a value that is no number, -1 less its index.
 */
export function advanceSearches(search: Search, count: number, step: number): number {
  const { state, active, found, out } = search;
  const interpolate = step < INTERPOLATED_STEPS;
  let left = 0;
  for (let n = 0; n < count; n++) {
    const i = active[n];
    const at = WIDTH * i;
    const a = state[at + NEXT];
    const fa = found[n];
    if (isNaN(fa)) return -1 - n;

    // b is the end that still brackets the root with a, and c is the end that is dropped.
    const wasBelow = state[at + NEWEST + 1] < 0;
    const isBelow = fa < 0;
    const kept = at + OTHER * Number(isBelow === wasBelow);
    const dropped = at + OTHER * Number(isBelow !== wasBelow);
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
    placeTry(search, i, left++);
  }
  return left;
}
