import { growBox } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { BoxSearch } from '@tetkit/surface';
import type { Job } from '../soup/job.js';
import { shellsOf } from '../soup/shells.js';
import { measureBends } from './bends.js';
import { afford, tighten, type Need } from './budget.js';
import { forecastTolerance, forThickness } from './forecast.js';
import { findClosedShells, loneAmong, type ClosedShell } from './closed-shells.js';
import { boxOfSolid, measureSolids, type MeshedSolid } from './measure-solids.js';
import { KEEPING } from './schedule.js';

/** A solid's error, as a share of its volume. */
function shareOf({ error, volume }: MeshedSolid): number {
  return Math.abs(error / volume);
}

/** The solids of a mesh whose volumes are too far off, the worst first. Crumbs are left out. */
function findMisses(job: Job, editor: Editor, closed: ClosedShell[]): MeshedSolid[] {
  const solids = measureSolids(job, editor);
  const largestOfMaterial: number[] = [];
  for (const { material, volume } of solids) {
    largestOfMaterial[material] = Math.max(largestOfMaterial[material] ?? 0, volume);
  }
  const shellVolumes = new Float64Array(job.soup.patches.length).fill(Infinity);
  for (const { triangles, volume } of closed) for (const t of triangles) shellVolumes[t] = volume;
  const isCrumb = ({ material, volume, sources }: MeshedSolid): boolean =>
    volume < KEEPING.crumb * largestOfMaterial[material] &&
    sources.every((t) => volume < KEEPING.crumb * shellVolumes[t]);
  return solids
    .filter((solid) => shareOf(solid) > KEEPING.margin * job.maxVolumeError && !isCrumb(solid))
    .sort((a, b) => shareOf(b) - shareOf(a));
}

/** The largest tolerance along the walls of a solid. */
function toleranceOf({ tolerances }: Job, { sources }: MeshedSolid): number {
  return sources.reduce((most, t) => Math.max(most, tolerances.ofTriangle[t]), 0);
}

/** The tolerance that would bring a solid's error down to the aim, for the triangles in its box of the shells that bound it. */
function needOf(job: Job, editor: Editor, solid: MeshedSolid, shells: Int32Array): Need {
  const { bvh } = job.tolerances;
  const own = new Set(solid.sources.map((t) => shells[t]));
  const search = new BoxSearch(bvh);
  const triangles: number[] = [];
  search.start(...growBox(boxOfSolid(editor, solid), job.epsilon));
  for (let place = search.next(); place >= 0; place = search.next()) {
    if (own.has(shells[bvh.order[place]])) triangles.push(bvh.order[place]);
  }
  const factor = Math.max(KEEPING.steepest, (KEEPING.aim * job.maxVolumeError) / shareOf(solid));
  return {
    triangles: Int32Array.from(triangles),
    tolerance: forThickness(job, solid, factor * toleranceOf(job, solid)),
  };
}

/** In a crowded soup, lower tolerances would double the time. Unless they are asked for, the solids are only measured. */
function mayTighten({ isCrowded, options }: Job): boolean {
  return !isCrowded || options.maxVolumeError !== undefined;
}

/** Says which solid is furthest off, once lowering the tolerance has gone as far as it may. */
function warnOfMisses(job: Job, editor: Editor, misses: MeshedSolid[]): void {
  const over = misses.filter((solid) => shareOf(solid) > job.maxVolumeError);
  if (over.length === 0) return;
  const [worst] = over;
  const rounded = (x: number, digits: number): number => Number(x.toPrecision(digits));
  const box = boxOfSolid(editor, worst);
  const place = [0, 1, 2].map((k) => rounded((box[k] + box[k + 3]) / 2 / job.scale, 4)).join(', ');
  const amount = `${rounded(100 * shareOf(worst), 2)}% too ${worst.error < 0 ? 'small' : 'large'}`;
  const others = over.length > 1 ? `, the worst of ${over.length} that are off` : '';
  const enough = needOf(job, editor, worst, shellsOf(job.soup)).tolerance / job.scale;
  const advice = mayTighten(job)
    ? `the tolerance was lowered as far as its bound allows; use --epsilon ${rounded(enough, 2)}`
    : 'the tolerance is not lowered in a model of so many parts; use --max-volume-error 2%';
  job.options.onWarning?.({
    code: 'tolerance-limit',
    message: `the solid round (${place}) is about ${amount}${others}: ${advice}, which may take many more tets`,
  });
}

/**
 * Meshes with tolerances at which every solid keeps its volume. They are foreseen for the solids that are plain shells,
 * and then all solids are measured in the mesh. If one is too far off, the mesh is made again with a lower tolerance there.
 *
 * @param given - The job, with `epsilon` as its tolerance everywhere.
 * @param fill - Makes a mesh.
 */
export function keepVolumes<Filled extends { editor: Editor }>(
  given: Job,
  fill: (job: Job) => Filled,
): Filled {
  const bends = measureBends(given.soup, given.creaseAngle);
  if (given.maxVolumeError >= 1) return fill(tighten(given, bends, []));
  const closed = findClosedShells(given, bends);
  const foreseen = (mayTighten(given) ? loneAmong(given, closed) : [])
    .map((solid) => ({
      triangles: solid.triangles,
      tolerance: forecastTolerance(given, bends, solid),
    }))
    .filter(({ tolerance }) => tolerance < given.epsilon);
  let job = tighten(given, bends, afford(given, bends, foreseen));
  let filled = fill(job);
  let misses = findMisses(job, filled.editor, closed);

  for (let attempt = 1; attempt < KEEPING.attempts && misses.length > 0; attempt++) {
    const { editor } = filled;
    if (!mayTighten(job) || job.isLate() || editor.solidCount > KEEPING.mostTetsRemade) break;
    if (editor.worst() < KEEPING.leastRatingRemade) break;
    const shells = shellsOf(job.soup);
    const needs = afford(
      job,
      bends,
      misses.map((solid) => needOf(job, editor, solid, shells)),
    );
    const gains = misses.some(
      (solid, n) => needs[n].tolerance < KEEPING.worthwhile * toleranceOf(job, solid),
    );
    if (!gains) break;

    const tighter = tighten(job, bends, needs);
    const refilled = fill(tighter);
    // A mesh that the time limit has cut short is worse than the one in hand.
    if (job.isLate()) break;
    job = tighter;
    filled = refilled;
    misses = findMisses(job, filled.editor, closed);
  }
  if (!job.isLate()) warnOfMisses(job, filled.editor, misses);
  return filled;
}
