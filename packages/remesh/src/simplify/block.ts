import { distanceBetween, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { stepperOf } from '@tetkit/smoothing';
import { Toolbox } from '../improve/toolbox.js';
import { VolumeKeeper } from './keep-volumes.js';
import { SIMPLIFYING } from './schedule.js';
import { measureChange } from './volume-guard.js';

/** The terms of one iteration. */
export interface BlockTerms {
  /** The number of tets at which to stop. */
  target: number;
  /** The most that a collapse's length and boundary error may add up to. */
  allowedError: number;
  /** The share of the worst rating at a vertex that its collapse must keep. */
  keptRating: number;
}

/** One iteration of Cutler et al. (figure 3): each tet of a block is collapsed, or else flipped, or else smoothed. */
export class Block {
  private readonly tools: Toolbox;
  private readonly terms: BlockTerms;
  private readonly keeper: VolumeKeeper;
  private readonly laplace = stepperOf('laplace');
  private readonly lengths = new Float64Array(6);
  private readonly change = { error: 0, gain: 0 };

  constructor(editor: Editor, terms: BlockTerms) {
    this.tools = new Toolbox(editor);
    this.terms = terms;
    this.keeper = new VolumeKeeper(editor);
  }

  /** Treats the tets in the order given, skipping those that have changed by their turn. */
  treat(tets: Int32Array): void {
    const { editor, flipper } = this.tools;
    const { target } = this.terms;
    const start = editor.clock;
    const tidies = editor.solidCount / target <= SIMPLIFYING.tidyingExcess;
    const ratings = Float64Array.from(tets, (t) => editor.ratings[t]);
    for (let n = 0; n < tets.length && editor.solidCount > target; n++) {
      const t = tets[n];
      if (editor.ratings[t] !== ratings[n]) continue;
      // The paper tries flips first, but they are wasted on a tet that can be collapsed.
      if (this.collapseShortEdge(t) || !tidies) continue;
      if (!flipper.improve(t)) this.smoothUntouched(t, start);
    }
  }

  private smoothUntouched(t: number, since: number): void {
    const { editor, mover } = this.tools;
    for (let k = 0; k < 4; k++) {
      const v = editor.mesh.tets[4 * t + k];
      if (editor.changedAt[v] <= since) mover.smooth(v, this.laplace, Infinity);
    }
  }

  /** Collapses the shortest edge of a tet whose length and boundary error together are within the allowed error. */
  private collapseShortEdge(t: number): boolean {
    const { lengths } = this;
    const { tets, points } = this.tools.editor.mesh;
    for (let e = 0; e < 6; e++) {
      lengths[e] = distanceBetween(
        points,
        tets[4 * t + EDGE_STARTS[e]],
        tets[4 * t + EDGE_ENDS[e]],
      );
    }
    for (let tries = 0; tries < SIMPLIFYING.edgesTried; tries++) {
      let shortest = 0;
      for (let e = 1; e < 6; e++) {
        if (lengths[e] < lengths[shortest]) shortest = e;
      }
      const errorLeft = this.terms.allowedError - lengths[shortest];
      if (!(errorLeft > 0)) break;
      const a = tets[4 * t + EDGE_STARTS[shortest]];
      const b = tets[4 * t + EDGE_ENDS[shortest]];
      if (this.collapse(a, b, errorLeft) || this.collapse(b, a, errorLeft)) return true;
      lengths[shortest] = Infinity;
    }
    return false;
  }

  /** Merges `a` into `b`, and moves `b` to give back the volume that this took. */
  private collapse(a: number, b: number, allowedBoundaryError: number): boolean {
    const { editor, collapser } = this.tools;
    const { kinds } = editor.constraints;
    if (kinds[a] > kinds[b] || !collapser.load(a) || collapser.targets.indexOf(b) < 0) return false;
    const bound = this.terms.keptRating * collapser.star.worst;
    const proposal = collapser.proposeInto(b, bound);
    if (!proposal) return false;

    const { facesBefore, facesAfter } = proposal;
    const { error, gain } = measureChange(editor.mesh.points, facesBefore, facesAfter, this.change);
    if (!(error <= allowedBoundaryError && proposal.commit(bound))) return false;
    if (facesBefore.length > 0) this.keeper.giveBack(b, -gain);
    return true;
  }
}
