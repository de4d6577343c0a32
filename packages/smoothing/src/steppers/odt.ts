import { crossOf, dot3 } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { HESSIAN, newtonStep } from './newton-step.js';
import { WallFreedom } from './wall-freedom.js';

/** What becomes of wall vertices: they stay (Algorithm 1), move in their tangent planes (2), or keep features too (3). */
export type OdtKind = 'inner' | 'basic' | 'features';

/**
 * The step that minimises the error of interpolating a paraboloid over a star (B-ODT, sections 2.1
 * and 2.2). A wall vertex moves at right angles to its area-weighted normal, which keeps the volume on both sides.
 */
export class Odt implements Stepper {
  private readonly kind: OdtKind;
  private readonly derivatives = new Float64Array(9);
  private readonly normal = new Float64Array(3);
  private readonly freedom: WallFreedom;

  constructor(kind: OdtKind) {
    this.kind = kind;
    this.freedom = new WallFreedom(kind === 'features');
  }

  findStep(star: Star, step: Float64Array): boolean {
    if (star.walls.length > 0 && (this.kind === 'inner' || !this.freedom.restrict(star))) {
      return false;
    }
    this.derivatives.fill(0);
    this.addTetTerms(star);
    if (star.hasGhost) this.addBoundaryTerms(star);
    // The error is quadratic, so one Newton step reaches its minimum.
    return newtonStep(star, this.derivatives, step);
  }

  private addTetTerms({ corners: p, count }: Star): void {
    const { derivatives, normal } = this;
    for (let n = 0; n < count; n++) {
      const at = 9 * n;
      crossOf(p, 3 * n, 3 * n + 1, 3 * n + 2, normal);
      const squares = dot3(p, at, p, at) + dot3(p, at + 3, p, at + 3) + dot3(p, at + 6, p, at + 6);
      const volume = dot3(p, at, normal, 0) / 6;
      for (let k = 0; k < 3; k++) {
        derivatives[k] -= (normal[k] * squares) / 24;
        derivatives[HESSIAN[4 * k]] += volume / 2;
      }
    }
  }

  /** The boundary term of equation 8, without the cubic part, which is 0 in the tangent plane. */
  private addBoundaryTerms({ editor, walls, vertex }: Star): void {
    const { derivatives, normal } = this;
    const { points } = editor.mesh;
    for (let at = 0; at < walls.length; at += 4) {
      const a = walls.data[at + 1];
      const b = walls.data[at + 2];
      crossOf(points, vertex, a, b, normal);
      for (let i = 0; i < 3; i++) {
        const toA = points[3 * a + i] - points[3 * vertex + i];
        const toB = points[3 * b + i] - points[3 * vertex + i];
        for (let j = 0; j < 3; j++) {
          const onDiagonal = i === j ? 2 : 1;
          derivatives[j] -= (normal[j] * (toA * toA + toB * toB + toA * toB)) / 60;
          derivatives[HESSIAN[3 * i + j]] -= (onDiagonal * normal[j] * (toA + toB)) / 60;
        }
      }
    }
  }
}
