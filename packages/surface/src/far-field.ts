import { areaNormal } from '@tetkit/core/internal';
import type { Bvh } from './bvh.js';

/*
 * The solid angle of a node's triangles seen from afar, by three terms of its Taylor series (Barill
 * et al. 2018). With n the normal, d the offset from the node's centre and r the vector from the
 * query to that centre, a node stores the polynomials in r
 *
 *     L = ∫ (n·r) dA,    Q = ∫ (d·r)(n·r) dA,    C = ∫ (d·r)²(n·r) dA.
 */

/** Numbers for each node: centre (3), radius, then L, Q and C. */
export const WIDTH = 23;
/** Where the radius is among them. */
export const RADIUS = 3;
/** Where L starts. Its coefficients are those of x, y, z. */
const L = 4;
/** Where Q starts: xx, xy, xz, yy, yz, zz. */
const Q = 7;
/** Where C starts: xxx, xxy, xxz, xyy, xyz, xzz, yyy, yyz, yzz, zzz. */
const C = 13;

/** For each monomial of L, the monomials of Q that are its products with x, y and z. */
const L_TIMES = [0, 1, 2, 1, 3, 4, 2, 4, 5];
/** For each monomial of Q, the monomials of C that are its products with x, y and z. */
const Q_TIMES = [0, 1, 2, 1, 3, 4, 2, 4, 5, 3, 6, 7, 4, 7, 8, 5, 8, 9];

/** Adds the expansion at `from[source]` to the one at `to[target]`, moving its centre. */
function absorb(to: Float64Array, target: number, from: Float64Array, source: number): void {
  for (let k = L; k < WIDTH; k++) to[target + k] += from[source + k];
  for (let i = 0; i < 3; i++) {
    const shift = from[source + i] - to[target + i];
    for (let m = 0; m < 6; m++) {
      to[target + C + Q_TIMES[3 * m + i]] += 2 * shift * from[source + Q + m];
    }
    for (let j = 0; j < 3; j++) {
      const term = shift * from[source + L + j];
      const m = L_TIMES[3 * j + i];
      to[target + Q + m] += term;
      for (let k = 0; k < 3; k++) {
        to[target + C + Q_TIMES[3 * m + k]] += term * (from[source + k] - to[target + k]);
      }
    }
  }
}

/** The expansions of all nodes, from the leaves up. */
export function buildExpansions({ boxes, children, ranges, corners }: Bvh): Float64Array {
  const out = new Float64Array(WIDTH * children.length);
  const dipole = new Float64Array(WIDTH);
  const normal = new Float64Array(3);
  for (let node = children.length - 1; node >= 0; node--) {
    const at = WIDTH * node;
    // The centre is that of the box, and the radius reaches the farthest corner of a triangle.
    for (let axis = 0; axis < 3; axis++) {
      out[at + axis] = (boxes[6 * node + axis] + boxes[6 * node + 3 + axis]) / 2;
    }
    let squaredRadius = 0;
    for (let k = 9 * ranges[2 * node]; k < 9 * ranges[2 * node + 1]; k += 3) {
      const x = corners[k] - out[at];
      const y = corners[k + 1] - out[at + 1];
      const z = corners[k + 2] - out[at + 2];
      squaredRadius = Math.max(squaredRadius, x * x + y * y + z * z);
    }
    out[at + RADIUS] = Math.sqrt(squaredRadius);
    if (children[node] > 0) {
      absorb(out, at, out, WIDTH * children[node]);
      absorb(out, at, out, WIDTH * (children[node] + 1));
      continue;
    }
    for (let t = 9 * ranges[2 * node]; t < 9 * ranges[2 * node + 1]; t += 9) {
      areaNormal(corners, t, normal);
      // A third of the area at the middle of each edge integrates quadratics exactly.
      for (let k = 0; k < 9; k += 3) {
        for (let axis = 0; axis < 3; axis++) {
          dipole[axis] = (corners[t + k + axis] + corners[t + ((k + 3) % 9) + axis]) / 2;
          dipole[L + axis] = normal[axis] / 3;
        }
        absorb(out, at, dipole, 0);
      }
    }
  }
  return out;
}

/** The solid angle of the node at `e[at]`, whose centre lies at (x, y, z) from the query. */
export function farSolidAngle(
  e: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  const l = at + L;
  const q = at + Q;
  const c = at + C;
  const inverse = 1 / (x * x + y * y + z * z);
  const linear = x * e[l] + y * e[l + 1] + z * e[l + 2];
  const quadratic =
    x * (x * e[q] + y * e[q + 1] + z * e[q + 2]) +
    y * (y * e[q + 3] + z * e[q + 4]) +
    z * z * e[q + 5];
  const cubic =
    x *
      (x * (x * e[c] + y * e[c + 1] + z * e[c + 2]) +
        y * (y * e[c + 3] + z * e[c + 4]) +
        z * z * e[c + 5]) +
    y * (y * (y * e[c + 6] + z * e[c + 7]) + z * z * e[c + 8]) +
    z * z * z * e[c + 9];
  // Half the Laplacians of Q and C.
  const ofQuadratic = e[q] + e[q + 3] + e[q + 5];
  const ofCubic =
    x * (3 * e[c] + e[c + 3] + e[c + 5]) +
    y * (e[c + 1] + 3 * e[c + 6] + e[c + 8]) +
    z * (e[c + 2] + e[c + 7] + 3 * e[c + 9]);
  return (
    (linear + ofQuadratic + inverse * (7.5 * cubic * inverse - 3 * quadratic - 1.5 * ofCubic)) *
    inverse *
    Math.sqrt(inverse)
  );
}
