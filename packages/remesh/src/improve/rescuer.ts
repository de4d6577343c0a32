import { Mover, releaseCreases, VertexKind, type Editor } from '@tetkit/editing';
import { FeatureStrength } from '@tetkit/surface';
import type { Goal } from './goal.js';
import { LoadedTet } from './loaded-tet.js';
import {
  FIRST_OF_PAIR,
  REMEDIES,
  SECOND_OF_PAIR,
  THRIFTY_REMEDIES,
  type Remedy,
} from './remedies.js';
import { RESCUING } from './schedules.js';
import { insertShortEdge } from './short-edge.js';
import type { Toolbox } from './toolbox.js';
import { Trial, type Terms } from './trial.js';

/** The rank of a tet's longest edge. */
const LONGEST = 5;

/** The rank of an edge of middling length. */
const MIDDLING = 2;

/** The terms of some trials, and the strength up to which they may give up the creases at their tet. */
interface Attempt extends Terms {
  strength: number;
}

/** Runs trials of every kind on one tet, until one gains. The shape of the walls is given up only as far as that takes. */
export class Rescuer {
  readonly trial: Trial;
  private readonly tools: Toolbox;
  private readonly editor: Editor;
  private readonly goal: Goal;
  private readonly tet: LoadedTet;
  /** Movers that may take a vertex off a curved wall, and off any wall, within the tolerance. */
  private readonly boldMover: Mover;
  private readonly desperateMover: Mover;
  private readonly site = new Float64Array(3);

  constructor(tools: Toolbox, goal: Goal) {
    this.tools = tools;
    this.editor = tools.editor;
    this.goal = goal;
    this.trial = new Trial(tools, goal.rating);
    this.tet = new LoadedTet(tools.editor);
    this.boldMover = new Mover(tools.editor, { crossesWalls: 'curved' });
    this.desperateMover = new Mover(tools.editor, { crossesWalls: 'all' });
  }

  /** Whether the mesh has so many tets that more are to be avoided. */
  areTetsScarce(): boolean {
    return this.editor.solidCount > (this.goal.scarceAbove ?? Infinity);
  }

  /**
   * Returns whether a trial gained.
   * @param price - What each new tet must gain.
   * @param deeply - Whether to try pairs of operations too.
   */
  rescue(t: number, price: number, deeply: boolean): boolean {
    // First with all features kept, and vertices in their walls.
    if (this.tryEach(t, { mover: this.tools.mover, price, strength: 0 })) return true;

    // Then with faint creases given up, or for a desperate tet true ones too.
    this.tet.load(t);
    const isDesperate = this.isDesperate(t);
    const isHeld = this.isHeldByWalls(t);
    const strength = isDesperate ? FeatureStrength.soft : FeatureStrength.faint;
    const mover = isDesperate ? this.desperateMover : this.boldMover;
    const attempt = { mover, price, strength: isHeld ? strength : 0 };
    if (isHeld && this.tryEach(t, attempt)) return true;
    return deeply && this.tryPairs(t, attempt);
  }

  private isDesperate(t: number): boolean {
    const { desperate = 0, desperateLength = Infinity } = this.goal;
    const isSmall = this.tet.squaredLengthOf(MIDDLING) < desperateLength * desperateLength;
    return this.editor.ratings[t] < desperate && isSmall;
  }

  /** Whether loosening the walls could help a tet, and the tet is worth it. */
  private isHeldByWalls(t: number): boolean {
    const { guard, constraints } = this.editor;
    if (guard.fixed || !this.editor.isSolid(t)) return false;
    return this.tet.corners.some((v) => constraints.kinds[v] !== VertexKind.inner);
  }

  private tryEach(t: number, attempt: Attempt): boolean {
    for (const remedy of this.areTetsScarce() ? THRIFTY_REMEDIES : REMEDIES) {
      if (this.trial.run(t, attempt, () => this.apply(remedy, t, attempt.strength))) return true;
    }
    return false;
  }

  private tryPairs(t: number, attempt: Attempt): boolean {
    for (const first of FIRST_OF_PAIR) {
      for (const second of SECOND_OF_PAIR) {
        if (this.trial.run(t, attempt, () => this.applyPair(first, second, t, attempt))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The second operation is on the worst tet that the first leaves. */
  private applyPair(first: Remedy, second: Remedy, t: number, attempt: Attempt): boolean {
    if (!this.apply(first, t, attempt.strength)) return false;
    const next = this.trial.settle(attempt.mover);
    return next >= 0 && this.apply(second, next, attempt.strength);
  }

  /** Makes an operation at a tet, after giving up the creases there up to a strength. False if it cannot be made. */
  private apply({ operation, choice }: Remedy, t: number, strength: number): boolean {
    const { editor, tet } = this;
    const { flipper, splitter, collapser, inserter, mover, limits } = this.tools;
    tet.load(t);
    for (let k = 0; k < 4 && strength > 0; k++) {
      releaseCreases(mover.star, tet.corners[k], strength);
    }

    const rating = editor.ratings[t];
    const bound = rating > 0 ? RESCUING.setback * rating : rating;
    const a = tet.startOf(choice);
    const b = tet.endOf(choice);
    switch (operation) {
      case 'tidy':
        return true;
      case 'collapse':
        return this.collapse(a, b, bound);
      case 'collapseBack':
        return this.collapse(b, a, bound);
      case 'removeVertex':
        return this.focusOn(collapser.remove(tet.corners[choice], bound, limits.allowsCollapse));
      case 'removeEdge':
        return flipper.removeEdge(t, a, b, bound);
      case 'removeFace':
        return flipper.removeFace(4 * t + choice, bound);
      case 'split':
        if (!this.hasRoom() || !this.isLongEnough(choice)) return false;
        // The parts of an inverted tet are inverted too, and may be rated somewhat lower.
        return this.focusOn(splitter.splitEdge(t, a, b, undefined, Math.min(0, 2 * rating)));
      case 'shortEdge':
        if (!this.hasRoom() || !this.isLongEnough(LONGEST)) return false;
        return insertShortEdge(editor, splitter, t, this.trial.focus);
      case 'insert':
        // An insertion may remove as many tets as it adds, so it needs no room.
        if (editor.isTangled || !this.isLongEnough(LONGEST)) return false;
        if (!tet.findSite(choice, this.site)) return false;
        return this.focusOn(inserter.insert(t, this.site, RESCUING.insertionSetback * rating));
    }
  }

  private collapse(from: number, to: number, bound: number): boolean {
    const { collapser, limits } = this.tools;
    const kept = collapser.remove(from, bound, (star, target) => {
      return target === to && (limits.allowsCollapse?.(star, target) ?? true);
    });
    return this.focusOn(kept);
  }

  private hasRoom(): boolean {
    return this.editor.solidCount < this.tools.maxTets;
  }

  private isLongEnough(rank: number): boolean {
    const { leastSplitLength = 0 } = this.goal;
    return this.tet.squaredLengthOf(rank) > leastSplitLength * leastSplitLength;
  }

  /** Takes the vertex that an operation returns, and says whether the operation was made. */
  private focusOn(v: number): boolean {
    if (v >= 0) this.trial.focus.push(v);
    return v >= 0;
  }
}
