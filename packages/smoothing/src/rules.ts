import { TetkitError } from '@tetkit/core';
import { distanceBetween, requirePositive } from '@tetkit/core/internal';
import { toFunction, type FieldLike } from '@tetkit/fields';
import {
  buildBvh,
  findFeatures,
  safeTolerances,
  sampleWitnesses,
  segmentsOf,
  SurfaceEnvelope,
} from '@tetkit/surface';
import { EnvelopeGuard } from './guards/envelope-guard.js';
import { onField } from './guards/field-guard.js';
import { FIXED_WALLS, OpenGuard } from './guards/guard.js';
import { Witnesses } from './guards/witnesses.js';
import type { Opened } from './transfer/open.js';
import { markFeatures, wallsOf, type Walls } from './workpiece/walls.js';
import { PINNED } from './workpiece/workpiece.js';

/** What may move or change. All that is said of the boundary holds for material interfaces and patches too. */
export interface Rules {
  /** Keep every boundary vertex and face exactly as it is. Default: false. */
  fixedBoundary?: boolean;
  /** How far the old and the new boundary may be from each other, in model units; Infinity for no limit, which lets it pass through itself where gaps are narrow. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** A shape that the boundary approximates. Boundary vertices that move go onto its surface, and `epsilon` grows by the error that the mesh already has. */
  field?: FieldLike;
  /** Edges that bend by more degrees than this are creases: their vertices slide along them, and their corners stay. 180 finds none. Default: 40. */
  creaseAngle?: number;
  /** Points that must stay where they are. */
  pinned?: ArrayLike<number>;
}

/** The defaults of {@link Rules}; `epsilon` is a share of the diagonal. */
export const RULE_DEFAULTS = { epsilon: 0.001, creaseAngle: 40 } as const;

/** Witnesses are samples, so they are held a little nearer than is promised. */
export const WITNESS_SHARE = 0.95;
/** Creases that lead nowhere and are shorter than this many tolerances are noise. */
export const NOISE_LENGTH = 10;

/** The most that the middle of a wall's edge is off a field's surface, not counting the tenth that may belong to other walls. */
function errorOnField(
  { points, triangles }: Walls,
  field: (x: number, y: number, z: number) => number,
): number {
  const errors = Float64Array.from(triangles, (a, at) => {
    const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const length = distanceBetween(points, a, b);
    const h = 1e-3 * length;
    const x = (points[3 * a] + points[3 * b]) / 2;
    const y = (points[3 * a + 1] + points[3 * b + 1]) / 2;
    const z = (points[3 * a + 2] + points[3 * b + 2]) / 2;
    const value = field(x, y, z);
    const dx = field(x + h, y, z) - value;
    const dy = field(x, y + h, z) - value;
    const dz = field(x, y, z + h) - value;
    const error = (Math.abs(value) * h) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    return error < length / 4 ? error : 0;
  }).sort();
  return errors[Math.floor(0.9 * errors.length)];
}

export function requireCreaseAngle(angle: number = RULE_DEFAULTS.creaseAngle): number {
  if (angle > 0 && angle <= 180) return angle;
  throw new TetkitError('bad-option', `creaseAngle must be above 0 and at most 180, not ${angle}`);
}

/** Finds the features of a mesh as it now is, and sets the guard that keeps them. */
export function applyRules({ work, scale, diagonal, pinned, input }: Opened, rules: Rules): void {
  const { epsilon: given } = rules;
  const creaseAngle = requireCreaseAngle(rules.creaseAngle);
  const usual = RULE_DEFAULTS.epsilon * diagonal;
  let epsilon =
    given === undefined
      ? usual
      : given === Infinity
        ? given
        : scale * requirePositive('epsilon', given);
  const walls = wallsOf(work);
  const features = findFeatures(walls, {
    angle: creaseAngle,
    minLength: NOISE_LENGTH * Math.min(epsilon, usual),
  });
  markFeatures(work, walls, features);
  for (const v of [...pinned, ...Array.from(rules.pinned ?? [])]) {
    if (!(Number.isInteger(v) && v >= 0 && 3 * v < input.points.length)) {
      throw new TetkitError('bad-option', `the pinned point ${v} is not in the mesh`);
    }
    work.kinds[v] = Math.max(work.kinds[v], PINNED);
  }
  if (rules.fixedBoundary || epsilon === Infinity) {
    work.guard = rules.fixedBoundary ? FIXED_WALLS : new OpenGuard();
    return;
  }
  const shape = rules.field && toFunction(rules.field);
  const field =
    shape && ((x: number, y: number, z: number): number => shape(x / scale, y / scale, z / scale));
  if (field) epsilon += errorOnField(walls, field);
  const bvh = buildBvh(walls);
  const outer = walls.halfFaces.map((h) => (work.mesh.isSolid(work.mesh.opposite[h] >> 2) ? 0 : 1));
  // Nothing lies in front of the boundary to stop it from passing through itself.
  const tolerances = safeTolerances(walls, bvh, epsilon, () => epsilon / 16, false).map(
    (tolerance, t) => (outer[t] ? tolerance : epsilon),
  );
  const witnesses = new Witnesses(
    sampleWitnesses(walls, epsilon),
    WITNESS_SHARE * epsilon,
    walls,
    bvh,
  );
  work.guard = new EnvelopeGuard(
    new SurfaceEnvelope(
      walls,
      tolerances.map((tolerance) => 0.98 * tolerance),
      { bvh },
    ),
    segmentsOf(walls.points, features.creases),
    witnesses,
  );
  if (field) work.guard = onField(work.guard, field, epsilon);
}
