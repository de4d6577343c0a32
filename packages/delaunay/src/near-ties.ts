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
  const other = p !== own ? p : q !== own ? q : r !== own ? r : s;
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

/** Registers of two doubles each: twelve differences, six minors, a lift, a cofactor and the determinant. */
const MINORS = 12;
const LIFT = 18;
const COFACTOR = 19;
const DETERMINANT = 20;
const high = /* @__PURE__ */ new Float64Array(21);
const low = /* @__PURE__ */ new Float64Array(21);
const SPLITTER = 2 ** 27 + 1;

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

/** The two rows of each minor; then for each row's cofactor, its three other rows with their minors. */
const PAIRS = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];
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
  for (let at = 0; at < 12; at++) {
    const x = points[3 * (at < 3 ? a : at < 6 ? b : at < 9 ? c : d) + (at % 3)];
    const y = points[3 * e + (at % 3)];
    const difference = x - y;
    const taken = x - difference;
    high[at] = difference;
    low[at] = x - (difference + taken) + (taken - y);
  }
  for (let at = MINORS; at <= DETERMINANT; at++) high[at] = low[at] = 0;
  for (let n = 0; n < 6; n++) {
    addProduct(MINORS + n, 1, 3 * PAIRS[2 * n], 3 * PAIRS[2 * n + 1] + 1);
    addProduct(MINORS + n, -1, 3 * PAIRS[2 * n + 1], 3 * PAIRS[2 * n] + 1);
  }
  for (let row = 0; row < 4; row++) {
    high[LIFT] = low[LIFT] = high[COFACTOR] = low[COFACTOR] = 0;
    for (let k = 0, at = 6 * row; k < 3; k++, at += 2) {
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
  if (
    isTwoValued(points, 0, a, b, c, d, e) &&
    isTwoValued(points, 1, a, b, c, d, e) &&
    isTwoValued(points, 2, a, b, c, d, e)
  ) {
    return false;
  }
  const determinant = preciseDeterminant(points, a, b, c, d, e);
  if (Math.abs(determinant) > GAIN * error) return determinant > 0;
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
