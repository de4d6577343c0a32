import { crossOf, dot3, normalize3 } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { diagonalise } from './diagonalise.js';
import { HESSIAN, newtonStep } from './newton-step.js';

/** What becomes of wall vertices: they stay (Algorithm 1), move in their tangent planes (2), or keep features too (3). */
export type OdtKind = 'inner' | 'basic' | 'features';

/** An eigenvalue of the voting tensor counts as 0 below this share of the largest: that of a bend of 20° between equal areas. */
const FLAT_SHARE = 0.03;

/** Whether more than two labels meet at a vertex, so that no move keeps the volumes of all. */
function joinsThreeLabels({ editor, link }: Star): boolean {
  const { labels } = editor.mesh;
  const first = labels[link.data[3]];
  let second = first;
  for (let at = 4; at < link.length; at += 4) {
    const label = labels[link.data[at + 3]];
    if (label === first || label === second) continue;
    if (second !== first) return true;
    second = label;
  }
  return false;
}

/**
 * The step that minimises the error of interpolating a paraboloid over a star (B-ODT, sections 2.1
 * and 2.2). A wall vertex moves at right angles to its area-weighted normal, which keeps the volume on both sides.
 */
export class Odt implements Stepper {
  private readonly kind: OdtKind;
  private readonly derivatives = new Float64Array(9);
  /** The normal voting tensor, and its eigenvectors. */
  private readonly tensor = new Float64Array(9);
  private readonly vectors = new Float64Array(9);
  private readonly meanNormal = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly tangent = new Float64Array(3);

  constructor(kind: OdtKind) {
    this.kind = kind;
  }

  findStep(star: Star, step: Float64Array): boolean {
    if (star.walls.length > 0 && (this.kind === 'inner' || !this.restrict(star))) return false;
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

  /** Narrows a wall vertex's freedom to what keeps volumes and features. False if it must stay. */
  private restrict(star: Star): boolean {
    const { meanNormal, tangent } = this;
    if (star.freedom === 3 || joinsThreeLabels(star)) return false;
    if (star.freedom === 2 && this.kind !== 'features') return true;
    this.sumNormals(star);
    if (star.freedom === 1) {
      tangent.set(star.axis);
    } else {
      const shape = this.classify();
      if (shape !== 'crease') return shape === 'plane';
    }

    // Along a crease, only the part of the tangent that is in the tangent plane keeps the volume.
    if (normalize3(meanNormal) === 0) return false;
    const across = dot3(tangent, 0, meanNormal, 0);
    for (let k = 0; k < 3; k++) tangent[k] -= across * meanNormal[k];
    return star.restrictToLine(tangent);
  }

  /** Sums the normals of the wall faces, and their voting tensor, both weighted by area. */
  private sumNormals({ editor, walls, vertex }: Star): void {
    const { tensor, meanNormal, normal } = this;
    tensor.fill(0);
    meanNormal.fill(0);
    for (let at = 0; at < walls.length; at += 4) {
      const size = crossOf(
        editor.mesh.points,
        vertex,
        walls.data[at + 1],
        walls.data[at + 2],
        normal,
      );
      if (size === 0) continue;
      for (let i = 0; i < 3; i++) {
        meanNormal[i] += normal[i];
        for (let j = 0; j < 3; j++) tensor[3 * i + j] += (normal[j] * normal[i]) / size;
      }
    }
  }

  /** Equation 11: one large eigenvalue is a plane, two a crease, and three a corner. A crease's direction goes into `tangent`. */
  private classify(): 'plane' | 'crease' | 'corner' {
    const { tensor, vectors } = this;
    diagonalise(tensor, vectors);
    const most = Math.max(tensor[0], tensor[4], tensor[8]);
    const least = Math.min(tensor[0], tensor[4], tensor[8]);
    const middle = tensor[0] + tensor[4] + tensor[8] - most - least;
    if (least > FLAT_SHARE * most) return 'corner';
    if (middle <= FLAT_SHARE * most) return 'plane';
    let row = 0;
    while (row < 2 && tensor[4 * row] !== least) row++;
    for (let k = 0; k < 3; k++) this.tangent[k] = vectors[3 * row + k];
    return 'crease';
  }
}
