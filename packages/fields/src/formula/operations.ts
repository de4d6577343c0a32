import { atan2, cbrt, cos, exp, log, pow, sin } from '@tetkit/core/internal';

/** Lowest and highest value. Bounds that are NaN mean that nothing is known. */
export type Interval = [low: number, high: number];

export interface Operation {
  arity: 1 | 2;
  value: (a: number, b: number) => number;
  /** An interval that holds the value for all arguments in `a` and `b`. */
  range: (a: Interval, b: Interval) => Interval;
}

const UNKNOWN: Interval = [NaN, NaN];

/** More than the relative rounding error of any operation. */
const ROUNDING = 1e-14;

/** The portable functions are monotonic only to within rounding, so their bounds are widened. */
function widen(low: number, high: number): Interval {
  return [low - ROUNDING * Math.abs(low), high + ROUNDING * Math.abs(high)];
}

function hull(a: number, b: number, c: number, d: number): Interval {
  return [Math.min(a, b, c, d), Math.max(a, b, c, d)];
}

/** The interval of the absolute value. */
function magnitude([low, high]: Interval): Interval {
  return [Math.max(low, -high, 0), Math.max(-low, high)];
}

function monotonic(value: (a: number) => number): Operation {
  return {
    arity: 1,
    value,
    range: ([low, high]) => {
      const a = value(low);
      const b = value(high);
      return widen(Math.min(a, b), Math.max(a, b));
    },
  };
}

/** An operation that rises with both arguments, in floating point too. */
function rising(value: (a: number, b: number) => number): Operation {
  return { arity: 2, value, range: (a, b) => [value(a[0], b[0]), value(a[1], b[1])] };
}

/** Whether the interval holds `phase` plus a multiple of `period`, or nearly. */
function passes([low, high]: Interval, phase: number, period: number): boolean {
  const slack = 1e-9 * (1 + Math.abs(low));
  return Math.ceil((low - slack - phase) / period) * period + phase <= high + slack;
}

/** A sine wave that has a crest at `peak`. */
function wave(value: (a: number) => number, peak: number): Operation {
  return {
    arity: 1,
    value,
    range: (a) => {
      const first = value(a[0]);
      const last = value(a[1]);
      return widen(
        passes(a, peak + Math.PI, 2 * Math.PI) ? -1 : Math.min(first, last),
        passes(a, peak, 2 * Math.PI) ? 1 : Math.max(first, last),
      );
    },
  };
}

function powerRange(a: Interval, b: Interval): Interval {
  const whole = b[0] === b[1] && Number.isInteger(b[0]);
  // A negative power has a pole at 0, and a negative base has only whole powers.
  if (whole && b[0] < 0 && a[0] <= 0 && a[1] >= 0) return UNKNOWN;
  if (!whole && !(a[0] >= 0)) return UNKNOWN;
  const [low, high] = whole && b[0] % 2 === 0 ? magnitude(a) : a;
  return widen(...hull(pow(low, b[0]), pow(low, b[1]), pow(high, b[0]), pow(high, b[1])));
}

function buildOperations(): Map<string, Operation> {
  const tan = monotonic((a) => sin(a) / cos(a));
  const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);
  return new Map(
    Object.entries<Operation>({
      '+': rising((a, b) => a + b),
      '-': { arity: 2, value: (a, b) => a - b, range: (a, b) => [a[0] - b[1], a[1] - b[0]] },
      '*': {
        arity: 2,
        value: (a, b) => a * b,
        range: (a, b) => hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]),
      },
      '/': {
        arity: 2,
        value: (a, b) => a / b,
        range: (a, b) =>
          b[0] > 0 || b[1] < 0 ? hull(a[0] / b[0], a[0] / b[1], a[1] / b[0], a[1] / b[1]) : UNKNOWN,
      },
      '^2': {
        arity: 1,
        value: (a) => a * a,
        range: (a) => magnitude(a).map((v) => v * v) as Interval,
      },
      pow: { arity: 2, value: pow, range: powerRange },
      min: rising(Math.min),
      max: rising(Math.max),
      abs: { arity: 1, value: Math.abs, range: magnitude },
      sqrt: monotonic(Math.sqrt),
      cbrt: monotonic(cbrt),
      exp: monotonic(exp),
      log: monotonic(log),
      floor: monotonic(Math.floor),
      ceil: monotonic(Math.ceil),
      sign: monotonic(Math.sign),
      sin: wave(sin, Math.PI / 2),
      cos: wave(cos, 0),
      tan: {
        ...tan,
        range: (a, b) => (passes(a, Math.PI / 2, Math.PI) ? UNKNOWN : tan.range(a, b)),
      },
      asin: monotonic((a) => atan2(a, Math.sqrt((1 - a) * (1 + a)))),
      acos: monotonic((a) => atan2(Math.sqrt((1 - a) * (1 + a)), a)),
      atan: monotonic((a) => atan2(a, 1)),
      sinh: monotonic((a) => (exp(a) - exp(-a)) / 2),
      cosh: {
        arity: 1,
        value: (a) => (exp(a) + exp(-a)) / 2,
        range: (a) => widen(...(magnitude(a).map((v) => (exp(v) + exp(-v)) / 2) as Interval)),
      },
      tanh: monotonic((a) => 1 - 2 / (exp(2 * a) + 1)),
      atan2: {
        arity: 2,
        value: atan2,
        range: (y, x) => {
          // Away from the cut along the negative x axis, the extreme directions are those of corners.
          if (x[0] <= 0 && y[0] <= 0 && y[1] >= 0) return widen(-Math.PI, Math.PI);
          return widen(
            ...hull(atan2(y[0], x[0]), atan2(y[0], x[1]), atan2(y[1], x[0]), atan2(y[1], x[1])),
          );
        },
      },
      mod: {
        arity: 2,
        value: modulo,
        range: (a, b) => {
          if (!(b[0] > 0 && a[0] <= a[1])) return UNKNOWN;
          const onePeriod = b[0] === b[1] && Math.floor(a[0] / b[0]) === Math.floor(a[1] / b[0]);
          const slack = ROUNDING * magnitude(a)[1];
          return onePeriod ? [modulo(a[0], b[0]), modulo(a[1], b[0])] : [-slack, b[1] + slack];
        },
      },
    }),
  );
}

/** Everything that a formula can do. */
export const OPERATIONS: ReadonlyMap<string, Operation> = /* @__PURE__ */ buildOperations();
