import { Mover, Turns, type Editor, type Stepper } from '@tetkit/editing';
import { keepsVolumes, stepperOf, type Smoother } from './smoothers.js';

/**
 * A tet may get worse for the sake of others, down to this rating: the sine of 20°. Solvers are content
 * with that, and a higher floor would block most moves of the smoothers that serve the mean.
 */
const GOOD_ENOUGH = 0.34;

/** Sweeps a smoother over the vertices of an editor, each time over those whose stars have changed since their last turn. */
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
