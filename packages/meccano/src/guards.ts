import type { Surface } from '@tetkit/core';
import { combineGuards, EnvelopeGuard, TOLERANCE_MULTIPLES, type Guard } from '@tetkit/editing';
import { sampleWitnesses, SurfaceEnvelope } from '@tetkit/surface';

/** How near the witnesses are held, in tolerances. It is under the usual share, since few gaps should open between them. */
const WITNESS_TOLERANCE = 0.85;

/** The surface that a mesh's boundary is to follow. */
export interface Target {
  surface: Surface;
  /** Points all over it, which the boundary has been fitted to. */
  samples: Float64Array;
  epsilon: number;
}

/** Two guards under which boundary nodes slide on a surface. */
export interface SlidingGuards {
  /** Keeps the boundary near the surface, and the surface near the boundary. Left free, nodes would slide off thin limbs. */
  holding: Guard;
  /** Lets faces go anywhere. */
  free: Guard;
}

/** The same target in coordinates that are multiplied by `scale`. */
export function scaledTarget({ surface, samples, epsilon }: Target, scale: number): Target {
  return {
    surface: { points: surface.points.map((x) => x * scale), triangles: surface.triangles },
    samples: samples.map((x) => x * scale),
    epsilon: epsilon * scale,
  };
}

/** The guards for a boundary that is now `walls`. They know moves only. */
export function slidingGuards(
  { surface, samples, epsilon }: Target,
  walls: Surface,
): SlidingGuards {
  const ridges = sampleWitnesses(surface, epsilon).subarray(surface.points.length);
  const witnesses = new Float64Array(samples.length + ridges.length);
  witnesses.set(samples);
  witnesses.set(ridges, samples.length);
  const guard = new EnvelopeGuard({
    envelope: new SurfaceEnvelope(surface, TOLERANCE_MULTIPLES.envelope * epsilon),
    curves: { points: new Float64Array(), triangles: new Int32Array() },
    witnesses,
    witnessTolerance: WITNESS_TOLERANCE * epsilon,
    walls,
  });
  const plain = combineGuards(guard, {});
  return {
    // The editor lets tangled faces drop their witnesses. Here tangles are at the limbs, which would be lost.
    holding: {
      ...plain,
      admitsFaces: (points, _, faces) => guard.admitsFaces(points, faces, faces),
    },
    free: { ...plain, admitsFaces: () => true },
  };
}
