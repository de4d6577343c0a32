import { dot3 } from '@tetkit/core/internal';
import { VertexKind } from '../constraints/constraints.js';
import type { Editor } from '../editor.js';
import { Star } from '../star.js';
import { Move } from './move.js';
import type { Proposal } from './proposal.js';

/** How often a step that fails is halved. An eighth of a step gains too little to be worth a smaller one. */
const MAX_HALVINGS = 3;

/** Chooses where a vertex should go. `@tetkit/smoothing` has several. */
export interface Stepper {
  /** Writes the step that the vertex should take, and returns false if there is none. The star is measured, and its freedom known. */
  findStep: (star: Star, step: Float64Array) => boolean;
}

/** Options of {@link Mover}. */
export interface MoverOptions {
  /** Whether the guard puts wall vertices back on its surface after a step. If not, they only stay within its tolerance. Default: true. */
  projects?: boolean;
  /** Which walls a vertex may move across as well as in, as far as the guard allows. Default: `'none'`. */
  crossesWalls?: 'none' | 'curved' | 'all';
  /** Whether boundary faces may turn by any angle in one move, as is needed to undo a fold. Default: false. */
  mayFold?: boolean;
}

/** What became of a step: it or a part was taken; no part left good tets; or some did, but the guard refused. */
type Outcome = 'moved' | 'spoils' | 'barred';

/**
 * Moves single vertices, as far as the tets stay good and the constraints and the guard allow.
 *
 * @example
 * ```ts
 * import { Editor, Mover, openMesh, TetShape } from '@tetkit/editing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const before = editor.worst();
 * new Mover(editor).propose(4, Float64Array.of(0.2, 0.2, 0.2))?.commit();
 * console.log(editor.worst() > before); // true
 * ```
 */
export class Mover {
  /** The star of the vertex that was last gathered. */
  readonly star: Star;
  private readonly editor: Editor;
  private readonly projects: boolean;
  private readonly crossesWalls: 'none' | 'curved' | 'all';
  private readonly move: Move;
  private readonly step = new Float64Array(3);
  private readonly target = new Float64Array(3);

  constructor(editor: Editor, options: MoverOptions = {}) {
    this.editor = editor;
    this.projects = options.projects ?? true;
    this.crossesWalls = options.crossesWalls ?? 'none';
    this.star = new Star(editor);
    this.move = new Move(this.star, options.mayFold ?? false);
  }

  /** Proposes to put a vertex exactly at a point, unless it must stay. A wall vertex is not projected; the guard judges its faces. */
  propose(v: number, point: Float64Array): Proposal | undefined {
    if (!this.editor.isLoose(v) || this.star.gather(v).findFreedom() === 0) return undefined;
    return this.move.to(point);
  }

  /**
   * Moves a vertex by a stepper's step, or by a part of it. The worst tet at the vertex must get better,
   * or else stay above `goodEnough`. Returns whether it moved.
   */
  smooth(v: number, stepper: Stepper, goodEnough: number): boolean {
    const { star, step } = this;
    if (!this.editor.isLoose(v) || star.gather(v).findFreedom() === 0) return false;
    if (star.freedom === 2 && this.crossesThisWall()) star.release();
    if (!stepper.findStep(star.measure(), step)) return false;
    const bound = Math.min(star.worst, goodEnough);
    const outcome = this.tryStep(step, bound);
    if (outcome !== 'barred') return outcome === 'moved';

    // On a coarse wall, a step in any direction but along a ridge may leave the tolerance.
    if (!this.projects || star.freedom === 1 || !star.restrictToRidge()) return false;
    return stepper.findStep(star, step) && this.advance(step, bound);
  }

  /**
   * Moves the vertex of {@link star}, whose freedom must be known, by the longest of a step and its halves
   * that leaves all ratings at it above `bound`. Returns whether it moved.
   */
  advance(step: Float64Array, bound: number): boolean {
    return this.star.freedom > 0 && this.tryStep(step, bound) === 'moved';
  }

  private crossesThisWall(): boolean {
    if (this.crossesWalls === 'curved') return !this.star.isFlat();
    return this.crossesWalls === 'all';
  }

  private tryStep(step: Float64Array, bound: number): Outcome {
    const { target, star, move } = this;
    const { mesh, guard, constraints } = this.editor;
    const isOnCurve = constraints.kinds[star.vertex] === VertexKind.onCurve;
    const hasWall = star.walls.length > 0;
    const isProjected = this.projects && star.freedom < 3 && (hasWall || isOnCurve);
    const tag = hasWall ? star.walls.data[3] : 0;
    let outcome: Outcome = 'spoils';
    let share = 2;
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
      share /= 2;
      for (let k = 0; k < 3; k++) target[k] = mesh.points[3 * star.vertex + k] + share * step[k];
      if (isProjected) {
        const reach = share * Math.sqrt(dot3(step, 0, step, 0));
        if (!guard.project(target, isOnCurve, reach, tag)) continue;
      }
      if (!(move.to(target).rate(bound) > bound)) continue;
      if (move.commit(bound)) return 'moved';
      outcome = 'barred';
    }
    return outcome;
  }
}
