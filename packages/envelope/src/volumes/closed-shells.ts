import { crossOf, dot3, groupBy } from '@tetkit/core/internal';
import { crossingsOfParts, type Crossings } from '../insertion/crossings.js';
import type { Job } from '../soup/job.js';
import { shellsOf } from '../soup/shells.js';
import type { Bends } from './bends.js';
import { FORECASTING } from './schedule.js';

/** A closed shell that faces outward. */
export interface ClosedShell {
  triangles: Int32Array;
  volume: number;
  area: number;
}

function volumeOf({ soup: { points, triangles } }: Job, members: Int32Array): number {
  const normal = new Float64Array(3);
  const offset = new Float64Array(3);
  const origin = 3 * triangles[3 * members[0]];
  let volume = 0;
  for (const t of members) {
    crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normal);
    for (let k = 0; k < 3; k++) offset[k] = points[3 * triangles[3 * t] + k] - points[origin + k];
    volume += dot3(normal, 0, offset, 0) / 6;
  }
  return volume;
}

/** Whether any of a few points just outside a shell is inside its own input, so that the shell is only a piece of a solid. */
function isBuried(job: Job, members: Int32Array, crossings: Crossings): boolean {
  const { points, triangles, patches } = job.soup;
  const normal = new Float64Array(3);
  const point = new Float64Array(3);
  const step = Math.ceil(members.length / FORECASTING.probes);
  for (let n = 0; n < members.length; n += step) {
    const t = members[n];
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const length = crossOf(points, a, b, c, normal);
    if (length === 0) continue;
    for (let k = 0; k < 3; k++) {
      const middle = (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3;
      point[k] = middle + (job.snap * normal[k]) / length;
    }
    if (crossings.count(point[0], point[1], point[2])[job.sheets[patches[t]].part] > 0) return true;
  }
  return false;
}

/** The shells that have a volume. Cavities and sheets are left out. */
export function findClosedShells(job: Job, { areas, isAtRim }: Bends): ClosedShell[] {
  const { soup, snap } = job;
  const { starts, members } = groupBy(shellsOf(soup), soup.points.length / 3);
  const shells: Int32Array[] = [];
  for (let shell = 0; shell + 1 < starts.length; shell++) {
    if (starts[shell + 1] > starts[shell]) {
      shells.push(members.subarray(starts[shell], starts[shell + 1]));
    }
  }
  return shells
    .filter((triangles) => !triangles.some((t) => isAtRim[t]))
    .map((triangles) => ({
      triangles,
      volume: volumeOf(job, triangles),
      area: triangles.reduce((sum, t) => sum + areas[t], 0),
    }))
    .filter(({ volume, area }) => volume > snap * area);
}

/** The shells that bound a solid by themselves, so that its volume is known before meshing. */
export function loneAmong(job: Job, shells: ClosedShell[]): ClosedShell[] {
  const { soup, options } = job;
  if (options.regions) return shells;
  if (shells.length === 0 || shells[0].triangles.length === soup.patches.length) return shells;
  const crossings = crossingsOfParts(job, soup);
  return shells.filter(({ triangles }) => !isBuried(job, triangles, crossings));
}
