import { TetkitError, type IntList, type Surface } from '@tetkit/core';
import { SurfaceEnvelope, type Bvh } from '@tetkit/surface';
import { NO_UNDO, type UndoLog } from '../state/undo-log.js';
import type { Guard } from './guard.js';
import { Witnesses } from './witnesses.js';

/** Examining this many pieces of a triangle takes about as long as smoothing a vertex. */
const PIECES_PER_STEP = 8;

/** Lengths as multiples of the tolerance that is promised to the user. */
export const TOLERANCE_MULTIPLES = {
  /** The envelope that new faces are held in. The margin covers rounding, and the splits that are not checked. */
  envelope: 0.98,
  /** How near the witnesses are held. They are only samples, so the surface between them needs a margin. */
  witnesses: 0.95,
  /** Creases that lead nowhere and are shorter than this are noise. Keeping them would only cost angles. */
  shortestCrease: 10,
} as const;

/** What an {@link EnvelopeGuard} holds the walls to. */
export interface EnvelopeGuardSettings {
  /** Every new wall face must lie within this. */
  envelope: SurfaceEnvelope;
  /** The curves, as from `segmentsOf`. Every new crease must lie near them. */
  curves: Surface;
  /** How near that must be: one distance, or one for each segment. Default: the envelope's reach. */
  curveTolerance?: number | Float64Array;
  /** x, y, z of the points that must keep a wall near them, as from `sampleWitnesses`. */
  witnesses: Float64Array;
  /** How near that must be: one distance, or one for each witness. */
  witnessTolerance: number | Float64Array;
  /** The walls as they are now, on the vertices of the mesh that will be edited. */
  walls: Surface;
  /** The hierarchy of `walls`, if it has been built already. */
  wallsBvh?: Bvh;
}

/** Keeps walls near a reference surface, that surface near the walls, and creases near its curves. */
export class EnvelopeGuard implements Guard {
  readonly fixed = false;
  private readonly surface: SurfaceEnvelope;
  private readonly curves: SurfaceEnvelope;
  private readonly witnesses: Witnesses;

  constructor(settings: EnvelopeGuardSettings) {
    const { envelope, curves, witnesses, witnessTolerance, walls, wallsBvh } = settings;
    if (typeof witnessTolerance !== 'number' && 3 * witnessTolerance.length !== witnesses.length) {
      throw new TetkitError(
        'bad-option',
        `there are ${witnessTolerance.length} tolerances for ${witnesses.length / 3} witnesses; give one for each`,
      );
    }
    this.surface = envelope;
    this.curves = new SurfaceEnvelope(curves, settings.curveTolerance ?? envelope.reach);
    this.witnesses = new Witnesses(witnesses, witnessTolerance, walls, wallsBvh);
  }

  /** Moves a point to the nearest one of the surface, or of its curves. */
  project(point: Float64Array, onCurve: boolean, reach: number): boolean {
    const reference = onCurve ? this.curves : this.surface;
    return reference.project(point, reach + this.surface.reach);
  }

  /** Whether the new faces keep all witnesses near, and lie within the envelope. */
  admitsFaces(points: Float64Array, before: IntList, after: IntList): boolean {
    if (!this.witnesses.admits(points, before, after)) return false;
    const { data } = after;
    for (let at = 0; at < after.length; at += 4) {
      if (!this.surface.contains(points, data[at], data[at + 1], data[at + 2])) return false;
    }
    return true;
  }

  /** Whether an edge lies within reach of the curves. */
  admitsCrease(points: Float64Array, a: number, b: number): boolean {
    return this.curves.contains(points, a, b, b);
  }

  /** Hands the witnesses of the old faces to the new. */
  commit(points: Float64Array, before: IntList, after: IntList, log: UndoLog = NO_UNDO): void {
    this.witnesses.commit(points, before, after, log);
  }

  /** The work of proving faces inside the envelope piece by piece. */
  effort(): number {
    return this.surface.piecesExamined / PIECES_PER_STEP;
  }
}
