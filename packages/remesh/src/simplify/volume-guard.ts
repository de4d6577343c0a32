import { orient, type Surface } from '@tetkit/core';
import { cbrt, type IntList } from '@tetkit/core/internal';
import type { Guard } from '@tetkit/smoothing/internal';
import { SurfaceEnvelope } from '@tetkit/surface';

/** The weight of a change of volume against a length. */
const GAMMA = 10;
/** Curves may stray by this share of the allowed error. */
const CURVE_SHARE = 0.03;

/** Adds to another guard the boundary error of Cutler et al. (section 3): γ times the cube root of the volume that crosses each wall. */
export class VolumeGuard implements Guard {
  readonly fixed: boolean;
  /** The greatest error of one operation. */
  allowed = 0;
  /** The volume that the last admitted change gave to the side that its faces point away from. */
  lastChange = 0;
  private readonly inner: Guard;
  private readonly curves: SurfaceEnvelope;

  constructor(inner: Guard, curves: Surface) {
    this.inner = inner;
    this.fixed = inner.fixed;
    this.curves = new SurfaceEnvelope(curves, 1);
  }

  setError(error: number): void {
    this.allowed = error;
    this.curves.setTolerance(CURVE_SHARE * error);
  }

  /** Wall vertices are left in their tangent planes, where they change no volume. */
  project(point: Float64Array, onCurve: boolean, reach: number): boolean {
    return !onCurve || this.curves.project(point, reach + this.curves.reach);
  }

  admits(points: Float64Array, before: IntList, after: IntList): boolean {
    let error = 0;
    this.lastChange = 0;
    for (let at = 3; at < before.length && before !== after; at += 4) {
      const tag = before.data[at];
      let seen = false;
      for (let earlier = 3; earlier < at; earlier += 4) seen ||= before.data[earlier] === tag;
      if (seen) continue;
      error +=
        GAMMA *
        cbrt(
          this.sweep(points, before.data[0], after, tag, 1) +
            this.sweep(points, before.data[0], before, tag, -1),
        );
    }
    return error <= this.allowed && this.inner.admits(points, before, after);
  }

  /** The volume between a vertex and the faces with a tag. Gains and losses are both counted, or a ridge could fill the groove beside it for free. */
  private sweep(
    points: Float64Array,
    apex: number,
    { data, length }: IntList,
    tag: number,
    sign: number,
  ): number {
    let sum = 0;
    for (let at = 0; at < length; at += 4) {
      if (
        data[at + 3] !== tag ||
        data[at] === apex ||
        data[at + 1] === apex ||
        data[at + 2] === apex
      ) {
        continue;
      }
      const volume = orient(points, apex, data[at], data[at + 1], data[at + 2]) / 6;
      this.lastChange += sign * volume;
      sum += Math.abs(volume);
    }
    return sum;
  }

  admitsCrease(points: Float64Array, a: number, b: number): boolean {
    return this.curves.contains(points, a, b, b) && this.inner.admitsCrease(points, a, b);
  }

  commit(points: Float64Array, before: IntList, after: IntList): void {
    this.inner.commit(points, before, after);
  }

  effort(): number {
    return this.inner.effort();
  }

  begin(): void {
    this.inner.begin();
  }

  end(keep: boolean): void {
    this.inner.end(keep);
  }
}
