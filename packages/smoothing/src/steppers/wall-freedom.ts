import { crossOf, dot3, normalize3 } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { diagonalise } from './diagonalise.js';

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
 * Where a wall vertex may go (B-ODT, section 2.2). A move at right angles to its area-weighted normal
 * keeps the volume on both sides, and one along the least curvature keeps a feature.
 */
export class WallFreedom {
  private readonly findsFeatures: boolean;
  /** The normal voting tensor, and its eigenvectors. */
  private readonly tensor = new Float64Array(9);
  private readonly vectors = new Float64Array(9);
  private readonly meanNormal = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly tangent = new Float64Array(3);

  constructor(findsFeatures: boolean) {
    this.findsFeatures = findsFeatures;
  }

  /** Narrows a wall vertex's freedom to what keeps volumes and features. False if it must stay. */
  restrict(star: Star): boolean {
    const { meanNormal, tangent } = this;
    if (star.freedom === 3 || joinsThreeLabels(star)) return false;
    if (star.freedom === 2 && !this.findsFeatures) return true;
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

/**
 * Holds a stepper to the moves of B-ODT, which keep the volume of every material and its features.
 * The `Mover` must not project.
 *
 * @example
 * ```ts
 * import { Editor, Mover, openMesh, TetShape } from '@tetkit/editing';
 * import { keepingVolumes, worstAngleStepper } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const mover = new Mover(editor, { projects: false });
 * console.log(mover.smooth(4, keepingVolumes(worstAngleStepper()), Infinity)); // true
 * ```
 */
export function keepingVolumes(stepper: Stepper): Stepper {
  const freedom = new WallFreedom(true);
  return {
    findStep: (star, step) =>
      (star.walls.length === 0 || freedom.restrict(star)) && stepper.findStep(star, step),
  };
}
