// The steps of a formula, over registers of doubles. Addresses and lengths are in bytes. Each
// returns whether it has done its step; the results are those of src/formula/operations.ts.
import { add, both, horner, mul, sub, where } from '@tetkit/core/assembly/lanes';

export function plus(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, add(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function minus(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, sub(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function times(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, mul(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function over(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, f64x2.div(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function least(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, f64x2.min(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function greatest(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, f64x2.max(v128.load(a + i), v128.load(b + i)));
  }
  return true;
}

export function squared(to: usize, a: usize, _: usize, end: usize): bool {
  return times(to, a, a, end);
}

export function magnitude(to: usize, a: usize, _: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) v128.store(to + i, f64x2.abs(v128.load(a + i)));
  return true;
}

export function root(to: usize, a: usize, _: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) v128.store(to + i, f64x2.sqrt(v128.load(a + i)));
  return true;
}

/** 1 in the lanes where the mask is set, and 0 in the others. */
function oneWhere(mask: v128): v128 {
  return v128.and(mask, both(1));
}

function isTrueAt(address: usize): v128 {
  return f64x2.ne(v128.load(address), both(0));
}

export function below(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, oneWhere(f64x2.lt(v128.load(a + i), v128.load(b + i))));
  }
  return true;
}

export function atMost(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, oneWhere(f64x2.le(v128.load(a + i), v128.load(b + i))));
  }
  return true;
}

export function equal(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, oneWhere(f64x2.eq(v128.load(a + i), v128.load(b + i))));
  }
  return true;
}

export function bothTrue(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, oneWhere(v128.and(isTrueAt(a + i), isTrueAt(b + i))));
  }
  return true;
}

export function eitherTrue(to: usize, a: usize, b: usize, end: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, oneWhere(v128.or(isTrueAt(a + i), isTrueAt(b + i))));
  }
  return true;
}

export function choose(to: usize, a: usize, b: usize, end: usize, c: usize): bool {
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(to + i, where(isTrueAt(a + i), v128.load(b + i), v128.load(c + i)));
  }
  return true;
}

function isOdd(whole: v128): v128 {
  return f64x2.ne(whole, mul(both(2), f64x2.floor(mul(whole, both(0.5)))));
}

/** The twin of shiftedSine in portable-math.ts, which is left any argument that needs a remainder. */
function shiftedSine(to: usize, a: usize, end: usize, quarterTurns: f64): bool {
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(a + i);
    if (v128.any_true(f64x2.gt(f64x2.abs(x), both(1e6)))) return false;
    // x is k quarter turns plus r. A quarter turn is taken off in three parts, which keeps r accurate.
    const k = f64x2.floor(add(f64x2.div(x, both(Math.PI / 2)), both(0.5)));
    const r = sub(
      sub(sub(x, mul(k, both(1.5707963267341256))), mul(k, both(6.077100506303966e-11))),
      mul(k, both(2.0222662487959506e-21)),
    );
    // The Taylor series of both functions at r.
    const z = mul(f64x2.neg(r), r);
    let sine = horner(
      horner(both(1.0 / 355687428096000), z, 1.0 / 1307674368000),
      z,
      1.0 / 6227020800,
    );
    sine = horner(horner(horner(sine, z, 1.0 / 39916800), z, 1.0 / 362880), z, 1.0 / 5040);
    sine = horner(horner(horner(sine, z, 1.0 / 120), z, 1.0 / 6), z, 1);
    let cosine = horner(
      horner(both(1.0 / 6402373705728000), z, 1.0 / 20922789888000),
      z,
      1.0 / 87178291200,
    );
    cosine = horner(horner(horner(cosine, z, 1.0 / 479001600), z, 1.0 / 3628800), z, 1.0 / 40320);
    cosine = horner(horner(horner(horner(cosine, z, 1.0 / 720), z, 1.0 / 24), z, 0.5), z, 1);
    // The quadrant chooses the function and the sign.
    const quadrant = add(k, both(quarterTurns));
    const value = where(isOdd(quadrant), cosine, mul(r, sine));
    v128.store(
      to + i,
      where(isOdd(f64x2.floor(mul(quadrant, both(0.5)))), f64x2.neg(value), value),
    );
  }
  return true;
}

export function sine(to: usize, a: usize, _: usize, end: usize): bool {
  return shiftedSine(to, a, end, 0);
}

export function cosine(to: usize, a: usize, _: usize, end: usize): bool {
  return shiftedSine(to, a, end, 1);
}
