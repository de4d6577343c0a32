/** The same uniform points in the unit cube every time. */
export function randomPoints(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let at = 0, state = 1; at < points.length; at++) {
    points[at] = (state = (state * 48271) % 2147483647) / 2147483647;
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
