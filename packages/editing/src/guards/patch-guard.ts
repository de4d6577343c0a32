import { IntList } from '@tetkit/core/internal';
import type { UndoLog } from '../state/undo-log.js';
import type { Guard } from './guard.js';

/** Hands each wall face to the guard of its tag, so that patches can have different policies. */
export class PatchGuard implements Guard {
  readonly fixed = false;
  private readonly guardOfTag: readonly Guard[];
  private readonly guards: Guard[];
  private readonly ownBefore = new IntList();
  private readonly ownAfter = new IntList();

  /** @param guardOfTag - It may have holes, for tags that no face has. */
  constructor(guardOfTag: readonly Guard[]) {
    this.guardOfTag = guardOfTag;
    this.guards = [...new Set(Object.values(guardOfTag))];
  }

  project(point: Float64Array, onCurve: boolean, reach: number, tag: number): boolean {
    // All guards that let anything move know all the curves, so any will do for one that is in no wall.
    const guard = tag === 0 ? this.guards.find(({ fixed }) => !fixed) : this.guardOfTag[tag];
    return guard?.project(point, onCurve, reach, tag) ?? false;
  }

  admitsFaces(points: Float64Array, before: IntList, after: IntList): boolean {
    for (const guard of this.guards) {
      if (!this.selectFor(guard, before, after)) continue;
      if (!guard.admitsFaces(points, this.ownBefore, this.ownAfter)) return false;
    }
    return true;
  }

  /** A crease may border any patch, so it keeps to the tightest tolerance of all. */
  admitsCrease(points: Float64Array, a: number, b: number): boolean {
    for (const guard of this.guards) {
      if (!guard.fixed && !guard.admitsCrease(points, a, b)) return false;
    }
    return true;
  }

  commit(points: Float64Array, before: IntList, after: IntList, log: UndoLog): void {
    for (const guard of this.guards) {
      if (!this.selectFor(guard, before, after)) continue;
      guard.commit(points, this.ownBefore, this.ownAfter, log);
    }
  }

  effort(): number {
    let sum = 0;
    for (const guard of this.guards) sum += guard.effort();
    return sum;
  }

  /** Lists the faces that are a guard's business, and says whether there are any. */
  private selectFor(guard: Guard, before: IntList, after: IntList): boolean {
    this.copyOwn(guard, before, this.ownBefore);
    this.copyOwn(guard, after, this.ownAfter);
    return this.ownBefore.length > 0 || this.ownAfter.length > 0;
  }

  private copyOwn(guard: Guard, { data, length }: IntList, own: IntList): void {
    own.length = 0;
    for (let at = 0; at < length; at += 4) {
      if (this.guardOfTag[data[at + 3]] !== guard) continue;
      own.push4(data[at], data[at + 1], data[at + 2], data[at + 3]);
    }
  }
}
