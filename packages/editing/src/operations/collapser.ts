import { IntList } from '@tetkit/core';
import { enlarged } from '@tetkit/core/internal';
import { VertexKind } from '../constraints/constraints.js';
import type { Editor } from '../editor.js';
import { Star } from '../star.js';
import { Edit } from './edit.js';
import { FoldTest } from './fold-test.js';
import { entryHas, LinkCondition } from './link-condition.js';
import type { Proposal } from './proposal.js';

/** How many of the best targets are tried. The guard's test is costly, and one that refuses three mostly refuses all. */
const MAX_TARGETS_TRIED = 3;

/** Says whether the vertex of a star may be merged into a neighbour. */
export type CollapseFilter = (star: Star, target: number) => boolean;

/**
 * Removes a vertex by merging it into a neighbour, its target, which stays where it is: the half-edge collapse.
 *
 * @example
 * ```ts
 * import { Collapser, Editor, openMesh, TetShape } from '@tetkit/editing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * // Merge the inner vertex into corner 0.
 * new Collapser(editor).propose(4, 0)?.commit();
 * console.log(editor.solidCount); // 1
 * ```
 */
export class Collapser {
  /** The star of the vertex that was last loaded. */
  readonly star: Star;
  /** The neighbours into which that vertex may go without leaving its wall or curve. */
  readonly targets = new IntList();
  private readonly editor: Editor;
  private readonly edit: Edit;
  private readonly targetStar: Star;
  private readonly linkCondition = new LinkCondition();
  private readonly foldTest = new FoldTest();
  /** For each vertex, the number of the last load that met it. */
  private metIn = new Int32Array(0);
  private loads = 0;

  constructor(editor: Editor) {
    this.editor = editor;
    this.star = new Star(editor);
    this.targetStar = new Star(editor);
    this.edit = new Edit(editor, false);
  }

  /** Proposes to merge vertex `a` into `b`, unless they have no edge, or the topology or a constraint forbids it. */
  propose(a: number, b: number): Proposal | undefined {
    return this.load(a) ? this.proposeInto(b) : undefined;
  }

  /** Gathers a vertex and its {@link targets}, so that several can be compared. False if it must stay. */
  load(a: number): boolean {
    const { editor, star, targets } = this;
    targets.length = 0;
    if (!editor.isLoose(a)) return false;
    const { kinds } = editor.constraints;
    const { link, walls, along } = star.gather(a);
    const isOnCurve = kinds[a] === VertexKind.onCurve;
    const isOffWalls = kinds[a] === VertexKind.inner || (isOnCurve && walls.length === 0);
    const { data, length } = isOffWalls ? link : walls;

    const capacity = editor.mesh.vertexTets.length;
    if (this.metIn.length < capacity) this.metIn = enlarged(this.metIn, capacity);
    this.loads++;
    const { metIn, loads } = this;
    for (let at = 0; at < length; at += 4) {
      for (let k = 0; k < 3; k++) {
        const b = data[at + k];
        if (b === a || metIn[b] === loads) continue;
        metIn[b] = loads;
        if (kinds[b] === VertexKind.frozen || (isOnCurve && along.indexOf(b) < 0)) continue;
        targets.push(b);
      }
    }
    return targets.length > 0;
  }

  /**
   * The worst rating after merging the loaded vertex into a target. It is far quicker than a proposal, which
   * checks the topology, and stops at the first tet that is not above `bound`.
   */
  rateTarget(b: number, bound: number): number {
    const { editor } = this;
    const { labels } = editor.mesh;
    const { data, length } = this.star.link;
    let worst = Infinity;
    for (let at = 0; at < length && worst > bound; at += 4) {
      if (entryHas(data, at, b)) continue;
      const label = labels[data[at + 3]];
      worst = Math.min(worst, editor.rate(b, data[at], data[at + 1], data[at + 2], label));
    }
    return worst;
  }

  /**
   * Proposes to merge the loaded vertex into `b`, unless that is no target, or the topology or a crease forbids it.
   * @param bound - Nothing is proposed unless the new tets are rated above this. Default: none.
   */
  proposeInto(b: number, bound = -Infinity): Proposal | undefined {
    if (this.targets.indexOf(b) < 0) return undefined;
    const rating = this.rateTarget(b, bound);
    return rating > bound && this.plan(b) ? this.edit.rated(rating) : undefined;
  }

  /** Merges a vertex into the target that leaves the best tets, if all are rated above `bound`. Returns that target, or -1. */
  remove(a: number, bound: number, allows?: CollapseFilter): number {
    return this.load(a) ? this.mergeIntoBest(bound, allows) : -1;
  }

  /** The same, if the tets are then better than the worst one at the vertex is now, or than `goodEnough`. */
  removeIfBetter(a: number, allows?: CollapseFilter, goodEnough = Infinity): number {
    return this.load(a) ? this.mergeIntoBest(Math.min(this.star.worst, goodEnough), allows) : -1;
  }

  private mergeIntoBest(bound: number, allows?: CollapseFilter): number {
    const { targets, star } = this;
    for (let tries = 0; tries < MAX_TARGETS_TRIED; tries++) {
      let best = -1;
      let bestRating = bound;
      for (let n = 0; n < targets.length; n++) {
        if (allows && !allows(star, targets.data[n])) continue;
        const rating = this.rateTarget(targets.data[n], bestRating);
        if (rating > bestRating) {
          best = n;
          bestRating = rating;
        }
      }
      if (best < 0) break;
      const b = targets.data[best];
      if (this.plan(b) && this.edit.rated(bestRating).commit(bound)) return b;
      targets.length--;
      targets.data[best] = targets.data[targets.length];
    }
    return -1;
  }

  /** Fills in the edit: what has both ends goes, and all else at the vertex gets the target in its place. */
  private plan(b: number): boolean {
    const { edit, editor } = this;
    const { vertex: a, link, walls, along } = this.star;
    edit.start();
    edit.describe('collapse', a, b);
    for (let at = 0; at < walls.length; at += 4) {
      edit.facesBefore.push4(a, walls.data[at + 1], walls.data[at + 2], walls.data[at + 3]);
      if (entryHas(walls.data, at, b)) continue;
      edit.facesAfter.push4(b, walls.data[at + 1], walls.data[at + 2], walls.data[at + 3]);
    }
    if (!this.keepsTopology(b) || this.foldsBoundary(b) || !this.keepsCreases(b)) return false;

    for (let at = 0; at < link.length; at += 4) {
      const t = link.data[at + 3];
      edit.cavity.push(t);
      if (entryHas(link.data, at, b)) continue;
      edit.addTet(b, link.data[at], link.data[at + 1], link.data[at + 2], editor.mesh.labels[t]);
    }
    for (let n = 0; n < along.length; n++) {
      const end = along.data[n];
      if (end !== b) edit.setCrease(b, end, editor.constraints.creaseOf(a, end));
      edit.setCrease(a, end, 0);
    }
    return true;
  }

  /** Inside a valid mesh, positive tets prove the link condition. It needs testing only for walls, ghosts and tangles. */
  private keepsTopology(b: number): boolean {
    const { star, targetStar, linkCondition } = this;
    const { isTangled } = this.editor;
    const isOnWall = star.walls.length > 0;
    if (isOnWall || isTangled) targetStar.gather(b);
    if (isOnWall) {
      const leavesAFace = this.edit.facesAfter.length > 0;
      if (!leavesAFace || !linkCondition.holdsForWalls(star, targetStar)) return false;
    }
    return !(star.hasGhost || isTangled) || linkCondition.holdsForTets(star, targetStar);
  }

  /** A tangled boundary may be folded already, and must be free to turn back. */
  private foldsBoundary(b: number): boolean {
    const { mesh, isTangled } = this.editor;
    const { walls, hasGhost } = this.star;
    if (!hasGhost || isTangled) return false;
    const { data, length } = walls;
    this.foldTest.remember(mesh.points, walls);
    for (let at = 0; at < length; at += 4) {
      if (entryHas(data, at, b)) continue;
      if (this.foldTest.folds(mesh.points, b, data[at + 1], data[at + 2], at)) return true;
    }
    return false;
  }

  /** The vertex's other creases will start at the target. None may fall on a crease that is there, or stray from its curve. */
  private keepsCreases(b: number): boolean {
    const { constraints, guard, mesh } = this.editor;
    const { along } = this.star;
    for (let n = 0; n < along.length; n++) {
      const end = along.data[n];
      if (end === b) continue;
      if (constraints.creaseOf(b, end) > 0 || !guard.admitsCrease(mesh.points, b, end)) {
        return false;
      }
    }
    return true;
  }
}
