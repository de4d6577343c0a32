import type { IntList } from '@tetkit/core';
import type { UndoLog } from '../state/undo-log.js';

/**
 * Says what may not change. The editor asks it before every edit, and tells it of each edit that changed
 * walls. Faces come as four numbers each, three vertices and a tag; tets come as their four vertices.
 */
export interface Guard {
  /** Whether no wall may change at all. */
  readonly fixed: boolean;
  /**
   * Moves a point to where a vertex belongs that is on a wall with this tag, or on a curve at that wall.
   * The tag is 0 for a curve that is in no wall. False if that is farther than `reach`.
   */
  project: (point: Float64Array, onCurve: boolean, reach: number, tag: number) => boolean;
  /**
   * Whether some wall faces may take the place of others. A moved vertex is at its new place in both.
   * A split is not asked about, since it leaves the shape as it is.
   */
  admitsFaces: (points: Float64Array, before: IntList, after: IntList) => boolean;
  /** Whether a crease may run between two vertices. */
  admitsCrease: (points: Float64Array, a: number, b: number) => boolean;
  /** Whether an edit may leave these tets, which it makes or moves, and each of which has a label. Every edit asks. Without it, all tets are allowed. */
  admitsTets?: (points: Float64Array, tets: IntList, labels: IntList) => boolean;
  /** Called after wall faces have changed. A guard that remembers anything writes it through `log`, so that a trial can take it back. */
  commit: (points: Float64Array, before: IntList, after: IntList, log: UndoLog) => void;
  /** The work done so far beyond the usual, in units of about one smoothing of a vertex. Schedules count it against their budget. */
  effort: () => number;
}

/** Lets walls go anywhere. */
export const OPEN_GUARD: Guard = {
  fixed: false,
  project: () => true,
  admitsFaces: () => true,
  admitsCrease: () => true,
  commit: () => undefined,
  effort: () => 0,
};

/** Keeps every wall exactly as it is. */
export const FIXED_GUARD: Guard = {
  fixed: true,
  project: () => true,
  admitsFaces: () => false,
  admitsCrease: () => false,
  commit: () => undefined,
  effort: () => 0,
};

/**
 * A guard that allows only what both of two allow. The second needs only the members that it has a use for.
 * It is asked after the first, and projects a point from where the first has put it.
 *
 * @example
 * ```ts
 * import { combineGuards, Editor, openMesh, Splitter, TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const open = openMesh(mesh);
 * const guard = combineGuards(open.guard, { admitsTets: () => false });
 * const editor = new Editor({ ...open, guard, metric: new TetShape() });
 * console.log(new Splitter(editor).proposeTet(0).commit()); // false
 * ```
 */
export function combineGuards(first: Guard, second: Partial<Guard>): Guard {
  const guard: Guard = {
    fixed: first.fixed || (second.fixed ?? false),
    project: (point, onCurve, reach, tag) =>
      first.project(point, onCurve, reach, tag) &&
      (second.project?.(point, onCurve, reach, tag) ?? true),
    admitsFaces: (points, before, after) =>
      first.admitsFaces(points, before, after) &&
      (second.admitsFaces?.(points, before, after) ?? true),
    admitsCrease: (points, a, b) =>
      first.admitsCrease(points, a, b) && (second.admitsCrease?.(points, a, b) ?? true),
    commit(points, before, after, log) {
      first.commit(points, before, after, log);
      second.commit?.(points, before, after, log);
    },
    effort: () => first.effort() + (second.effort?.() ?? 0),
  };
  // Leaving the test of tets out saves every edit the listing of them.
  if (!first.admitsTets && !second.admitsTets) return guard;
  return {
    ...guard,
    admitsTets: (points, tets, labels) =>
      (first.admitsTets?.(points, tets, labels) ?? true) &&
      (second.admitsTets?.(points, tets, labels) ?? true),
  };
}
