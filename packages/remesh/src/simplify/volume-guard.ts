import { orient, type IntList } from '@tetkit/core';
import { cbrt } from '@tetkit/core/internal';
import type { Guard, UndoLog } from '@tetkit/editing';
import type { SurfaceEnvelope } from '@tetkit/surface';

/** γ, the weight of a change of volume against a length (Cutler et al., section 3). */
const GAMMA = 10;

/** What a change of wall faces does to the volume. */
export interface VolumeChange {
  /** The boundary error: γ times the cube root of the volume that crosses each wall. */
  error: number;
  /** The volume given to the side that the faces point away from. */
  gain: number;
}

/**
 * Adds to `change.gain` the signed volume between a vertex and the faces with a tag, and returns the unsigned one.
 * Gains and losses both count, or a ridge could fill the groove beside it for free.
 */
function sweep(
  points: Float64Array,
  apex: number,
  { data, length }: IntList,
  tag: number,
  sign: number,
  change: VolumeChange,
): number {
  let sum = 0;
  for (let at = 0; at < length; at += 4) {
    const hasApex = data[at] === apex || data[at + 1] === apex || data[at + 2] === apex;
    if (data[at + 3] !== tag || hasApex) continue;
    const volume = orient(points, apex, data[at], data[at + 1], data[at + 2]) / 6;
    change.gain += sign * volume;
    sum += Math.abs(volume);
  }
  return sum;
}

function isFirstWithTag({ data }: IntList, at: number): boolean {
  for (let earlier = 0; earlier < at; earlier += 4) {
    if (data[earlier + 3] === data[at + 3]) return false;
  }
  return true;
}

/** Writes what it would do to the volume to put some faces in the place of others. A move, whose faces stay, counts as nothing. */
export function measureChange(
  points: Float64Array,
  before: IntList,
  after: IntList,
  change: VolumeChange,
): VolumeChange {
  change.error = 0;
  change.gain = 0;
  if (before === after) return change;
  const apex = before.data[0];
  for (let at = 0; at < before.length; at += 4) {
    if (!isFirstWithTag(before, at)) continue;
    const tag = before.data[at + 3];
    const added = sweep(points, apex, after, tag, 1, change);
    const removed = sweep(points, apex, before, tag, -1, change);
    change.error += GAMMA * cbrt(added + removed);
  }
  return change;
}

/** Adds to another guard a limit on the boundary error of Cutler et al. (section 3), and an envelope for the curves. */
export class VolumeGuard implements Guard {
  readonly fixed: boolean;
  readonly admitsTets: Guard['admitsTets'];
  private readonly inner: Guard;
  private readonly curves: SurfaceEnvelope;
  private readonly allowedError: number;
  private readonly change = { error: 0, gain: 0 };

  constructor(inner: Guard, curves: SurfaceEnvelope, allowedError: number) {
    this.inner = inner;
    this.fixed = inner.fixed;
    this.admitsTets = inner.admitsTets;
    this.curves = curves;
    this.allowedError = allowedError;
  }

  /** Wall vertices are left in their tangent planes, where they change no volume. */
  project(point: Float64Array, onCurve: boolean, reach: number): boolean {
    return !onCurve || this.curves.project(point, reach + this.curves.reach);
  }

  admitsFaces(points: Float64Array, before: IntList, after: IntList): boolean {
    const { error } = measureChange(points, before, after, this.change);
    return error <= this.allowedError && this.inner.admitsFaces(points, before, after);
  }

  admitsCrease(points: Float64Array, a: number, b: number): boolean {
    return this.curves.contains(points, a, b, b) && this.inner.admitsCrease(points, a, b);
  }

  commit(points: Float64Array, before: IntList, after: IntList, log: UndoLog): void {
    this.inner.commit(points, before, after, log);
  }

  effort(): number {
    return this.inner.effort();
  }
}
