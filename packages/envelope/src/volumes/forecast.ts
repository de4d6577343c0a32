import type { Job } from '../soup/job.js';
import type { Bends } from './bends.js';
import type { ClosedShell } from './closed-shells.js';
import { FORECASTING, KEEPING } from './schedule.js';

/** The volume that a solid is expected to lose or gain at a tolerance. Only its curved parts do. */
function expectedError(
  job: Job,
  bends: Bends,
  { triangles }: ClosedShell,
  tolerance: number,
): number {
  const { areas, curvatures } = bends;
  const deepest = FORECASTING.meanDepth * tolerance;
  const depthPerCurvature = FORECASTING.depthPerCurvature * job.sizing.most * job.sizing.most;
  let net = 0;
  let gross = 0;
  for (const t of triangles) {
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const curvature = curvatures[job.soup.triangles[corner]];
      const volume = (areas[t] / 3) * Math.min(deepest, depthPerCurvature * Math.abs(curvature));
      net += Math.sign(curvature) * volume;
      gross += volume;
    }
  }
  return Math.max(Math.abs(net), FORECASTING.uncancelled * gross);
}

/** A tolerance, lowered if a solid is so thin that all of its walls may move by that much. */
export function forThickness(
  job: Job,
  { volume, area }: { volume: number; area: number },
  tolerance: number,
): number {
  // The thickness of a slab is twice its volume, over the area of both its sides.
  const isThinFor = (length: number): boolean => (2 * volume) / area <= KEEPING.thin * length;
  if (!isThinFor(tolerance)) return tolerance;
  const safe = (KEEPING.aim * job.maxVolumeError * volume) / area;
  // A solid that is thin only beside a large epsilon must not get less room than it has by default, or its wedges could not be blunted.
  const least = isThinFor(job.defaultEpsilon) ? 0 : job.defaultEpsilon;
  return Math.min(tolerance, Math.max(safe, least));
}

/** The largest tolerance, up to `epsilon`, at which a solid is expected to keep its volume. */
export function forecastTolerance(job: Job, bends: Bends, solid: ClosedShell): number {
  const allowed = KEEPING.aim * job.maxVolumeError * solid.volume;
  let tolerance = job.epsilon;
  while (tolerance > job.leastTolerance && expectedError(job, bends, solid, tolerance) > allowed) {
    tolerance *= FORECASTING.step;
  }
  return forThickness(job, solid, tolerance);
}
