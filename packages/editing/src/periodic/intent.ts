import type { IntList } from '@tetkit/core';
import type { Proposal } from '../operations/proposal.js';

/** What an edit does, in terms that can be repeated on the opposite side of a periodic cell. */
export interface Intent {
  /** `other` is any edit that cannot be repeated. */
  kind: 'move' | 'collapse' | 'split' | 'flip' | 'other';
  /** The vertex that moves or goes, or an end of the edge. */
  a: number;
  /** The target of a collapse, or the other end of the edge; for a move, `a` again. */
  b: number;
  /** Where a moved or new vertex will be. */
  readonly point: Float64Array;
  /** What the tets of a flip must be rated above. */
  bound: number;
}

/** A proposal whose checking and making are apart, so that several can be made together or not at all. */
export interface Repeatable extends Proposal {
  readonly intent: Intent;
  /** The slots of the tets that it changes. */
  changedTets: () => ArrayLike<number>;
  /** Whether its tets are rated above `bound`, and the guard agrees. */
  passes: (bound: number) => boolean;
  /** Makes the edit, which must have been rated. */
  apply: () => void;
}

/** Calls a function for each face of a list that has three vertices and a tag for each, until it returns true. */
export function someFace(
  { data, length }: IntList,
  test: (a: number, b: number, c: number, tag: number) => boolean,
): boolean {
  for (let at = 0; at < length; at += 4) {
    if (test(data[at], data[at + 1], data[at + 2], data[at + 3])) return true;
  }
  return false;
}

/** What the operations need of a periodic cell's `Pairing`. That is built on them, so they know only this. */
export interface Repeater {
  holdToSides(points: Float64Array, v: number, target: Float64Array): void;
  /** @param editor - The editor whose operation has proposed the edit. */
  commit(editor: object, edit: Repeatable, bound: number): boolean;
}
