// AssemblyScript: arithmetic on two doubles at once. Each lane rounds as JavaScript does, so a kernel
// that keeps to the order of operations of its JavaScript twin gives the same bits.

export function both(x: f64): v128 {
  return f64x2.splat(x);
}
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

/** `a` in the lanes where the mask is set, and `b` in the others. */
export function where(mask: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, mask);
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

export function square(x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, x, y, z);
}

/** a b - c d */
export function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** Double `k` of the array at an address. */
export function at(address: usize, k: i32): f64 {
  return load<f64>(address + (k << 3));
}

/** Double `k` of two arrays, one in each lane. */
export function pair(first: usize, second: usize, k: i32): v128 {
  return f64x2(at(first, k), at(second, k));
}

/** One step of Horner's rule. */
export function horner(sum: v128, x: v128, term: f64): v128 {
  return add(mul(sum, x), both(term));
}

/** The twin of `atan2` in portable-math.ts. */
export function atan2(y: v128, x: v128): v128 {
  const rise = f64x2.abs(y);
  const run = f64x2.abs(x);
  const isSteep = f64x2.gt(rise, run);
  const t = f64x2.div(where(isSteep, run, rise), where(isSteep, rise, run));
  // The tangents of 7.5°, 22.5° and 37.5° choose the nearest multiple of 15°; `base` is its tangent.
  const first = f64x2.ge(t, both(0.13165249758739586));
  const second = f64x2.ge(t, both(0.41421356237309503));
  const third = f64x2.ge(t, both(0.7673269879789604));
  const base = where(
    third,
    both(1),
    where(second, both(0.5773502691896257), v128.and(first, both(0.2679491924311227))),
  );
  const steps = where(third, both(3), where(second, both(2), v128.and(first, both(1))));
  const r = f64x2.div(sub(t, base), add(both(1), mul(t, base)));
  const z = mul(f64x2.neg(r), r);
  let sum = horner(horner(horner(both(1.0 / 19), z, 1.0 / 17), z, 1.0 / 15), z, 1.0 / 13);
  sum = horner(horner(horner(sum, z, 1.0 / 11), z, 1.0 / 9), z, 1.0 / 7);
  sum = horner(horner(horner(sum, z, 1.0 / 5), z, 1.0 / 3), z, 1);
  // Unfold the angle from the first octant.
  let angle = add(mul(steps, both(Math.PI / 12)), mul(r, sum));
  angle = where(isSteep, sub(both(Math.PI / 2), angle), angle);
  angle = where(
    f64x2.eq(rise, run),
    v128.andnot(both(Math.PI / 4), f64x2.eq(rise, both(0))),
    angle,
  );
  angle = where(f64x2.lt(x, both(0)), sub(both(Math.PI), angle), angle);
  return where(f64x2.lt(y, both(0)), f64x2.neg(angle), angle);
}
