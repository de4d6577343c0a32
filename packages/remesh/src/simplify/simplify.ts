import { TetkitError, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { closeMesh, Editor, openMesh, TetShape, VertexKind, type Rules } from '@tetkit/editing';
import { repairTangles } from '../improve/repair-tangles.js';
import { rescueWorstTets } from '../improve/rescue-worst-tets.js';
import { sweepBadTets } from '../improve/sweeps.js';
import { Toolbox } from '../improve/toolbox.js';
import { describe, type Remeshed } from '../remeshed.js';
import { iterateBlocks } from './block-iteration.js';
import { ALL_RATINGS, CutlerQuality } from './cutler-quality.js';
import { VolumeKeeper, volumesOf } from './keep-volumes.js';
import { SIMPLIFYING } from './schedule.js';

/** Options of {@link simplify}. `epsilon` has no limit by default: the boundary moves as far as the count needs. */
export interface SimplifyOptions extends TaskOptions, Omit<Rules, 'field'> {
  /** The number of tets to end with. The result is within 2% of it if the shape allows. A mesh that has fewer is not refined. */
  tets: number;
}

/** A split adds at least this many tets, or one on the boundary, so a count this near the target is left as it is. */
const TETS_PER_SPLIT = 2;

/** Removes inner vertices until there are no more tets than the target. */
function removeSurplus({ editor, collapser }: Toolbox, target: number): void {
  for (let v = 0; v < editor.mesh.vertexCount && editor.solidCount > target; v++) {
    if (editor.constraints.kinds[v] === VertexKind.inner) {
      collapser.remove(v, SIMPLIFYING.poorRating);
    }
  }
}

function longestEdge(editor: Editor, t: number): number[] {
  const { tets } = editor.mesh;
  const edges = EDGE_STARTS.map((start, e) => [tets[4 * t + start], tets[4 * t + EDGE_ENDS[e]]]);
  const squares = edges.map(([a, b]) => editor.squaredLength(a, b));
  return edges[squares.indexOf(Math.max(...squares))];
}

/** Adds vertices on the longest edges of the worst tets until the target is reached (Cutler et al., section 4). */
function makeUpShortfall({ editor, splitter, mover, fine }: Toolbox, target: number): void {
  for (const t of editor.tetsBelow(ALL_RATINGS)) {
    if (editor.solidCount >= target - TETS_PER_SPLIT) break;
    if (!editor.mesh.isSolid(t)) continue;
    const [a, b] = longestEdge(editor, t);
    const v = splitter.splitEdge(t, a, b, undefined, editor.ratings[t] / 2);
    if (v >= 0) mover.smooth(v, fine, SIMPLIFYING.goodRating);
  }
}

/** Raises the angles of the coarse mesh, and brings its count to the target. */
function polish(editor: Editor, target: number, options: TaskOptions): void {
  const slack = Math.floor((SIMPLIFYING.countTolerance / 2) * target);
  const tools = new Toolbox(editor, {
    minTets: target - slack,
    maxTets: Math.max(target + slack, editor.solidCount),
  });
  const goal = {
    rating: SIMPLIFYING.goodRating,
    effort: SIMPLIFYING.baseEffort + editor.solidCount,
    poor: SIMPLIFYING.poorRating,
  };
  sweepBadTets(tools, goal, options);
  removeSurplus(tools, target);
  makeUpShortfall(tools, target);
  rescueWorstTets(tools, goal, options);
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
  const epsilon = options.epsilon ?? Infinity;
  const open = openMesh(mesh, { ...options, epsilon, weld: true, normalize: true });
  const shape = new TetShape({ needleWeight: SIMPLIFYING.needleWeight });
  const editor = new Editor({ ...open, metric: shape });
  const target = Math.min(options.tets, editor.solidCount);
  const repaired = repairTangles(open, editor, options);
  if (editor.isTangled) return describe(closeMesh(repaired));

  // Coarsen by the paper's quality, which knows the size that a tet should have.
  const volumes = volumesOf(editor);
  const quality = new CutlerQuality(volumes.reduce((a, b) => a + b) / target);
  const coarsening = editor.with({ metric: quality });
  const guard = iterateBlocks(coarsening, target, quality.idealLength, options);

  // Then go by angles, and give each material its volume back.
  const finishing = coarsening.with({ metric: shape, guard });
  polish(finishing, target, options);
  const keeper = new VolumeKeeper(finishing);
  for (let pass = 0; pass < SIMPLIFYING.volumePasses; pass++) keeper.restore(volumes);

  const result = describe(closeMesh(repaired));
  const isNearTarget = finishing.solidCount <= (1 + SIMPLIFYING.countTolerance) * target;
  return { ...result, reached: result.reached && isNearTarget };
}
