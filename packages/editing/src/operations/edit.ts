import { IntList } from '@tetkit/core';
import type { Editor } from '../editor.js';
import type { Intent, Repeatable } from '../periodic/intent.js';
import { requireFresh } from './proposal.js';

/** A change of connectivity: some tets give way to others that fill the same cavity. Every split, collapse and flip is one. */
export class Edit implements Repeatable {
  /** The slots of the tets that go. */
  readonly cavity = new IntList();
  /** Four vertices for each tet that comes. */
  readonly fresh = new IntList();
  readonly facesBefore = new IntList();
  readonly facesAfter = new IntList();
  private readonly editor: Editor;
  private readonly keepsShape: boolean;
  private readonly labels = new IntList();
  /** Two vertices and a strength for each edge that becomes a crease or stops being one. */
  private readonly creases = new IntList();
  /** The place and kind of the vertex that the edit adds. The kind is -1 if there is none. */
  private readonly newPoint = new Float64Array(3);
  private newKind = -1;
  readonly intent: Intent = { kind: 'other', a: -1, b: -1, point: this.newPoint, bound: 0 };
  private readonly solidTets = new IntList();
  private readonly solidLabels = new IntList();
  private proposedAt = -1;
  /** The worst rating of the new tets, or NaN until all of them have been rated. */
  private rating = NaN;

  /** @param keepsShape - Whether new wall faces always cover just what the old did, so that the guard need not see them. */
  constructor(editor: Editor, keepsShape: boolean) {
    this.editor = editor;
    this.keepsShape = keepsShape;
  }

  /** Drops the last proposal, and starts an empty one. */
  start(): void {
    this.cavity.length = 0;
    this.fresh.length = 0;
    this.labels.length = 0;
    this.facesBefore.length = 0;
    this.facesAfter.length = 0;
    this.creases.length = 0;
    this.newKind = -1;
    this.intent.kind = 'other';
    this.rating = NaN;
    this.proposedAt = this.editor.clock;
  }

  /** Returns the number that the vertex will have. Until the edit is committed it is only staged, and no part of the mesh. */
  addVertex(point: Float64Array, kind: number): number {
    for (let k = 0; k < 3; k++) this.newPoint[k] = point[k];
    this.newKind = kind;
    return this.stageVertex();
  }

  addTet(a: number, b: number, c: number, d: number, label: number): void {
    this.fresh.push4(a, b, c, d);
    this.labels.push(label);
  }

  /** Adds a copy of a tet with one vertex in place of another. */
  addChangedTet(t: number, from: number, to: number): void {
    const { tets, labels } = this.editor.mesh;
    const a = tets[4 * t];
    const b = tets[4 * t + 1];
    const c = tets[4 * t + 2];
    const d = tets[4 * t + 3];
    this.addTet(
      a === from ? to : a,
      b === from ? to : b,
      c === from ? to : c,
      d === from ? to : d,
      labels[t],
    );
  }

  setCrease(a: number, b: number, strength: number): void {
    this.creases.push(a);
    this.creases.push(b);
    this.creases.push(strength);
  }

  /** Says what the edit does at the edge from `a` to `b`, so that it can be repeated on the opposite side of a periodic cell. */
  describe(kind: Intent['kind'], a: number, b: number, bound = 0): void {
    this.intent.kind = kind;
    this.intent.a = a;
    this.intent.b = b;
    this.intent.bound = bound;
  }

  changedTets(): Int32Array {
    return this.cavity.data.subarray(0, this.cavity.length);
  }

  /** Saves rating the new tets again, for an operation that has rated them to choose them. */
  rated(rating: number): this {
    this.rating = rating;
    return this;
  }

  rate(bound = -Infinity): number {
    const { editor, labels } = this;
    requireFresh(this.proposedAt, editor.clock);
    // Another operation may have staged a vertex of its own since.
    if (this.newKind >= 0) this.stageVertex();
    if (!Number.isNaN(this.rating)) return this.rating;

    const { data, length } = this.fresh;
    let worst = Infinity;
    for (let at = 0; at < length; at += 4) {
      const label = labels.data[at >> 2];
      const rating = editor.rate(data[at], data[at + 1], data[at + 2], data[at + 3], label);
      if (!(rating > bound)) return rating;
      if (rating < worst) worst = rating;
    }
    this.rating = worst;
    return worst;
  }

  commit(bound = 0): boolean {
    if (!this.passes(bound)) return false;
    const { pairing } = this.editor.constraints;
    if (pairing && this.facesBefore.length > 0) return pairing.commit(this.editor, this, bound);
    this.apply();
    return true;
  }

  passes(bound: number): boolean {
    return this.rate(bound) > bound && this.isAdmitted();
  }

  apply(): void {
    const { editor, creases, facesBefore, facesAfter } = this;
    const { constraints, journal } = editor;
    editor.startChange();
    if (this.newKind >= 0) editor.addVertex(this.newPoint, this.newKind);
    editor.replace(this.cavity, this.fresh, this.labels, facesAfter);
    for (let at = 0; at < creases.length; at += 3) {
      constraints.setCrease(creases.data[at], creases.data[at + 1], creases.data[at + 2], journal);
    }
    if (facesBefore.length > 0) {
      editor.guard.commit(editor.mesh.points, facesBefore, facesAfter, journal);
    }
  }

  private stageVertex(): number {
    const { newPoint } = this;
    return this.editor.mesh.stageVertex(newPoint[0], newPoint[1], newPoint[2]);
  }

  private isAdmitted(): boolean {
    const { guard, mesh } = this.editor;
    if (
      guard.admitsTets &&
      !guard.admitsTets(mesh.points, this.listSolidTets(), this.solidLabels)
    ) {
      return false;
    }
    if (this.keepsShape || this.facesBefore.length === 0) return true;
    return guard.admitsFaces(mesh.points, this.facesBefore, this.facesAfter);
  }

  /** Lists their labels too. */
  private listSolidTets(): IntList {
    const { solidTets, solidLabels } = this;
    const { data, length } = this.fresh;
    solidTets.length = 0;
    solidLabels.length = 0;
    for (let at = 0; at < length; at += 4) {
      if ((data[at] | data[at + 1] | data[at + 2] | data[at + 3]) < 0) continue;
      solidTets.push4(data[at], data[at + 1], data[at + 2], data[at + 3]);
      solidLabels.push(this.labels.data[at >> 2]);
    }
    return solidTets;
  }
}
