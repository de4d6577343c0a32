import { TetkitError, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, requireChoice, requirePositive, sin } from '@tetkit/core/internal';
import { qualityReport } from '@tetkit/quality';
import type { Rules } from '@tetkit/smoothing';
import {
  applyRules,
  close,
  FIXED_WALLS,
  invertedTets,
  NEEDLE_WEIGHT,
  open,
  requireRounds,
  soften,
  Sweeper,
  TetShape,
  untangleWorkpiece,
  type Opened,
} from '@tetkit/smoothing/internal';
import { FeatureStrength } from '@tetkit/surface';
import { runBOdt } from './b-odt.js';
import { Rescuer } from './rescuer.js';
import { rescueWorstTets, sweepBadTets } from './schedule.js';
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

/** The result of {@link improve} and {@link simplify}. */
export interface Remeshed {
  /** The best mesh that was found. */
  mesh: TetMesh;
  /** How many of its tets are flat or inverted. */
  inverted: number;
  /** Its least and greatest dihedral angles, in degrees. */
  dihedral: [min: number, max: number];
  /** Whether no tet is flat or inverted, and every target that was set is met. */
  reached: boolean;
}

const sineOf = (degrees: number): number => sin((degrees * Math.PI) / 180);

/** In degrees: beyond the first angle gains are not worth their cost; below the second, much effort is; below the third, a crease is. */
const FAR_ENOUGH = 35;
const POOR = 31;
const DESPERATE = 15;
/** Trials may take one step for each tet, and this many besides. */
const BASE_EFFORT = 25_000;
/** How many times worse a disposable tet may be. */
const LENIENCE = 30;

export function describe(mesh: TetMesh, minDihedral = 0): Remeshed {
  const { notPositive, measures } = qualityReport(mesh, { measures: ['dihedral'] });
  const { min, max } = measures.dihedral;
  return {
    mesh,
    inverted: notPositive,
    dihedral: [min, max],
    reached: notPositive === 0 && min >= minDihedral,
  };
}

export function requireAngle(degrees: number | undefined): number | undefined {
  if (degrees === undefined || (degrees > 0 && degrees <= 70)) return degrees;
  throw new TetkitError(
    'bad-option',
    `minDihedral must be above 0 and at most 70 degrees, that of a regular tet, not ${degrees}`,
  );
}

/** Gets rid of flat and inverted tets: by moving inner vertices, which fields travel with, and then by all that the rules allow. */
export function repairTangles(opened: Opened, rules: Rules & TaskOptions): void {
  const { work, input, scale } = opened;
  applyRules(opened, rules);
  if (!work.tangled) return;
  const { guard } = work;
  work.guard = FIXED_WALLS;
  untangleWorkpiece(work, rules);
  opened.input = { ...input, points: input.points.map((_, at) => work.mesh.points[at] / scale) };
  work.guard = guard;
  if (!guard.fixed) untangleWorkpiece(work, rules);
  const tools = new Toolbox(work);
  const rescuer = new Rescuer(tools);
  const goal = { rating: 1e-9, effort: BASE_EFFORT, poor: 0 };
  for (let left = invertedTets(work), idle = 0; left.length > 0 && idle < 3;) {
    // What looks like a crease may be part of the tangle.
    for (const t of idle > 0 ? left : []) {
      for (let k = 0; k < 4; k++)
        soften(tools.mover.star, work.mesh.tets[4 * t + k], FeatureStrength.soft);
    }
    sweepBadTets(tools, goal, rules);
    rescueWorstTets(tools, rescuer, goal, rules);
    if (untangleWorkpiece(work, rules) >= left.length) idle++;
    left = invertedTets(work);
  }
  work.rateAll();
}

function raiseWorstAngle(tools: Toolbox, count: number, options: ImproveOptions): void {
  const { minDihedral, effort = IMPROVE_DEFAULTS.effort } = options;
  const rescuer = new Rescuer(tools);
  rescuer.thriftAbove = count;
  rescuer.desperate = sineOf(Math.max(DESPERATE, minDihedral ?? 0));
  const goal = {
    rating: sineOf(minDihedral === undefined ? FAR_ENOUGH : minDihedral + 0.01),
    effort: effort * (BASE_EFFORT + count),
    poor: minDihedral === undefined ? sineOf(POOR) : 1,
  };
  sweepBadTets(tools, goal, options);
  rescueWorstTets(tools, rescuer, goal, options);
}

/**
 * Raises the worst dihedral angle of a mesh, untangling it first if need be. The boundary, material
 * interfaces and patches keep their shape within the rules, fields are interpolated, and neither
 * extreme angle of a valid mesh gets worse.
 *
 * @example
 * ```ts
 * const { mesh, dihedral, reached } = improve(input, { minDihedral: 20 });
 * ```
 */
export function improve(mesh: TetMesh, options: ImproveOptions = {}): Remeshed {
  const method = requireChoice(
    'method',
    options.method ?? IMPROVE_DEFAULTS.method,
    IMPROVE_METHODS,
  );
  const rounds = requireRounds(options.rounds ?? IMPROVE_DEFAULTS.rounds);
  requireAngle(options.minDihedral);
  requirePositive('maxGrowth', options.maxGrowth ?? 1);
  requirePositive('effort', options.effort ?? 1);
  checkpoint(options, 'preparing', 0);
  const shape = new TetShape(true, NEEDLE_WEIGHT);
  const opened = open(mesh, shape, options, true);
  const { work } = opened;
  if (options.disposable !== undefined) {
    work.filler = opened.tetOfLabel.findIndex(
      (t) => opened.input.materials?.[t] === options.disposable,
    );
    work.filler = work.filler < 0 ? -2 : work.filler;
    work.lenience = LENIENCE;
    work.rateAll();
  } else if (!work.tangled) {
    const [min, max] = describe(opened.input).dihedral;
    shape.acuteFloor = sineOf(min) * (1 - 1e-12);
    shape.obtuseFloor = sineOf(max) * (1 - 1e-12);
  }
  repairTangles(opened, options);
  const tools = new Toolbox(work);
  const count = mesh.tets.length / 4;
  tools.maxTets = Math.floor((options.maxGrowth ?? IMPROVE_DEFAULTS.maxGrowth) * count);
  tools.minTets = count / 2;
  if (method === 'auto') raiseWorstAngle(tools, count, options);
  else if (method === 'b-odt') runBOdt(opened, tools, rounds, options);
  else if (method !== 'untangle') {
    const sweeper = new Sweeper(opened, method);
    for (let round = 0; round < rounds && sweeper.sweep() > 0; round++) {
      checkpoint(options, 'smoothing', round / rounds);
    }
  }
  return describe(close(opened), options.minDihedral);
}
