import { IntList } from '@tetkit/core';
import { enlarged } from '@tetkit/core/internal';
import type { Intent, Repeatable } from '../periodic/intent.js';
import { USUAL_STAR, type Star } from '../star.js';
import { FoldTest } from './fold-test.js';
import { requireFresh } from './proposal.js';

/** The move of a star's vertex to a new place. To rate and check it, the vertex is put there for a moment. */
export class Move implements Repeatable {
  readonly facesBefore: IntList;
  readonly facesAfter: IntList;
  private readonly star: Star;
  private readonly mayFold: boolean;
  private readonly foldTest = new FoldTest();
  private readonly home = new Float64Array(3);
  private readonly target = new Float64Array(3);
  readonly intent: Intent = { kind: 'move', a: -1, b: -1, point: this.target, bound: 0 };
  /** The new rating of each tet, in step with the star's link. */
  private ratings = new Float64Array(4 * USUAL_STAR);
  /** The worst of them, or NaN until all are known. */
  private rating = NaN;
  private proposedAt = -1;
  private readonly noFaces = new IntList();
  private readonly solidTets = new IntList();
  private readonly solidLabels = new IntList();

  constructor(star: Star, mayFold: boolean) {
    this.star = star;
    this.mayFold = mayFold;
    this.facesBefore = star.walls;
    this.facesAfter = star.walls;
  }

  /** Drops the last proposal, and proposes a place for the gathered vertex. */
  to(target: Float64Array): this {
    const { editor, vertex } = this.star;
    const { points } = editor.mesh;
    for (let k = 0; k < 3; k++) {
      this.home[k] = points[3 * vertex + k];
      this.target[k] = target[k];
    }
    editor.constraints.pairing?.holdToSides(points, vertex, this.target);
    this.intent.a = vertex;
    this.intent.b = vertex;
    this.rating = NaN;
    this.proposedAt = editor.clock;
    return this;
  }

  rate(bound = -Infinity): number {
    requireFresh(this.proposedAt, this.star.editor.clock);
    if (!Number.isNaN(this.rating)) return this.rating;
    this.putVertexAt(this.target);
    const worst = this.rateTets(bound);
    this.putVertexAt(this.home);
    if (worst > bound) this.rating = worst;
    return worst;
  }

  commit(bound = 0): boolean {
    if (!this.passes(bound)) return false;
    const { editor, walls } = this.star;
    const { pairing } = editor.constraints;
    if (pairing && walls.length > 0) return pairing.commit(editor, this, bound);
    this.apply();
    return true;
  }

  passes(bound: number): boolean {
    return this.rate(bound) > bound && this.isAdmitted();
  }

  changedTets(): Int32Array {
    return this.star.tets();
  }

  apply(): void {
    const { editor, vertex, link, walls } = this.star;
    editor.startChange();
    editor.touch(vertex);
    this.putVertexAt(this.target);
    editor.touchLink(link, this.ratings);
    if (walls.length > 0) editor.guard.commit(editor.mesh.points, walls, walls, editor.journal);
  }

  private putVertexAt(point: Float64Array): void {
    const { editor, vertex } = this.star;
    editor.mesh.moveVertex(vertex, point[0], point[1], point[2]);
  }

  private rateTets(bound: number): number {
    const { editor } = this.star;
    const { data, length } = this.star.link;
    if (this.ratings.length < length) this.ratings = enlarged(this.ratings, 2 * length);
    let worst = Infinity;
    for (let at = 0; at < length; at += 4) {
      const rating = editor.rateTet(data[at + 3]);
      if (!(rating > bound)) return rating;
      this.ratings[at] = rating;
      if (rating < worst) worst = rating;
    }
    return worst;
  }

  private isAdmitted(): boolean {
    const { editor, walls, along, hasGhost } = this.star;
    const { guard, mesh } = editor;
    if (walls.length + along.length === 0 && !guard.admitsTets) return true;
    // A tangled boundary may be folded already, and must be free to turn back.
    const checksFolds = hasGhost && !this.mayFold && !editor.isTangled;
    if (checksFolds) this.foldTest.remember(mesh.points, walls);
    this.putVertexAt(this.target);
    const isAdmitted =
      !(checksFolds && this.folds()) &&
      (guard.admitsTets?.(mesh.points, this.listSolidTets(), this.solidLabels) ?? true) &&
      this.keepsCreases() &&
      (walls.length === 0 || this.keepsWalls());
    this.putVertexAt(this.home);
    return isAdmitted;
  }

  private folds(): boolean {
    const { editor, vertex } = this.star;
    const { data, length } = this.star.walls;
    for (let at = 0; at < length; at += 4) {
      if (this.foldTest.folds(editor.mesh.points, vertex, data[at + 1], data[at + 2], at)) {
        return true;
      }
    }
    return false;
  }

  private keepsCreases(): boolean {
    const { editor, vertex, along } = this.star;
    for (let n = 0; n < along.length; n++) {
      if (!editor.guard.admitsCrease(editor.mesh.points, vertex, along.data[n])) return false;
    }
    return true;
  }

  private keepsWalls(): boolean {
    const { editor, walls, worst } = this.star;
    const { guard, mesh } = editor;
    // Where the old wall is folded, it has parts that no untangled one can cover.
    const mustCover = worst < 0 ? this.noFaces : walls;
    return guard.admitsFaces(mesh.points, mustCover, walls);
  }

  /** Lists their labels too. */
  private listSolidTets(): IntList {
    const { solidTets, solidLabels } = this;
    const { data, length } = this.star.link;
    solidTets.length = 0;
    solidLabels.length = 0;
    for (let at = 0; at < length; at += 4) {
      if ((data[at] | data[at + 1] | data[at + 2]) < 0) continue;
      solidTets.push4(this.star.vertex, data[at], data[at + 1], data[at + 2]);
      solidLabels.push(this.star.editor.mesh.labels[data[at + 3]]);
    }
    return solidTets;
  }
}
