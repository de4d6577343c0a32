/** A real number that is known to lie between two doubles. */
export type Interval = readonly [low: number, high: number];

/** Moves a result that has underflowed to zero, or nearly, where a relative step would not. */
const TINY = 1e-300;

/** The cosine's series stops at this power, where the term for 180° is about 1e-28. */
const LAST_POWER = 40;

/**
 * JavaScript only rounds to nearest, which is off by at most half a unit in the last place. These
 * move a rounded result outward by at least one unit, past the true value.
 */
export function down(x: number): number {
  return x - (Math.abs(x) * Number.EPSILON + TINY);
}

export function up(x: number): number {
  return x + (Math.abs(x) * Number.EPSILON + TINY);
}

export function exactly(x: number): Interval {
  return [x, x];
}

/** The decimal that was rounded to `x`. */
export function around(x: number): Interval {
  return [down(x), up(x)];
}

export function add(a: Interval, b: Interval): Interval {
  return [down(a[0] + b[0]), up(a[1] + b[1])];
}

export function subtract(a: Interval, b: Interval): Interval {
  return [down(a[0] - b[1]), up(a[1] - b[0])];
}

export function multiply(a: Interval, b: Interval): Interval {
  const p = a[0] * b[0];
  const q = a[0] * b[1];
  const r = a[1] * b[0];
  const s = a[1] * b[1];
  return [down(Math.min(p, q, r, s)), up(Math.max(p, q, r, s))];
}

/** The cosine of an angle of at most 180°, by its Taylor series and the bound on the remainder. */
export function cosDegrees(degrees: number): Interval {
  const x = multiply(multiply(around(degrees), around(Math.PI)), around(1 / 180));
  const square = multiply(x, x);
  let term = exactly(1);
  let sum = term;
  for (let n = 2; n <= LAST_POWER; n += 2) {
    term = multiply(multiply(term, square), around(-1 / (n * (n - 1))));
    sum = add(sum, term);
  }
  const remainder = Math.max(-term[0], term[1]);
  return add(sum, [-remainder, remainder]);
}
