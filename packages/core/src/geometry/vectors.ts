export function squaredDistanceBetween(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return x * x + y * y + z * z;
}

export function distanceBetween(points: Float64Array, a: number, b: number): number {
  return Math.sqrt(squaredDistanceBetween(points, a, b));
}

/** Writes `(b - a) × (c - a)` at `out[at]`, and returns its length. */
export function crossOf(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
  at = 0,
): number {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  return Math.sqrt(x * x + y * y + z * z);
}

/** The dot product of the three numbers at `u[i]` and the three at `v[j]`. */
export function dot3(u: Float64Array, i: number, v: Float64Array, j: number): number {
  return u[i] * v[j] + u[i + 1] * v[j + 1] + u[i + 2] * v[j + 2];
}

/** Scales the vector at `u[at]` to length 1, unless it is zero, and returns the length that it had. */
export function normalize3(u: Float64Array, at = 0): number {
  const length = Math.sqrt(dot3(u, at, u, at));
  if (length > 0) {
    for (let k = 0; k < 3; k++) u[at + k] /= length;
  }
  return length;
}

/** The power of two that brings a positive length to about 1. Scaling by it is exact. */
export function unitScale(length: number): number {
  let scale = 1;
  while (length * scale > 2 && scale > 2 ** -1000) scale /= 2;
  while (length * scale <= 1 && scale < 2 ** 1000) scale *= 2;
  return scale;
}

/** The dot product of two vectors of any length. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds `factor` times `from` to `to`. */
export function addScaled(to: Float64Array, factor: number, from: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}
