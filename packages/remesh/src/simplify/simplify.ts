import { TetkitError, type TaskOptions, type TetMeshLike, type WithLengths } from '@tetkit/core';
import { checkpoint, EDGE_ENDS, EDGE_STARTS, standardArguments } from '@tetkit/core/internal';
import { closeMesh, Editor, openMesh, TetShape, VertexKind, type Rules } from '@tetkit/editing';
import { repairTangles } from '../improve/repair-tangles.js';
import { rescueWorstTets } from '../improve/rescue-worst-tets.js';
import { sweepBadTets } from '../improve/sweeps.js';
import { Toolbox } from '../improve/toolbox.js';
import { describe, watchForFaults, type Remeshed } from '../remeshed.js';
import { undoCrossings } from '../self-crossing.js';
import { iterateBlocks } from './block-iteration.js';
import { ALL_RATINGS, CutlerQuality } from './cutler-quality.js';
import { VolumeKeeper, volumesOf } from './keep-volumes.js';
import { SIMPLIFYING } from './schedule.js';

/** Options of {@link simplify}. `epsilon` has no limit by default: the boundary moves as far as the count needs. */
export interface SimplifyOptions extends TaskOptions, Omit<Rules, 'field'> {
  /** The most tets to end with, if the shape allows so few. The result is seldom 2% below it. A mesh that has fewer is not refined. */
  tets: number;
}

/** A split adds at least this many tets, or one on the boundary, so a count this near the target is left as it is. */
const TETS_PER_SPLIT = 2;

const ANGLE_REMEDY = 'allow more --tets, or use improve with --min-dihedral 15';

/** Removes vertices until there are no more tets than the target: inner ones, then those of walls, and last those that leave poor tets. */
function removeSurplus({ editor, collapser }: Toolbox, target: number): void {
  const { poorRating } = SIMPLIFYING;
  for (const floor of [poorRating, Math.min(poorRating, editor.worst()) / 2]) {
    for (const isInner of [true, false]) {
      for (let v = 0; v < editor.mesh.vertexCount && editor.solidCount > target; v++) {
        const isItsTurn = (editor.constraints.kinds[v] === VertexKind.inner) === isInner;
        if (isItsTurn) collapser.remove(v, floor);
      }
    }
  }
}

function longestEdge(editor: Editor, t: number): number[] {
  const { tets } = editor.mesh;
  const edges = EDGE_STARTS.map((start, e) => [tets[4 * t + start], tets[4 * t + EDGE_ENDS[e]]]);
  const squares = edges.map(([a, b]) => editor.squaredLength(a, b));
  return edges[squares.indexOf(Math.max(...squares))];
}

/** Adds vertices on the longest edges of the worst tets until the target is nearly reached, and never past it (Cutler et al., section 4). */
function makeUpShortfall({ editor, splitter, mover, fine }: Toolbox, target: number): void {
  for (const t of editor.tetsBelow(ALL_RATINGS)) {
    if (editor.solidCount >= target - TETS_PER_SPLIT) break;
    if (!editor.mesh.isSolid(t)) continue;
    const [a, b] = longestEdge(editor, t);
    editor.beginTrial();
    const v = splitter.splitEdge(t, a, b, undefined, editor.ratings[t] / 2);
    const isKept = editor.endTrial(v >= 0 && editor.solidCount <= target);
    if (isKept) mover.smooth(v, fine, SIMPLIFYING.goodRating);
  }
}

/** Raises the angles of the coarse mesh, and brings its count to just under the target. */
function polish(editor: Editor, target: number, options: TaskOptions): void {
  const slack = Math.floor(SIMPLIFYING.countTolerance * target);
  const maxTets = Math.max(target, editor.solidCount);
  const tools = new Toolbox(editor, { minTets: target - slack, maxTets });
  const goal = {
    rating: SIMPLIFYING.goodRating,
    effort: SIMPLIFYING.baseEffort + editor.solidCount,
    poor: SIMPLIFYING.poorRating,
  };
  const aim = target - Math.floor(slack / 2);
  // Flips add tets. If those cannot be removed again, the count matters more than their gain.
  editor.beginTrial();
  sweepBadTets(tools, goal, options);
  removeSurplus(tools, target);
  editor.endTrial(editor.solidCount <= maxTets);
  makeUpShortfall(tools, aim);
  rescueWorstTets(tools, goal, options);
}

/**
 * Coarsens a mesh to a number of well-shaped tets (Cutler, Dorsey and McMillan 2004). Every material
 * keeps its topology and, nearly, its volume. Fields are interpolated.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { simplify } from '@tetkit/remesh';
 * import { stuff } from '@tetkit/stuffing';
 *
 * const { mesh, reached } = simplify(stuff(sphere(1), { size: 0.5 }), { tets: 200 });
 * console.log(reached, mesh.tets.length / 4 <= 200); // true true
 * ```
 */
export function simplify(given: TetMeshLike, givenOptions: WithLengths<SimplifyOptions>): Remeshed {
  const [mesh, options] = standardArguments(given, givenOptions);
  if (!(Number.isInteger(options.tets) && options.tets >= 1)) {
    throw new TetkitError('bad-option', `tets must be a whole number from 1, not ${options.tets}`);
  }
  checkpoint(options, 'preparing', 0);
  const epsilon = options.epsilon ?? Infinity;
  const open = openMesh(mesh, { ...options, epsilon, weld: true, normalize: true });
  const warnOfFaults = watchForFaults(open, options);
  const shape = new TetShape({ needleWeight: SIMPLIFYING.needleWeight });
  const editor = new Editor({ ...open, metric: shape });
  const target = Math.min(options.tets, editor.solidCount);
  const repaired = repairTangles(open, editor, options);
  if (editor.isTangled) return describe(closeMesh(repaired));

  const volumes = volumesOf(editor);
  const quality = new CutlerQuality(volumes.reduce((a, b) => a + b) / target);
  let finishing = editor;
  let before: number;
  do {
    // Coarsen by the paper's quality, which knows the size that a tet should have. Then go by angles.
    before = finishing.solidCount;
    const coarsening = finishing.with({ metric: quality, guard: editor.guard });
    const guard = iterateBlocks(coarsening, target, quality.idealLength, options);
    finishing = coarsening.with({ metric: shape, guard });
    polish(finishing, target, options);
    // Where the count got stuck, better shapes may have freed more collapses.
  } while (
    finishing.solidCount > target &&
    finishing.solidCount < (1 - SIMPLIFYING.idleShare) * before
  );

  // Give each material its volume back.
  const keeper = new VolumeKeeper(finishing);
  for (let pass = 0; pass < SIMPLIFYING.volumePasses; pass++) keeper.restore(volumes);
  undoCrossings(finishing, open);

  const result = describe(closeMesh(repaired));
  warnOfFaults(result.mesh, ANGLE_REMEDY);
  return { ...result, reached: result.reached && finishing.solidCount <= options.tets };
}
