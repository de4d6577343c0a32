import { checkpoint, sin, squaredDistanceBetween } from '@tetkit/core/internal';
import {
  Rescuer,
  rescueWorstTets,
  sweepBadTets,
  Sweeps,
  tetsBelow,
  Toolbox,
} from '@tetkit/remesh/internal';
import { ratioOfAmips, soften, type Workpiece } from '@tetkit/smoothing/internal';
import { FeatureStrength } from '@tetkit/surface';
import { HybridShape, type ExactVertices } from '../insertion/exact.js';
import { thicknessOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';
import { Lengths } from './lengths.js';
import { roundAll, roundWhereSafe } from './rounding.js';

/** Passes go on while a tet's AMIPS energy is above this; below the next a collapse is free, and below the last a tet is left alone. */
const STOP = ratioOfAmips(8);
const FREE = ratioOfAmips(6);
const GOOD = ratioOfAmips(5.5);
const HOPELESS = ratioOfAmips(20);
/** Passes end once they have met this many bad tets in all, and more than that many are not worth mending one by one. */
const MAX_TREATED = 120_000;
const MAX_RESCUED = 3000;
const MAX_PASSES = 14;
/** With this weight a tet's rating reaches the sine of 18° only if its AMIPS energy is under 9. */
const NEEDLE_WEIGHT = 1.5;
/** In degrees: the angle that is aimed for, the one that is worth much effort, and the one that is worth a crease. */
const AIM = 24;
const POOR = 19;
const DESPERATE = 13;

/** The share of bad tets at which passes end; the effort for the rest, besides half a step a tet; and how much worse filler may then be. */
const FEW = 0.01;
const BASE_EFFORT = 15_000;
const LATE_LENIENCE = 12;
/** Debris is flipped below the first rating, and a collapse may make tets as bad as the second. */
const FLAT = 1e-3;
const PASSABLE = 0.02;

const sineOf = (degrees: number): number => sin((degrees * Math.PI) / 180);

/** Collapses edges that are so short that rounding made them. A vertex of the soup outlives one that a cut added. */
export function collapseSpecks({ work, collapser }: Toolbox, length: number, given: number): void {
  const { mesh } = work;
  const { star } = collapser;
  const suits = (b: number): boolean =>
    (star.vertex >= given || b < given) &&
    squaredDistanceBetween(mesh.points, star.vertex, b) < length * length;
  for (let pass = 0; pass < 2; pass++) {
    for (let v = mesh.vertexCount - 1; v >= 0; v--) collapser.remove(v, 0, suits);
  }
}

/** Takes out the vertices that the cuts added, and flips flat tets away, while the walls stay all but where they are. */
export function clearDebris(job: Job, tools: Toolbox, exact: ExactVertices, first: number): void {
  const { work, collapser } = tools;
  const { mesh } = work;
  const sweeps = new Sweeps(tools);
  const { star } = collapser;
  const longest = 3 * job.sizing.most * job.sizing.most;
  const suits = (b: number): boolean =>
    squaredDistanceBetween(mesh.points, star.vertex, b) < longest;
  for (let pass = 0, triedAt = 0; pass < 4 && !job.isLate(); pass++) {
    checkpoint(job.options, 'clearing', pass / 4);
    const since = triedAt;
    let changes = 0;
    triedAt = work.clock;
    for (let v = mesh.vertexCount - 1; v >= first; v--) {
      if (work.changedAt[v] > since && collapser.remove(v, undefined, suits, PASSABLE) >= 0) {
        changes++;
      }
    }
    changes += sweeps.flip(FLAT);
    roundWhereSafe(tools, exact);
    if (changes < 0.002 * work.solids) break;
  }
}

/** Lets the walls of bad tets that are thinner than the tolerance move apart, since no refinement could make those good. */
function thicken({ work, mover, rough }: Toolbox, epsilon: number): void {
  const visited = new Uint8Array(work.mesh.vertexCount);
  mover.leaves = 'all';
  for (const t of tetsBelow(work, HOPELESS)) {
    if (!work.isSolid(t) || thicknessOf(work, t) > epsilon) continue;
    for (const v of work.mesh.tets.slice(4 * t, 4 * t + 4)) {
      if (visited[v]++ > 0) continue;
      soften(mover.star, v, FeatureStrength.soft);
      mover.smooth(v, rough, FREE);
    }
  }
  mover.leaves = 'none';
}

function countBelow(work: Workpiece, bar: number): number {
  return tetsBelow(work, bar).filter((t) => work.isSolid(t)).length;
}

/** The passes of Hu et al. 2018, section 3.2, and then the search for a better worst angle. Returns whether the walls stayed in the envelope. */
export function optimise(job: Job, work: Workpiece, exact: ExactVertices): boolean {
  const { options, epsilon, isLate } = job;
  let tools = new Toolbox(work);
  const sweeps = new Sweeps(tools);
  const lengths = new Lengths(job, tools);
  for (
    let pass = 0, before = Infinity, maxTets = job.maxTets, idle = 0, treated = 0;
    pass < MAX_PASSES && !isLate();
    pass++
  ) {
    checkpoint(options, 'optimising', pass / MAX_PASSES);
    if (pass > 0) lengths.split(maxTets);
    lengths.collapse(FREE);
    sweeps.flip(GOOD);
    sweeps.smooth(GOOD, FREE);
    if (pass > 1) thicken(tools, epsilon);
    roundWhereSafe(tools, exact);
    const bad = countBelow(work, STOP);
    if ((treated += bad) > MAX_TREATED && pass > 2) break;
    if (pass === 1) maxTets = Math.min(maxTets, 3 * work.solids + 100_000);
    // The last few are cheaper to mend one by one.
    if (pass > 0 && bad <= FEW * work.solids) break;
    if (pass > 0 && bad > 0.6 * before) {
      if (bad > 0.95 * before && ++idle > 3) break;
      lengths.adapt(STOP, 3 * epsilon);
    }
    before = bad;
  }

  const {
    allowsCollapse,
    flipper: { maxSquaredLength },
  } = tools;
  const { minDihedral = 0 } = options;
  const shape = new HybridShape(exact, true, NEEDLE_WEIGHT);
  work.lenience = LATE_LENIENCE;
  work.rateAll(shape);
  tools = Object.assign(new Toolbox(work), { allowsCollapse, maxTets: 1.5 * work.solids + 20_000 });
  tools.flipper.maxSquaredLength = maxSquaredLength;
  const rescuer = new Rescuer(tools);
  const goal = {
    rating: sineOf(Math.max(AIM, minDihedral + 0.01)),
    effort: BASE_EFFORT + work.solids / 2,
    poor: sineOf(Math.max(POOR, minDihedral + 0.01)),
    isLate,
  };
  rescuer.desperate = sineOf(Math.max(DESPERATE, minDihedral));
  rescuer.desperateLength = 20 * epsilon;
  rescuer.minSquaredLength = epsilon * epsilon;
  sweepBadTets(tools, goal, options);
  if (countBelow(work, rescuer.desperate) > MAX_RESCUED) goal.poor = 0;
  rescueWorstTets(tools, rescuer, goal, options);
  if (work.worst() < goal.poor && !isLate()) {
    // Filler in a narrow gap cannot be good, and must not hold back the tets beside it.
    work.lenience = 1e4;
    work.rateAll();
    rescueWorstTets(
      tools,
      rescuer,
      { ...goal, rating: goal.poor, effort: goal.effort / 2 },
      options,
    );
  }
  return roundAll(tools, exact);
}
