/** The multiplier of the MINSTD random number generator. */
const MULTIPLIER = 48271;
/** Its modulus, the prime 2^31 - 1. */
const MODULUS = 2147483647;

/** The same uniform points in the unit cube every time. */
export function randomPoints(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  let state = 1;
  for (let at = 0; at < points.length; at++) {
    state = (state * MULTIPLIER) % MODULUS;
    points[at] = state / MODULUS;
  }
  return points;
}

/** A cubic grid of about `count` points. */
export function gridPoints(count: number, spacing: number): Float64Array {
  const n = Math.round(Math.cbrt(count));
  const points = new Float64Array(3 * n ** 3);
  for (let at = 0; at < points.length; at++) {
    points[at] = spacing * (Math.floor(at / 3 / n ** (at % 3)) % n);
  }
  return points;
}
