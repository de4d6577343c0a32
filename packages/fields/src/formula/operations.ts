import { atan2, cbrt, cos, exp, log, pow, sin } from '@tetkit/core/internal';

/** Lowest and highest value. Bounds that are NaN mean that nothing is known. */
export type Interval = [low: number, high: number];

export interface Operation {
  arity: 1 | 2 | 3;
  value: (a: number, b: number, c: number) => number;
  /** An interval that holds the value for all arguments in `a`, `b` and `c`. */
  range: (a: Interval, b: Interval, c: Interval) => Interval;
  /** Whether `range` can be asked about arguments of which nothing is known. */
  takesUnknown?: boolean;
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
function magnitude(a: Interval): Interval {
  return [Math.max(a[0], -a[1], 0), Math.max(-a[0], a[1])];
}

function monotonic(value: (a: number) => number): Operation {
  return {
    arity: 1,
    value,
    range: (argument) => {
      const a = value(argument[0]);
      const b = value(argument[1]);
      return widen(Math.min(a, b), Math.max(a, b));
    },
  };
}

/** A rising function with whole values. They are exact, so its bounds show where it is constant. */
function stepped(value: (a: number) => number): Operation {
  return { arity: 1, value, range: ([low, high]) => [value(low), value(high)] };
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

/** An operation that gives 1 or 0, with the tests for whether it must give the one or the other throughout two intervals. */
function comparison(
  holds: (a: number, b: number) => boolean,
  always: (a: Interval, b: Interval) => boolean,
  never: (a: Interval, b: Interval) => boolean,
): Operation {
  return {
    arity: 2,
    value: (a, b) => (holds(a, b) ? 1 : 0),
    range: (a, b) => [always(a, b) ? 1 : 0, never(a, b) ? 0 : 1],
    takesUnknown: true,
  };
}

const isZero = ([low, high]: Interval): boolean => low === 0 && high === 0;
const lacksZero = ([low, high]: Interval): boolean => low > 0 || high < 0;

/** Comparisons and logic. Any number but 0 counts as true. The parser writes `>`, `>=`, `!=` and `not` with these. */
function logicalOperations(): Record<string, Operation> {
  return {
    '<': comparison(
      (a, b) => a < b,
      (a, b) => a[1] < b[0],
      (a, b) => a[0] >= b[1],
    ),
    '<=': comparison(
      (a, b) => a <= b,
      (a, b) => a[1] <= b[0],
      (a, b) => a[0] > b[1],
    ),
    '==': comparison(
      (a, b) => a === b,
      (a, b) => a[0] === b[1] && a[1] === b[0],
      (a, b) => a[0] > b[1] || a[1] < b[0],
    ),
    '&&': comparison(
      (a, b) => a !== 0 && b !== 0,
      (a, b) => lacksZero(a) && lacksZero(b),
      (a, b) => isZero(a) || isZero(b),
    ),
    '||': comparison(
      (a, b) => a !== 0 || b !== 0,
      (a, b) => lacksZero(a) || lacksZero(b),
      (a, b) => isZero(a) && isZero(b),
    ),
    if: {
      arity: 3,
      value: (a, b, c) => (a !== 0 ? b : c),
      range: (a, b, c) => {
        if (lacksZero(a)) return b;
        return isZero(a) ? c : hull(b[0], b[1], c[0], c[1]);
      },
      takesUnknown: true,
    },
  };
}

/** The interval of an operation's value. If nothing is known of an argument, nothing is known of most operations. */
export function rangeOfStep(operation: Operation, a: Interval, b: Interval, c: Interval): Interval {
  if (!operation.takesUnknown && !(a[0] <= a[1] && b[0] <= b[1])) return UNKNOWN;
  const range = operation.range(a, b, c);
  return range[0] <= range[1] ? range : UNKNOWN;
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
        range: (a) => {
          const size = magnitude(a);
          return [size[0] * size[0], size[1] * size[1]];
        },
      },
      pow: { arity: 2, value: pow, range: powerRange },
      min: rising(Math.min),
      max: rising(Math.max),
      abs: { arity: 1, value: Math.abs, range: magnitude },
      sqrt: monotonic(Math.sqrt),
      cbrt: monotonic(cbrt),
      exp: monotonic(exp),
      log: monotonic(log),
      floor: stepped(Math.floor),
      ceil: stepped(Math.ceil),
      sign: stepped(Math.sign),
      sin: wave(sin, Math.PI / 2),
      cos: wave(cos, 0),
      tan: {
        ...tan,
        range: (a, b, c) => (passes(a, Math.PI / 2, Math.PI) ? UNKNOWN : tan.range(a, b, c)),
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
      ...logicalOperations(),
    }),
  );
}

/** Everything that a formula can do. */
export const OPERATIONS: ReadonlyMap<string, Operation> = /* @__PURE__ */ buildOperations();
