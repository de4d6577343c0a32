/**
 * Elementary functions built from + - × ÷ and sqrt, which IEEE 754 fixes to the bit. `Math.sin`
 * and its kin differ between engines, and a last-bit difference can change a mesh. Each function
 * here reduces its argument and sums a series, and is good to a few units in the last place.
 * The sine and the arctangent have SIMD twins in `assembly` folders, which must change with them.
 */

const HALF_PI = Math.PI / 2;
/** π/2 in parts whose leading ones have short mantissas, so that multiples are exact. */
const HALF_PI_PARTS = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/** ln 2, split in the same way. */
const LN2_PARTS = [0.6931471803691238, 1.9082149292705877e-10];

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function coefficients(count: number, term: (n: number) => number): Float64Array {
  return Float64Array.from({ length: count }, (_, n) => term(n));
}
function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}
const SINE = /* @__PURE__ */ coefficients(9, (n) => 1 / factorial(2 * n + 1));
const COSINE = /* @__PURE__ */ coefficients(10, (n) => 1 / factorial(2 * n));
const EXPONENTIAL = /* @__PURE__ */ coefficients(14, (n) => 1 / factorial(n));
const ODD_RECIPROCALS = /* @__PURE__ */ coefficients(12, (n) => 1 / (2 * n + 1));
const ARCTANGENT = /* @__PURE__ */ coefficients(10, (n) => 1 / (2 * n + 1));

/** A polynomial, by Horner's rule. */
function series(terms: Float64Array, x: number): number {
  let sum = 0;
  for (let n = terms.length - 1; n >= 0; n--) sum = sum * x + terms[n];
  return sum;
}

/** The sine of `x` plus some quarter turns. */
function shiftedSine(x: number, quarterTurns: number): number {
  // Past this the reduction is no longer exact; the remainder keeps the result within [-1, 1].
  if (Math.abs(x) > 1e6) x %= 4 * HALF_PI;
  const k = Math.floor(x / HALF_PI + 0.5);
  const r = x - k * HALF_PI_PARTS[0] - k * HALF_PI_PARTS[1] - k * HALF_PI_PARTS[2];
  const quadrant = k + quarterTurns;
  const value = quadrant & 1 ? series(COSINE, -r * r) : r * series(SINE, -r * r);
  return quadrant & 2 ? -value : value;
}

export function sin(x: number): number {
  return shiftedSine(x, 0);
}

export function cos(x: number): number {
  return shiftedSine(x, 1);
}

/** 2^k for an integer k from -1022 to 1023. */
function powerOfTwo(k: number): number {
  bits.setUint32(0, (k + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const k = Math.round(x / Math.LN2);
  const r = x - k * LN2_PARTS[0] - k * LN2_PARTS[1];
  return series(EXPONENTIAL, r) * powerOfTwo(k >> 1) * powerOfTwo(k - (k >> 1));
}

export function log(x: number): number {
  if (x === 0) return -Infinity;
  if (!(x > 0)) return NaN;
  if (x === Infinity) return x;
  // Subnormal numbers are lifted, so that their exponent can be read from their bits.
  const lift = x < 1e-300 ? 128 : 0;
  const normal = x * powerOfTwo(lift);
  bits.setFloat64(0, normal * Math.SQRT1_2);
  const k = (bits.getUint32(0) >>> 20) - 1022;
  const mantissa = normal * powerOfTwo(-(k >> 1)) * powerOfTwo((k >> 1) - k);
  // Now x = 2^(k - lift) × mantissa, and the logarithm of the mantissa is 2 artanh(s).
  const s = (mantissa - 1) / (mantissa + 1);
  return (
    (k - lift) * LN2_PARTS[0] + ((k - lift) * LN2_PARTS[1] + 2 * s * series(ODD_RECIPROCALS, s * s))
  );
}

export function pow(base: number, exponent: number): number {
  if (Number.isInteger(exponent) && Math.abs(exponent) <= 64) {
    let result = 1;
    for (let n = Math.abs(exponent), square = base; n > 0; n >>= 1, square *= square) {
      if (n & 1) result *= square;
    }
    return exponent < 0 ? 1 / result : result;
  }
  if (exponent === 0.5) return Math.sqrt(base);
  if (base < 0 && Number.isInteger(exponent)) return (exponent % 2 ? -1 : 1) * pow(-base, exponent);
  return exp(exponent * log(base));
}

export function cbrt(x: number): number {
  const size = Math.abs(x);
  if (size === 0 || !(size < Infinity)) return x;
  if (size < 2 ** -900) return cbrt(x * 2 ** 300) * 2 ** -100;
  if (size > 2 ** 900) return cbrt(x * 2 ** -300) * 2 ** 100;
  // A third of the exponent's bits is right to 3%; two of Halley's steps and one of Newton's finish.
  bits.setFloat64(0, size);
  bits.setUint32(0, bits.getUint32(0) / 3 + 715094163);
  let root = bits.getFloat64(0);
  for (let step = 0; step < 2; step++) {
    const cube = root * root * root;
    root *= (cube + 2 * size) / (2 * cube + size);
  }
  root -= (root - size / (root * root)) / 3;
  return x < 0 ? -root : root;
}

const TAN_15 = 0.2679491924311227;
const TAN_7_5 = 0.13165249758739586;
const TAN_22_5 = 0.41421356237309503;
const TAN_30 = 0.5773502691896257;
const TAN_37_5 = 0.7673269879789604;

/** The arctangent of 0 ≤ t ≤ 1, measured from the nearest multiple of 15°. */
function unitArctangent(t: number): number {
  let steps = 3;
  let base = 1;
  if (t < TAN_7_5) {
    steps = 0;
    base = 0;
  } else if (t < TAN_22_5) {
    steps = 1;
    base = TAN_15;
  } else if (t < TAN_37_5) {
    steps = 2;
    base = TAN_30;
  }
  const r = (t - base) / (1 + t * base);
  return steps * (Math.PI / 12) + r * series(ARCTANGENT, -r * r);
}

export function atan2(y: number, x: number): number {
  const rise = Math.abs(y);
  const run = Math.abs(x);
  let angle: number;
  if (rise === run) angle = rise === 0 ? 0 : HALF_PI / 2;
  else angle = rise < run ? unitArctangent(rise / run) : HALF_PI - unitArctangent(run / rise);
  if (x < 0) angle = Math.PI - angle;
  return y < 0 ? -angle : angle;
}
