import type { TaskOptions, TetMesh, TetMeshLike, WithLengths } from '@tetkit/core';
import {
  checkpoint,
  requireChoice,
  requireMinDihedral,
  requirePositive,
  requireRounds,
  sineOfDegrees,
  standardArguments,
} from '@tetkit/core/internal';
import { closeMesh, Editor, openMesh, TetShape, type OpenMesh, type Rules } from '@tetkit/editing';
import { Sweeper } from '@tetkit/smoothing';
import { describe, watchForFaults, type Remeshed } from '../remeshed.js';
import { undoCrossings } from '../self-crossing.js';
import { runBOdt } from './b-odt.js';
import { extremesOf } from './extremes.js';
import { repairTangles } from './repair-tangles.js';
import { rescueWorstTets } from './rescue-worst-tets.js';
import { IMPROVING } from './schedules.js';
import { sweepBadTets } from './sweeps.js';
import { Toolbox } from './toolbox.js';

/** The schedules of {@link improve}. */
export const IMPROVE_METHODS = ['auto', 'odt', 'b-odt', 'untangle', 'laplace'] as const;

/** Options of {@link improve}. */
export interface ImproveOptions extends TaskOptions, Rules {
  /** `auto` uses every operation for the best worst angle. The others untangle, and then run that one method. Default: `'auto'`. */
  method?: (typeof IMPROVE_METHODS)[number];
  /** The least dihedral angle wanted, in degrees. Work stops once it is reached, and goes on for longer until then. Default: as much as is cheap to get. */
  minDihedral?: number;
  /** The most tets to end with, as a multiple of those given. Default: 1.1. */
  maxGrowth?: number;
  /** Multiplies the work that `auto` may spend on the worst tets. Default: 1. */
  effort?: number;
  /** A material that you will drop afterwards. It keeps walls from crossing, and its tets need only stay positive. Default: none. */
  disposable?: number;
  /** The rounds of `odt`, `b-odt` and `laplace`. Default: 20. */
  rounds?: number;
}

/** The defaults of {@link ImproveOptions}. */
export const IMPROVE_DEFAULTS = { method: 'auto', maxGrowth: 1.1, effort: 1, rounds: 20 } as const;

/** Work goes on to this many degrees above a target, so that rounding cannot leave the result just under it. */
const TARGET_MARGIN = 0.01;

/** The floors on the sines are this share of the mesh's own extremes, so that rounding does not put those below them. */
const FLOOR_SHARE = 1 - 1e-12;

/** And less by this, since the sine of an angle that is almost 0° or 180° is known no better. */
const FLOOR_MARGIN = 1e-14;

/** An editor whose metric keeps both extreme angles of a valid mesh from getting worse, or else is lenient with the disposable material. */
function editorFor(open: OpenMesh, disposable: number | undefined): Editor {
  const { needleWeight, lenience } = IMPROVING;
  if (disposable !== undefined) {
    const label = open.tetOfLabel.findIndex((t) => open.input.materials?.[t] === disposable);
    const filler = label < 0 ? undefined : { label, lenience };
    return new Editor({ ...open, metric: new TetShape({ needleWeight }), filler });
  }
  const plain = new Editor({ ...open, metric: new TetShape({ needleWeight }) });
  const { inverted, dihedral } = extremesOf(plain);
  const [acuteFloor, obtuseFloor] = dihedral.map((angle) =>
    inverted > 0 ? 0 : sineOfDegrees(angle) * FLOOR_SHARE - FLOOR_MARGIN,
  );
  return plain.with({ metric: new TetShape({ needleWeight, acuteFloor, obtuseFloor }) });
}

function raiseWorstAngle(tools: Toolbox, tetCount: number, options: ImproveOptions): void {
  const { minDihedral, effort = IMPROVE_DEFAULTS.effort } = options;
  const hasTarget = minDihedral !== undefined;
  const goal = {
    rating: sineOfDegrees(hasTarget ? minDihedral + TARGET_MARGIN : IMPROVING.aim),
    effort: effort * (IMPROVING.baseEffort + tetCount),
    // Every tet that misses a target is poor.
    poor: hasTarget ? 1 : sineOfDegrees(IMPROVING.poor),
    nearlyThere: {
      rating: sineOfDegrees(IMPROVING.nearlyThere),
      effort: effort * IMPROVING.lastEffort,
    },
    desperate: sineOfDegrees(Math.max(IMPROVING.desperate, minDihedral ?? 0)),
    scarceAbove: tetCount,
  };
  // The sweeps take only some of the operations' paths, and V8 would compile each again when a trial takes another.
  const rating = Math.min(goal.rating, IMPROVING.openingRating);
  const opening = { ...goal, rating, effort: IMPROVING.openingEffort, poor: 0, desperate: 0 };
  rescueWorstTets(tools, opening, { signal: options.signal });
  sweepBadTets(tools, goal, options);
  rescueWorstTets(tools, goal, options);
}

function smoothAll(sweeper: Sweeper, rounds: number, options: TaskOptions): void {
  for (let round = 0; round < rounds; round++) {
    if (sweeper.sweep() === 0) break;
    checkpoint(options, 'smoothing', round / rounds);
  }
}

/** The option that is likeliest to raise angles that are still poor. */
function angleRemedy({ method = 'auto', fixedBoundary, minDihedral }: ImproveOptions): string {
  if (method !== 'auto') return 'try --method auto';
  if (fixedBoundary) return 'try without --fixed-boundary';
  const wedges = 'a larger --epsilon may blunt a wedge of the shape that forces them';
  return minDihedral === undefined ? `try --min-dihedral 15; ${wedges}` : wedges;
}

function withoutMaterial(mesh: TetMesh, material: number | undefined): TetMesh {
  if (material === undefined) return mesh;
  const { points, tets, materials, curves } = mesh;
  return { points, curves, tets: tets.filter((_, at) => materials?.[at >> 2] !== material) };
}

/**
 * Raises the worst dihedral angle of a mesh, untangling it first if need be. The boundary, material
 * interfaces, patches, sheets and curves keep their shape within the rules, fields are interpolated, and neither
 * extreme angle of a valid mesh gets worse.
 *
 * @example
 * ```ts
 * import { improve } from '@tetkit/remesh';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const { dihedral, reached } = improve(mesh, { minDihedral: 20 });
 * console.log(reached, dihedral[0] >= 20); // true true
 * ```
 */
export function improve(
  given: TetMeshLike,
  givenOptions: WithLengths<ImproveOptions> = {},
): Remeshed {
  const [mesh, options] = standardArguments(given, givenOptions);
  const method = requireChoice(
    'method',
    options.method ?? IMPROVE_DEFAULTS.method,
    IMPROVE_METHODS,
  );
  const rounds = requireRounds(options.rounds ?? IMPROVE_DEFAULTS.rounds);
  const maxGrowth = requirePositive('maxGrowth', options.maxGrowth ?? IMPROVE_DEFAULTS.maxGrowth);
  requireMinDihedral(options.minDihedral);
  requirePositive('effort', options.effort ?? IMPROVE_DEFAULTS.effort);

  checkpoint(options, 'preparing', 0);
  const open = openMesh(mesh, {
    ...options,
    weld: true,
    normalize: true,
    sortTets: method === 'auto',
  });
  const warnOfFaults = watchForFaults(open, options);
  const editor = editorFor(open, options.disposable);
  const repaired = repairTangles(open, editor, options);

  const tetCount = mesh.tets.length / 4;
  const limits = {
    maxTets: Math.floor(maxGrowth * tetCount),
    minTets: IMPROVING.leastShareOfTets * tetCount,
  };
  if (method === 'auto') raiseWorstAngle(new Toolbox(editor, limits), tetCount, options);
  else if (method === 'b-odt') runBOdt(editor, limits, rounds, options);
  else if (method !== 'untangle') smoothAll(new Sweeper(editor, method), rounds, options);
  // Drawing back would change the volume that B-ODT keeps, and a disposable material keeps walls apart itself.
  if (method !== 'b-odt' && options.disposable === undefined) undoCrossings(editor, open);

  const extremes = options.disposable === undefined ? extremesOf(editor) : undefined;
  const result = describe(closeMesh(repaired), options.minDihedral, extremes);
  const kept = withoutMaterial(result.mesh, options.disposable);
  warnOfFaults(kept, angleRemedy(options));
  return result;
}
