import { inSphere } from '@tetkit/core';

/*
 * A grid puts several points on or near a sphere at every insertion, and the exact test takes a hundred
 * times as long as the rounded one. These shortcuts leave it about one such case in ten.
 */

/** Whether five points take only two values along an axis. */
function isTwoValued(
  points: Float64Array,
  axis: number,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
): boolean {
  const own = points[3 * e + axis];
  const p = points[3 * a + axis];
  const q = points[3 * b + axis];
  const r = points[3 * c + axis];
  const s = points[3 * d + axis];
  let other = p;
  if (other === own) other = q;
  if (other === own) other = r;
  if (other === own) other = s;
  return (q === own || q === other) && (r === own || r === other) && (s === own || s === other);
}

/** Whether `p`, `q` and `r`, `s` are two diagonals of one axis-aligned box, and so of a rectangle. */
function areDiagonals(points: Float64Array, p: number, q: number, r: number, s: number): boolean {
  for (let k = 0; k < 3; k++) {
    const a = points[3 * p + k];
    const b = points[3 * q + k];
    const c = points[3 * r + k];
    const d = points[3 * s + k];
    if (!((a === c && b === d) || (a === d && b === c))) return false;
  }
  return true;
}

function isRectangle(points: Float64Array, a: number, b: number, c: number, d: number): boolean {
  return (
    areDiagonals(points, a, b, c, d) ||
    areDiagonals(points, a, c, b, d) ||
    areDiagonals(points, a, d, b, c)
  );
}

// The determinant is summed in registers of two doubles each. The first twelve hold the differences
// of the tet's points from the fifth, three to a row.
/** The first of six registers for the 2×2 minors of the x and y columns. */
const MINORS = 12;
/** The squared length of the current row. */
const LIFT = 18;
/** The determinant of the other three rows. */
const COFACTOR = 19;
const DETERMINANT = 20;
const high = /* @__PURE__ */ new Float64Array(21);
const low = /* @__PURE__ */ new Float64Array(21);
/** Dekker's factor, which splits a double into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

function clear(register: number): void {
  high[register] = 0;
  low[register] = 0;
}

/** Puts the exact difference of points `p` and `e` into a row's registers. */
function loadRow(row: number, points: Float64Array, p: number, e: number): void {
  for (let k = 0; k < 3; k++) {
    const x = points[3 * p + k];
    const y = points[3 * e + k];
    const difference = x - y;
    const taken = x - difference;
    high[3 * row + k] = difference;
    low[3 * row + k] = x - (difference + taken) + (taken - y);
  }
}

/** Adds `sign` times the product of two registers to a third, by Dekker's exact product and Knuth's exact sum. */
function addProduct(to: number, sign: number, i: number, j: number): void {
  const a = sign * high[i];
  const b = high[j];
  const product = a * b;
  const a1 = SPLITTER * a - (SPLITTER * a - a);
  const a2 = a - a1;
  const b1 = SPLITTER * b - (SPLITTER * b - b);
  const b2 = b - b1;
  const rest =
    a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2 + (a * low[j] + sign * low[i] * (b + low[j]));
  const before = high[to];
  const sum = before + product;
  const taken = sum - before;
  high[to] = sum;
  low[to] += before - (sum - taken) + (product - taken) + rest;
}

/** The two rows of each minor. */
const PAIRS = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];
/** For each row's cofactor: the three other rows, each with the minor of the remaining two. */
const EXPANSIONS = [1, 5, 2, 4, 3, 3, 0, 5, 2, 2, 3, 1, 0, 4, 1, 2, 3, 0, 0, 3, 1, 1, 2, 0];

/** The sphere test's determinant in twice the precision. */
function preciseDeterminant(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
): number {
  loadRow(0, points, a, e);
  loadRow(1, points, b, e);
  loadRow(2, points, c, e);
  loadRow(3, points, d, e);
  for (let register = MINORS; register <= DETERMINANT; register++) clear(register);
  for (let n = 0; n < 6; n++) {
    addProduct(MINORS + n, 1, 3 * PAIRS[2 * n], 3 * PAIRS[2 * n + 1] + 1);
    addProduct(MINORS + n, -1, 3 * PAIRS[2 * n + 1], 3 * PAIRS[2 * n] + 1);
  }
  for (let row = 0; row < 4; row++) {
    clear(LIFT);
    clear(COFACTOR);
    for (let k = 0; k < 3; k++) {
      const at = 6 * row + 2 * k;
      addProduct(LIFT, 1, 3 * row + k, 3 * row + k);
      addProduct(COFACTOR, k === 1 ? -1 : 1, 3 * EXPANSIONS[at] + 2, MINORS + EXPANSIONS[at + 1]);
    }
    addProduct(DETERMINANT, row & 1 ? -1 : 1, LIFT, COFACTOR);
  }
  return high[DETERMINANT] + low[DETERMINANT];
}

/** The second doubles gain 53 bits on the rounded test; this leaves a margin for their own forty roundings. */
const GAIN = 2 ** -40;

/** Decides a sphere test whose rounded determinant is within `error` of zero. */
export function decideNearTie(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
  error: number,
): boolean {
  // The corners of an axis-aligned box are on one sphere.
  if (
    isTwoValued(points, 0, a, b, c, d, e) &&
    isTwoValued(points, 1, a, b, c, d, e) &&
    isTwoValued(points, 2, a, b, c, d, e)
  ) {
    return false;
  }
  const determinant = preciseDeterminant(points, a, b, c, d, e);
  if (Math.abs(determinant) > GAIN * error) return determinant > 0;
  // The fourth corner of a rectangle is on the circle through the other three.
  if (
    isRectangle(points, a, b, c, e) ||
    isRectangle(points, a, b, d, e) ||
    isRectangle(points, a, c, d, e) ||
    isRectangle(points, b, c, d, e)
  ) {
    return false;
  }
  return inSphere(points, a, b, c, d, e) > 0;
}
