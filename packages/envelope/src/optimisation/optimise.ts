import { checkpoint, sineOfDegrees } from '@tetkit/core/internal';
import { OPEN_GUARD, type Editor } from '@tetkit/editing';
import { rescueWorstTets, sweepBadTets, Sweeps, Toolbox } from '@tetkit/remesh/internal';
import { HalvedShape } from '../halving/octahedron.js';
import { FILLER } from '../insertion/background.js';
import { HybridShape, type ExactVertices } from '../insertion/exact.js';
import { settlePoints } from '../inner/settle-points.js';
import { asksForNames } from '../naming/rules.js';
import { INTERIOR } from '../interior/schedule.js';
import type { Job } from '../soup/job.js';
import { isConverging, takeCensus, type Census } from './census.js';
import { Lengths } from './lengths.js';
import { roundAll, roundWhereSafe } from './rounding.js';
import { FINISHING, OPTIMISING, THOROUGH, THRIFTY, type Effort } from './schedule.js';
import { Thickener } from './thicken.js';
import { holdVolumes, splitLargeTets } from './volume-limit.js';

/** How many tets, filler aside, are rated below a bar. */
function countBelow(editor: Editor, bar: number): number {
  let count = 0;
  for (let t = 0; t < editor.mesh.slots; t++) {
    if (editor.ratings[t] < bar && editor.isSolid(t)) count++;
  }
  return count;
}

function effortOf({ isCrowded, options }: Job): Effort {
  return isCrowded && options.minDihedral === undefined ? THRIFTY : THOROUGH;
}

/** The passes of Hu et al. 2018, section 3.2: split, collapse, flip and smooth, and refine where that does not help. Returns the editor that was last in use. */
function runPasses(job: Job, first: Editor, lengths: Lengths, exact: ExactVertices): Editor {
  const { hopeless, fewBad } = effortOf(job);
  let editor = first;
  let tools = new Toolbox(editor, { maxSquaredLength: lengths.maxSquaredLength });
  let sweeps = new Sweeps(tools);
  let { maxTets, curvedTets } = job;
  let before: Census = { count: 0, bad: Infinity, meanOfBad: 0 };
  let treated = 0;
  let idle = 0;
  for (let pass = 0; pass < OPTIMISING.maxPasses && !job.isLate(); pass++) {
    checkpoint(job.options, 'optimising', pass / OPTIMISING.maxPasses);
    // The first pass only coarsens what insertion has left, and thickening waits until refining has had its chance.
    if (pass > 0) lengths.split(maxTets);
    lengths.collapse(OPTIMISING.free);
    sweeps.flip(OPTIMISING.good);
    sweeps.smooth(OPTIMISING.good, OPTIMISING.free);
    if (pass > 1) {
      const thickener = new Thickener(job, editor);
      thickener.thickenHopeless(hopeless, tools.rough);
      thickener.thickenFilms(OPTIMISING.bad, tools.rough);
    }
    roundWhereSafe(editor, exact);

    // After the first splits, the mesh has the tets that the size asks for.
    if (pass === 1) {
      maxTets = Math.min(maxTets, OPTIMISING.maxGrowth * editor.solidCount + OPTIMISING.spareTets);
    }

    // Stop if few tets are bad, or if the passes get nowhere; refine if they are slow.
    const now = takeCensus(editor);
    // A border cannot be rounded off, so the needles at its short edges must be refined, however few.
    const hasNeedles = asksForNames(job.options) && countBelow(editor, OPTIMISING.hopeless) > 0;
    if (pass > 0 && now.bad <= fewBad * now.count && !hasNeedles) break;
    const room = Math.min(job.maxTets, maxTets + curvedTets);
    if (pass > 1 && isConverging(before, now, room)) {
      // The filler is not refined, so it gets worse beside the tets that are, and would soon hold them back.
      const lenience = Math.min(
        OPTIMISING.mostLenience,
        OPTIMISING.lenienceGrowth * editor.lenience,
      );
      editor = editor.with({ filler: { label: FILLER, lenience } });
      tools = new Toolbox(editor, tools.limits);
      sweeps = new Sweeps(tools);
      lengths.editWith(editor);
      maxTets = room;
      curvedTets = 0;
    } else {
      treated += now.bad;
      const hasRisen = now.meanOfBad > OPTIMISING.leastRise * before.meanOfBad;
      if (now.bad > OPTIMISING.idleShare * before.bad && !hasRisen) idle++;
    }
    if (idle === OPTIMISING.maxIdle || (pass > 2 && treated > OPTIMISING.maxTreated)) break;
    if (now.bad > OPTIMISING.slowShare * before.bad) lengths.adapt(OPTIMISING.bad);
    before = now;
  }
  return editor;
}

/** Sweeps and trials for a better worst angle. Returns the toolbox that was last in use. */
function raiseWorstAngle(
  job: Job,
  before: Editor,
  lengths: Lengths,
  exact: ExactVertices,
): Toolbox {
  const { options, epsilon, isLate } = job;
  const Shape = job.willBeHalved ? HalvedShape : HybridShape;
  const editor = before.with({
    metric: new Shape(exact, { needleWeight: FINISHING.needleWeight }),
    filler: { label: FILLER, lenience: Math.max(FINISHING.lenience, before.lenience) },
  });
  const tools = new Toolbox(editor, {
    allowsCollapse: lengths.allowsCollapse,
    maxSquaredLength: lengths.maxSquaredLength,
    maxTets: FINISHING.maxGrowth * editor.solidCount + FINISHING.spareTets,
  });
  const { poor, effortPerTet } = effortOf(job);
  const { minDihedral = 0 } = options;
  const target = minDihedral + FINISHING.targetMargin;
  const goal = {
    rating: sineOfDegrees(Math.max(FINISHING.aim, target)),
    effort: FINISHING.baseEffort + effortPerTet * editor.solidCount,
    poor: sineOfDegrees(Math.max(poor, target)),
    desperate: sineOfDegrees(Math.max(FINISHING.desperate, minDihedral)),
    desperateLength: FINISHING.desperateLength * epsilon,
    leastSplitLength: job.tolerances.least,
    isLate,
  };

  sweepBadTets(tools, goal, options);
  const desperateCount = countBelow(editor, goal.desperate);
  if (desperateCount > FINISHING.maxDesperate) {
    const areFew = desperateCount < FINISHING.fewDesperate * editor.solidCount;
    const poor = areFew ? sineOfDegrees(FINISHING.unusable) : 0;
    rescueWorstTets(tools, { ...goal, poor }, options);
    return tools;
  }
  rescueWorstTets(tools, goal, options);
  if (editor.worst() >= goal.poor || isLate()) return tools;

  // One more try for the poor tets, with no regard for the filler, and with sharp edges given up if need be.
  const lenient = editor.with({ filler: { label: FILLER, lenience: FINISHING.lastLenience } });
  const lastTools = new Toolbox(lenient, tools.limits);
  const effort = FINISHING.lastEffortShare * goal.effort;
  // Moving a vertex by the tolerance turns a face by about the tolerance over the face's size.
  const mendableLength = (FINISHING.lastLeverage * epsilon) / (goal.poor - lenient.worst());
  const desperateLength = Math.max(goal.desperateLength, mendableLength);
  rescueWorstTets(
    lastTools,
    { ...goal, rating: goal.poor, desperate: goal.poor, desperateLength, effort },
    options,
  );
  return lastTools;
}

/**
 * Brings a mesh to its size and to good shapes, and rounds its exact vertices. Returns whether the walls stayed in the envelope.
 * @param vertexOfPoint - The vertex of each of the job's given points.
 */
export function optimise(
  job: Job,
  given: Editor,
  exact: ExactVertices,
  vertexOfPoint: Int32Array,
): boolean {
  const lenience = job.isBand ? INTERIOR.lenience : effortOf(job).lenience;
  const editor =
    lenience > given.lenience ? given.with({ filler: { label: FILLER, lenience } }) : given;
  const lengths = new Lengths(job, editor);
  const refined = runPasses(job, editor, lengths, exact);
  settlePoints(job, refined, vertexOfPoint);
  const tools = raiseWorstAngle(job, holdVolumes(job, refined), lengths, exact);
  const stayedInEnvelope = roundAll(tools.editor, exact, tools.rough);
  // Rounding may have had to do without the guard.
  if (!stayedInEnvelope) splitLargeTets(job, tools.editor.with({ guard: OPEN_GUARD }));
  return stayedInEnvelope;
}
