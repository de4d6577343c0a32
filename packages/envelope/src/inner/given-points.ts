import { TetkitError, type Curves } from '@tetkit/core';
import { findCoincidentPoints, requireWellFormed } from '@tetkit/core/internal';
import type { EnvelopeOptions } from '../options.js';
import type { Settings } from '../soup/settings.js';

/** The options `curves` and `vertices`, in the job's units. */
export interface GivenPoints {
  /** Welded, so that polylines that meet share a point. */
  curves?: Curves;
  vertices?: Float64Array;
}

function curvesOf(given: Curves, { scale, snap }: Settings): Curves | undefined {
  const { points, ...tagged } = given;
  requireWellFormed({ points, tets: new Int32Array(0), curves: tagged });
  if (given.lines.length === 0) return undefined;
  const scaled = points.map((x) => x * scale);
  const first = findCoincidentPoints(scaled, snap);
  return { ...given, points: scaled, lines: given.lines.map((v) => first[v]) };
}

function verticesOf(given: ArrayLike<number>, { scale }: Settings): Float64Array {
  const points = Float64Array.from(given, (x) => x * scale);
  if (points.length % 3 === 0 && points.every(Number.isFinite)) return points;
  throw new TetkitError('bad-option', 'vertices must be x, y and z of each point, all finite');
}

/** Checks and scales the curves and points that the mesh must have. */
export function givenPointsOf(
  { curves, vertices }: EnvelopeOptions,
  settings: Settings,
): GivenPoints {
  return {
    curves: curves && curvesOf(curves, settings),
    vertices: vertices && verticesOf(vertices, settings),
  };
}
