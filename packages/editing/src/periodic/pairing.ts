import type { PeriodicSides } from '@tetkit/core';
import type { Editor } from '../editor.js';
import { Collapser } from '../operations/collapser.js';
import { Flipper } from '../operations/flipper.js';
import { Mover } from '../operations/mover.js';
import type { Proposal } from '../operations/proposal.js';
import { Splitter } from '../operations/splitter.js';
import { hasAxis, type CellSides } from './cell-sides.js';
import { someFace, type Intent, type Repeatable, type Repeater } from './intent.js';
import { Partners } from './partners.js';

/** One of the edits that are made together, and the axes along which it has been carried from the first, as bits. */
interface Copy {
  intent: Intent;
  shift: number;
  /** The sides whose faces it changes. */
  sides: number;
}

/** Returns the function that proposes an intent, with operations of its own. */
function proposerFor(editor: Editor): (intent: Intent) => Repeatable | undefined {
  const mover = new Mover(editor);
  const collapser = new Collapser(editor);
  const splitter = new Splitter(editor);
  const flipper = new Flipper(editor);
  const propose = ({ kind, a, b, point, bound }: Intent): Proposal | undefined => {
    if (kind === 'move') return mover.propose(a, point);
    if (kind === 'collapse') return collapser.propose(a, b);
    const t = editor.findEdge(a, b);
    if (t < 0) return undefined;
    if (kind === 'split') return splitter.proposeEdge(t, a, b, point);
    return flipper.proposeEdgeRemoval(t, a, b, bound);
  };
  return (intent) => propose(intent) as Repeatable | undefined;
}

/**
 * Keeps the opposite sides of a periodic cell exact translates. An edit of a side's faces is repeated on the opposite
 * side, and at an edge of the box on all four; it is made everywhere or nowhere. Each copy must meet the bound that
 * the first was given, so a schedule needs to know nothing of the pairs.
 */
export class Pairing implements Repeater {
  private readonly sides: CellSides;
  private readonly partners = new Partners();
  private readonly proposers = new WeakMap<Editor, ReturnType<typeof proposerFor>>();

  constructor(sides: CellSides, paired: PeriodicSides[]) {
    this.sides = sides;
    for (const { axis, pairs } of paired) {
      for (let at = 0; at < pairs.length; at += 2) {
        this.partners.link(pairs[at], pairs[at + 1], axis);
      }
    }
  }

  /** Puts the place that a vertex is to go to exactly in the planes of its sides. */
  holdToSides(points: Float64Array, v: number, target: Float64Array): void {
    for (const axis of this.sides.axes) {
      if (this.partners.of(v, axis) >= 0) target[axis] = points[3 * v + axis];
    }
  }

  /** Makes an edit of walls that has passed, with all its copies. False if one of them cannot be made. */
  commit(editor: Editor, edit: Repeatable, bound: number): boolean {
    const first = { intent: edit.intent, shift: 0, sides: this.sidesChangedBy(edit) };
    if (!this.staysInCell(edit, first.sides)) return false;
    if (first.sides === 0) {
      edit.apply();
      return true;
    }
    const changed = [Int32Array.from(edit.changedTets())];
    const copies = this.checkCopies(editor, first, bound, changed);
    if (!copies) return false;
    if (areApart(editor, changed)) return this.applyAll(editor, edit, copies);

    // In a cell that is a tet or two across, one copy changes the tets of another, so only a trial can tell.
    if (editor.journal.isRecording) return false;
    editor.beginTrial();
    return editor.endTrial(this.applyAll(editor, edit, copies, bound));
  }

  private propose(editor: Editor, intent: Intent): Repeatable | undefined {
    const proposer = this.proposers.get(editor) ?? proposerFor(editor);
    this.proposers.set(editor, proposer);
    return proposer(intent);
  }

  private sidesChangedBy({ facesBefore: { data, length } }: Repeatable): number {
    let sides = 0;
    for (let at = 3; at < length; at += 4) sides |= this.sides.ofTag(data[at]);
    return sides;
  }

  /** No vertex may leave its side or reach another, and no other wall may come to lie in a side. */
  private staysInCell({ intent, facesAfter }: Repeatable, changedSides: number): boolean {
    const { sides } = this;
    const { kind, a, b, point } = intent;
    if (kind === 'other') return changedSides === 0;
    if (kind === 'collapse' || kind === 'flip') {
      return !someFace(facesAfter, (p, q, r, tag) => sides.ofFace(p, q, r) !== sides.ofTag(tag));
    }
    return sides.axes.every((axis) => {
      const [low, high] = [sides.box[axis], sides.box[axis + 3]];
      if (!hasAxis(changedSides, axis)) return low < point[axis] && point[axis] < high;
      return point[axis] === (sides.at(a) & sides.at(b) & (1 << axis) ? low : high);
    });
  }

  /** Lists an edit and its copies, and adds their tets to `changed`. Returns nothing if a copy does not pass. */
  private checkCopies(
    editor: Editor,
    first: Copy,
    bound: number,
    changed: Int32Array[],
  ): Copy[] | undefined {
    const copies = [first];
    for (const { intent, shift, sides } of copies) {
      for (const axis of this.sides.axes) {
        const next = shift ^ (1 << axis);
        if (!hasAxis(sides, axis) || copies.some((copy) => copy.shift === next)) continue;
        const [a, b] = [intent.a, intent.b].map((v) => this.partners.of(v, axis));
        if (a < 0 || b < 0) return undefined;
        const point = this.sides.carryAcross(intent.point.slice(), axis);
        const across = { ...intent, a, b, point };
        const edit = this.propose(editor, across);
        if (!edit?.passes(bound)) return undefined;
        const ownSides = this.sidesChangedBy(edit);
        if (!this.staysInCell(edit, ownSides)) return undefined;
        copies.push({ intent: across, shift: next, sides: ownSides });
        changed.push(Int32Array.from(edit.changedTets()));
      }
    }
    return copies;
  }

  /** Makes the edits, and pairs any new vertices. With a `bound`, each copy is checked again in its turn. */
  private applyAll(editor: Editor, edit: Repeatable, copies: Copy[], bound?: number): boolean {
    const firstNew = editor.mesh.vertexCount;
    edit.apply();
    for (const { intent } of copies.slice(1)) {
      const copy = this.propose(editor, intent);
      if (!copy || (bound !== undefined && !copy.passes(bound))) return false;
      copy.rate();
      copy.apply();
    }
    if (edit.intent.kind !== 'split') return true;
    for (const [n, { shift, sides }] of copies.entries()) {
      for (const axis of this.sides.axes.filter((along) => hasAxis(sides, along))) {
        const other = copies.findIndex((copy) => copy.shift === (shift ^ (1 << axis)));
        this.partners.link(firstNew + n, firstNew + other, axis, editor.journal);
      }
    }
    return true;
  }
}

/** Whether no two groups of tets share a vertex, so that editing one cannot affect another. */
function areApart({ mesh }: Editor, groups: Int32Array[]): boolean {
  const groupOf = new Map<number, Int32Array>();
  for (const group of groups) {
    for (const t of group) {
      for (let at = 4 * t; at < 4 * t + 4; at++) {
        const v = mesh.tets[at];
        if (v >= 0 && (groupOf.get(v) ?? group) !== group) return false;
        groupOf.set(v, group);
      }
    }
  }
  return true;
}
