import { down, up, type Interval } from './interval.js';

/**
 * A polynomial on the unit cube of three parameters, with interval coefficients in the basis
 * t^i (1-t)^(n-i) along each. That is Bernstein's basis without its binomial factors, so a product
 * is a plain convolution. The basis is never negative: where all coefficients have one sign, so has
 * the polynomial, and the coefficients at the corners are its values there.
 */
export interface Polynomial {
  /** One more than the degree in each parameter. */
  shape: readonly number[];
  /** Lower and upper end of each coefficient, the first parameter fastest. */
  bounds: number[];
}

export function constant([low, high]: Interval): Polynomial {
  return { shape: [1, 1, 1], bounds: [low, high] };
}

/** The polynomial that runs from one value to another as one parameter runs from 0 to 1. */
export function linear(parameter: number, from: Interval, to: Interval): Polynomial {
  return { shape: [1, 1, 1].with(parameter, 2), bounds: [...from, ...to] };
}

export function times(a: Polynomial, b: Polynomial): Polynomial {
  const [ax, ay, az] = a.shape;
  const [bx, by, bz] = b.shape;
  const nx = ax + bx - 1;
  const ny = ay + by - 1;
  const nz = az + bz - 1;
  const bounds = new Array<number>(2 * nx * ny * nz).fill(0);
  for (let m = 0; m < ax * ay * az; m++) {
    const low = a.bounds[2 * m];
    const high = a.bounds[2 * m + 1];
    const start = (m % ax) + nx * ((((m / ax) | 0) % ay) + ny * ((m / (ax * ay)) | 0));
    // Coefficient m of a, times each of b in turn, adds to a box of the product's that begins at `start`.
    let n = 0;
    for (let k = 0; k < bz; k++) {
      for (let j = 0; j < by; j++) {
        const row = start + nx * (j + ny * k);
        for (let i = 0; i < bx; i++) {
          const at = 2 * (row + i);
          const p = low * b.bounds[n];
          const q = low * b.bounds[n + 1];
          const r = high * b.bounds[n];
          const s = high * b.bounds[n + 1];
          bounds[at] = down(bounds[at] + down(Math.min(p, q, r, s)));
          bounds[at + 1] = up(bounds[at + 1] + up(Math.max(p, q, r, s)));
          n += 2;
        }
      }
    }
  }
  return { shape: [nx, ny, nz], bounds };
}

/** The same polynomial with a larger shape: times t + (1-t) as often as needed. */
function elevate(p: Polynomial, shape: readonly number[]): Polynomial {
  for (let parameter = 0; parameter < 3; parameter++) {
    while (p.shape[parameter] < shape[parameter]) p = times(p, linear(parameter, [1, 1], [1, 1]));
  }
  return p;
}

function combine(first: Polynomial, second: Polynomial, sign: 1 | -1): Polynomial {
  const a = elevate(first, second.shape);
  const b = elevate(second, first.shape);
  const bounds = a.bounds.map((x, at) => {
    // A difference pairs the lower end of one interval with the upper end of the other.
    const sum = sign > 0 ? x + b.bounds[at] : x - b.bounds[at ^ 1];
    return at & 1 ? up(sum) : down(sum);
  });
  return { shape: a.shape, bounds };
}

export const plus = (a: Polynomial, b: Polynomial): Polynomial => combine(a, b, 1);
export const minus = (a: Polynomial, b: Polynomial): Polynomial => combine(a, b, -1);

/** The polynomial on the lower or upper half of the range of one parameter. */
export function half(
  { shape, bounds: given }: Polynomial,
  parameter: number,
  upper: boolean,
): Polynomial {
  // On the lower half t becomes s/2 and 1-t becomes s/2 + (1-s): a Taylor shift, then a scaling.
  const bounds = [...given];
  const count = shape[parameter];
  const stride = 2 * shape.slice(0, parameter).reduce((a, b) => a * b, 1);
  for (let start = 0; start < bounds.length; start++) {
    if (Math.floor(start / stride) % count !== 0) continue;
    const round = start & 1 ? up : down;
    const at = (i: number): number => start + stride * (upper ? count - 1 - i : i);
    for (let last = count - 1; last > 0; last--) {
      for (let i = 1; i <= last; i++) bounds[at(i)] = round(bounds[at(i)] + bounds[at(i - 1)]);
    }
    for (let i = 1; i < count; i++) bounds[at(i)] = round(bounds[at(i)] / (1 << i));
  }
  return { shape, bounds };
}

/** Whether the polynomial is certainly not negative anywhere. */
export function neverNegative({ bounds }: Polynomial): boolean {
  for (let at = 0; at < bounds.length; at += 2) if (!(bounds[at] >= 0)) return false;
  return true;
}

/** The value at a corner of the cube, whose bits are its three parameters. */
export function atCorner({ shape: [nx, ny, nz], bounds }: Polynomial, corner: number): Interval {
  const i = corner & 1 ? nx - 1 : 0;
  const j = corner & 2 ? ny - 1 : 0;
  const k = corner & 4 ? nz - 1 : 0;
  const at = 2 * (i + nx * (j + ny * k));
  return [bounds[at], bounds[at + 1]];
}

/** A point or vector whose coordinates are polynomials. */
export type Vector = Polynomial[];

export const difference = (a: Vector, b: Vector): Vector => a.map((x, k) => minus(x, b[k]));
export const dot = (a: Vector, b: Vector): Polynomial =>
  a.map((x, k) => times(x, b[k])).reduce(plus);
export const cross = (a: Vector, b: Vector): Vector =>
  [1, 2, 0].map((k) => minus(times(a[k], b[(k + 1) % 3]), times(a[(k + 1) % 3], b[k])));
