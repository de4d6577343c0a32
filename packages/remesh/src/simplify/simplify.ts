import { TetkitError, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, squaredDistanceBetween } from '@tetkit/core/internal';
import type { Rules } from '@tetkit/smoothing';
import { close, INNER, open, TetShape, type Workpiece } from '@tetkit/smoothing/internal';
import { segmentsOf } from '@tetkit/surface';
import { describe, repairTangles, type Remeshed } from '../improve/improve.js';
import { Rescuer } from '../improve/rescuer.js';
import { rescueWorstTets, sweepBadTets } from '../improve/schedule.js';
import { tetsBelow, Toolbox } from '../improve/toolbox.js';
import { EDGE_ENDS, EDGE_STARTS } from '../operations/edit.js';
import { BlockIteration } from './block-iteration.js';
import { CutlerQuality } from './cutler-quality.js';
import { restoreVolumes, volumesOf } from './keep-volumes.js';
import { VolumeGuard } from './volume-guard.js';

/** Options of {@link simplify}. `epsilon` has no limit by default: the boundary moves as far as the count needs. */
export interface SimplifyOptions extends TaskOptions, Omit<Rules, 'field'> {
  /** The number of tets to end with. The result is within 2% of it if the shape allows. A mesh that has fewer is not refined. */
  tets: number;
}

const TOLERANCE = 0.02;
/** The last step raises the sines of the angles towards that of 25°, and sees to needles too. */
const GOOD_RATING = 0.42;
const NEEDLE_WEIGHT = 1.5;

function curvesOf({ creases, mesh }: Workpiece): ReturnType<typeof segmentsOf> {
  const ends: number[] = [];
  creases.forEach((a, b) => ends.push(a, b));
  return segmentsOf(mesh.points, Int32Array.from(ends));
}

/** Adds vertices on the longest edges of the worst tets (Cutler et al., section 4), and removes others, until the count is right. */
function adjustCount({ work, splitter, collapser, mover, fine }: Toolbox, target: number): void {
  for (let v = 0; v < work.mesh.vertexCount && work.solids > target; v++) {
    collapser.remove(v, work.kinds[v] === INNER ? GOOD_RATING / 2 : Infinity);
  }
  for (const t of tetsBelow(work, 1.01)) {
    if (work.solids >= target - 2) break;
    if (!work.mesh.isSolid(t)) continue;
    const { tets, points } = work.mesh;
    const ends = EDGE_STARTS.map((start, e) => [tets[4 * t + start], tets[4 * t + EDGE_ENDS[e]]]);
    const [a, b] = ends.reduce((best, edge) =>
      squaredDistanceBetween(points, edge[0], edge[1]) >
      squaredDistanceBetween(points, best[0], best[1])
        ? edge
        : best,
    );
    const v = splitter.splitEdge(t, a, b, undefined, work.quality[t] / 2);
    if (v >= 0) mover.smooth(v, fine, GOOD_RATING);
  }
}

/**
 * Coarsens a mesh to a number of well-shaped tets (Cutler, Dorsey and McMillan 2004). Every material
 * keeps its topology and, nearly, its volume. Fields are interpolated.
 *
 * @example
 * ```ts
 * const { mesh, reached } = simplify(input, { tets: 10_000 });
 * ```
 */
export function simplify(mesh: TetMesh, options: SimplifyOptions): Remeshed {
  if (!(Number.isInteger(options.tets) && options.tets >= 1)) {
    throw new TetkitError('bad-option', `tets must be a whole number from 1, not ${options.tets}`);
  }
  checkpoint(options, 'preparing', 0);
  const shape = new TetShape(true, NEEDLE_WEIGHT);
  const opened = open(mesh, shape, options, true);
  const { work } = opened;
  const target = Math.min(options.tets, work.solids);
  repairTangles(opened, { ...options, epsilon: options.epsilon ?? Infinity });
  if (work.tangled) return describe(close(opened));
  const tools = new Toolbox(work);
  const volumes = volumesOf(work);
  const quality = new CutlerQuality(volumes.reduce((a, b) => a + b) / target);
  const guard = (work.guard = new VolumeGuard(work.guard, curvesOf(work)));
  work.rateAll(quality);
  new BlockIteration(tools, guard, quality).run(target, options);

  work.rateAll(shape);
  const goal = { rating: GOOD_RATING, effort: 10_000 + work.solids, poor: GOOD_RATING / 2 };
  const slack = Math.floor((TOLERANCE / 2) * target);
  tools.minTets = target - slack;
  tools.maxTets = Math.max(target + slack, work.solids);
  sweepBadTets(tools, goal, options);
  adjustCount(tools, target);
  rescueWorstTets(tools, new Rescuer(tools), goal, options);
  for (let pass = 0; pass < 3; pass++) restoreVolumes(tools.mover, volumes);
  const result = describe(close(opened));
  return { ...result, reached: result.reached && work.solids <= (1 + TOLERANCE) * target };
}
