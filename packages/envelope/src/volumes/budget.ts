import type { Job } from '../soup/job.js';
import { Tolerances } from '../soup/tolerances.js';
import type { Bends } from './bends.js';
import { FORECASTING, KEEPING } from './schedule.js';

/** The tolerance that a solid asks for, on the triangles of the soup that bound it. */
export interface Need {
  triangles: Int32Array;
  tolerance: number;
}

/** A rough count of the tets that it takes to follow a triangle to a tolerance. */
function tetsFor({ bends, slenderness }: Bends, t: number, tolerance: number): number {
  return Math.min(
    (KEEPING.tetsPerBend * bends[t]) / tolerance,
    KEEPING.tetsPerSquare * slenderness[t],
  );
}

/** The same for the whole soup. */
function totalFor(bends: Bends, tolerances: Float64Array): number {
  return tolerances.reduce((sum, tolerance, t) => sum + tetsFor(bends, t, tolerance), 0);
}

/** The tets that lowering the present tolerances of some triangles would add. */
function costOf(job: Job, bends: Bends, triangles: Int32Array, tolerance: number): number {
  let cost = 0;
  for (const t of triangles) {
    const present = job.tolerances.ofTriangle[t];
    if (tolerance < present) cost += tetsFor(bends, t, tolerance) - tetsFor(bends, t, present);
  }
  return cost;
}

/** The tets that the present tolerances have left of the budget. */
function tetsLeft({ tolerances, epsilon, maxTets }: Job, bends: Bends): number {
  const { ofTriangle } = tolerances;
  const spent =
    totalFor(bends, ofTriangle) -
    totalFor(
      bends,
      ofTriangle.map(() => epsilon),
    );
  return Math.max(0, Math.min(KEEPING.budget, KEEPING.shareOfLimit * maxTets) - spent);
}

/** What each need can be given. The cheapest come first, and none gets more than an even share of the tets that are left. */
export function afford(job: Job, bends: Bends, needs: Need[]): Need[] {
  const granted = needs.map(({ triangles, tolerance }) => ({
    triangles,
    tolerance: Math.max(tolerance, job.leastTolerance),
  }));
  const byCost = granted
    .map((need) => ({ need, cost: costOf(job, bends, need.triangles, need.tolerance) }))
    .sort((a, b) => a.cost - b.cost);
  let left = tetsLeft(job, bends);
  for (const [n, { need }] of byCost.entries()) {
    const share = Math.max(0, left / (byCost.length - n));
    while (costOf(job, bends, need.triangles, need.tolerance) > share) {
      need.tolerance /= FORECASTING.step;
    }
    left -= costOf(job, bends, need.triangles, need.tolerance);
  }
  return granted;
}

/** The job with its tolerances lowered to some needs, and a snapping distance that suits them. */
export function tighten(job: Job, bends: Bends, needs: Need[]): Job {
  const wanted = job.tolerances.ofTriangle.slice();
  for (const { triangles, tolerance } of needs) {
    for (const t of triangles) wanted[t] = Math.min(wanted[t], tolerance);
  }
  const tolerances = new Tolerances(job.soup, job.tolerances.bvh, wanted);
  const snap = Math.min(job.snap, tolerances.least / KEEPING.snapsPerTolerance);
  return { ...job, tolerances, snap, curvedTets: totalFor(bends, tolerances.ofTriangle) };
}
