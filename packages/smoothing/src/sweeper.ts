import { Mover, Turns, type Editor, type Stepper } from '@tetkit/editing';
import { keepsVolumes, stepperOf, type Smoother } from './smoothers.js';

/**
 * A tet may get worse for the sake of others, down to this rating: the sine of 20°. Solvers are content
 * with that, and a higher floor would block most moves of the smoothers that serve the mean.
 */
const GOOD_ENOUGH = 0.34;

/**
 * Sweeps a smoother over the vertices of an editor, each time over those whose stars have changed since their last turn.
 *
 * @example
 * ```ts
 * import { Editor, openMesh, TetShape } from '@tetkit/editing';
 * import { Sweeper } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const before = editor.worst();
 * new Sweeper(editor, 'amips').sweep();
 * console.log(editor.worst() > before); // true
 * ```
 */
export class Sweeper {
  private readonly editor: Editor;
  private readonly mover: Mover;
  private readonly stepper: Stepper;
  private readonly turns = new Turns();

  constructor(editor: Editor, method: Smoother) {
    this.editor = editor;
    // Putting a vertex back on the surface would take it off the tangent plane.
    this.mover = new Mover(editor, { projects: !keepsVolumes(method) });
    this.stepper = stepperOf(method);
  }

  /**
   * Makes one sweep, and returns how many vertices moved. The worst tet of the mesh never gets worse.
   * @param goodEnough - The rating down to which a tet may get worse for the sake of others. Default: the sine of 20°.
   */
  sweep(goodEnough = GOOD_ENOUGH): number {
    const { editor } = this;
    const floor = Math.max(goodEnough, editor.worst());
    let moved = 0;
    for (let v = 0; v < editor.mesh.vertexCount; v++) {
      if (!this.turns.take(v, editor.changedAt[v], editor.clock)) continue;
      if (this.mover.smooth(v, this.stepper, floor)) moved++;
    }
    return moved;
  }
}
