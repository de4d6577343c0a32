import type { Surface } from '@tetkit/core';
import type { IntList } from '@tetkit/core/internal';
import { SurfaceEnvelope } from '@tetkit/surface';
import type { Guard } from './guard.js';
import type { Witnesses } from './witnesses.js';

/** Keeps walls near a reference surface, that surface near the walls, and creases near its curves. */
export class EnvelopeGuard implements Guard {
  readonly fixed = false;
  private readonly surface: SurfaceEnvelope;
  private readonly curves: SurfaceEnvelope;
  private readonly witnesses: Witnesses;

  constructor(surface: SurfaceEnvelope, curves: Surface, witnesses: Witnesses) {
    this.surface = surface;
    this.curves = new SurfaceEnvelope(curves, surface.reach);
    this.witnesses = witnesses;
  }

  project(point: Float64Array, onCurve: boolean, reach: number): boolean {
    return (onCurve ? this.curves : this.surface).project(point, reach + this.surface.reach);
  }

  admits(points: Float64Array, before: IntList, after: IntList): boolean {
    if (!this.witnesses.admits(points, before, after)) return false;
    const { data } = after;
    for (let at = 0; at < after.length; at += 4) {
      if (!this.surface.contains(points, data[at], data[at + 1], data[at + 2])) return false;
    }
    return true;
  }

  admitsCrease(points: Float64Array, a: number, b: number): boolean {
    return this.curves.contains(points, a, b, b);
  }

  commit(points: Float64Array, before: IntList, after: IntList): void {
    this.witnesses.commit(points, before, after);
  }

  effort(): number {
    return this.surface.piecesExamined / 8;
  }

  begin(): void {
    this.witnesses.begin();
  }

  end(keep: boolean): void {
    this.witnesses.end(keep);
  }
}
