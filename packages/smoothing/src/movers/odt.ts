import { crossOf, dot3, normalize3 } from '@tetkit/core/internal';
import type { Star } from '../workpiece/star.js';
import type { Stepper } from './mover.js';
import { solveWithin } from './newton.js';

/** What becomes of wall vertices: they stay (Algorithm 1), move in their tangent planes (2), or keep features too (3). */
export type OdtKind = 'inner' | 'basic' | 'features';

/** An eigenvalue of the voting tensor counts as 0 below this share of the largest: that of a bend of 20° between equal areas. */
const FLAT_SHARE = 0.03;
/** Where the derivatives keep entry i, j of the Hessian. */
const HESSIAN = [3, 4, 5, 4, 6, 7, 5, 7, 8];

/** Diagonalises a symmetric 3×3 matrix in place by Jacobi's rotations; the rows of `vectors` are then its eigenvectors. */
function diagonalise(m: Float64Array, vectors: Float64Array): void {
  for (let k = 0; k < 9; k++) vectors[k] = k % 4 === 0 ? 1 : 0;
  for (let turn = 0; turn < 15; turn++) {
    const p = turn % 3;
    const q = (p + 1) % 3;
    const r = 3 - p - q;
    const off = m[3 * p + q];
    if (Math.abs(off) <= 1e-18 * (m[4 * p] + m[4 * q])) continue;
    const cotangent = (m[4 * q] - m[4 * p]) / (2 * off);
    const tangent =
      (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
    const c = 1 / Math.sqrt(tangent * tangent + 1);
    const s = tangent * c;
    const withP = m[3 * r + p];
    const withQ = m[3 * r + q];
    m[4 * p] -= tangent * off;
    m[4 * q] += tangent * off;
    m[3 * p + q] = m[3 * q + p] = 0;
    m[3 * r + p] = m[3 * p + r] = c * withP - s * withQ;
    m[3 * r + q] = m[3 * q + r] = s * withP + c * withQ;
    for (let k = 0; k < 3; k++) {
      const first = vectors[3 * p + k];
      const second = vectors[3 * q + k];
      vectors[3 * p + k] = c * first - s * second;
      vectors[3 * q + k] = s * first + c * second;
    }
  }
}

/**
 * The step that minimises the error of interpolating a paraboloid over a star (B-ODT, sections 2.1
 * and 2.2). A wall vertex moves at right angles to its area-weighted normal, which keeps the volume on both sides.
 */
export class Odt implements Stepper {
  private readonly kind: OdtKind;
  private readonly derivatives = new Float64Array(9);
  private readonly tensor = new Float64Array(9);
  private readonly vectors = new Float64Array(9);
  /** The area-weighted normal, then that of one face. */
  private readonly normals = new Float64Array(6);

  constructor(kind: OdtKind) {
    this.kind = kind;
  }

  propose(star: Star, step: Float64Array): boolean {
    const { corners: p, count, walls, vertex } = star;
    const { points } = star.work.mesh;
    const { derivatives: d, normals } = this;
    if (walls.length > 0 && (this.kind === 'inner' || !this.restrict(star))) return false;
    d.fill(0);
    for (let at = 0; at < 9 * count; at += 9) {
      crossOf(p, at / 3, at / 3 + 1, at / 3 + 2, normals, 3);
      const squares = dot3(p, at, p, at) + dot3(p, at + 3, p, at + 3) + dot3(p, at + 6, p, at + 6);
      const volume = dot3(p, at, normals, 3) / 6;
      for (let k = 0; k < 3; k++) {
        d[k] -= (normals[3 + k] * squares) / 24;
        d[HESSIAN[4 * k]] += volume / 2;
      }
    }
    // The boundary term of equation 8, without the cubic part, which is 0 in the plane.
    for (let at = 0; at < walls.length && star.hasGhost; at += 4) {
      const a = 3 * walls.data[at + 1];
      const b = 3 * walls.data[at + 2];
      const v = 3 * vertex;
      crossOf(points, vertex, a / 3, b / 3, normals, 3);
      for (let i = 0; i < 3; i++) {
        const first = points[a + i] - points[v + i];
        const second = points[b + i] - points[v + i];
        for (let j = 0; j < 3; j++) {
          d[j] -= (normals[3 + j] * (first * first + second * second + first * second)) / 60;
          d[HESSIAN[3 * i + j]] -= ((i === j ? 2 : 1) * normals[3 + j] * (first + second)) / 60;
        }
      }
    }
    return solveWithin(star, d, step);
  }

  /** Narrows a wall vertex's freedom to what keeps volumes and features. False if it must stay. */
  private restrict(star: Star): boolean {
    const { walls, axis, link, vertex } = star;
    const { points, labels } = star.work.mesh;
    const { tensor, vectors, normals } = this;
    for (let at = 7, other = labels[link.data[3]]; at < link.length; at += 4) {
      const label = labels[link.data[at]];
      if (label === labels[link.data[3]] || label === other) continue;
      if (other !== labels[link.data[3]]) return false;
      other = label;
    }
    tensor.fill(0);
    normals.fill(0);
    for (let at = 0; at < walls.length; at += 4) {
      const length = crossOf(points, vertex, walls.data[at + 1], walls.data[at + 2], normals, 3);
      for (let k = 0; k < 3; k++) normals[k] += normals[3 + k];
      for (let k = 0; k < 9 && length > 0; k++) {
        tensor[k] += (normals[3 + (k % 3)] * normals[3 + ((k / 3) | 0)]) / length;
      }
    }
    if (this.kind === 'features' && star.freedom === 2) {
      // Equation 11: one large eigenvalue is a plane, two a crease along the third eigenvector, three a corner.
      diagonalise(tensor, vectors);
      const most = Math.max(tensor[0], tensor[4], tensor[8]);
      const least = Math.min(tensor[0], tensor[4], tensor[8]);
      const middle = tensor[0] + tensor[4] + tensor[8] - most - least;
      if (least > FLAT_SHARE * most) return false;
      if (middle <= FLAT_SHARE * most) return true;
      star.freedom = 1;
      for (let k = 0; k < 3; k++) {
        axis[k] = vectors[(least === tensor[0] ? 0 : least === tensor[4] ? 3 : 6) + k];
      }
    }
    if (star.freedom !== 1 || normalize3(normals) === 0) return star.freedom === 2;
    const across = dot3(axis, 0, normals, 0);
    for (let k = 0; k < 3; k++) axis[k] -= across * normals[k];
    return normalize3(axis) > 0;
  }
}
