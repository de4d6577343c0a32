import { sineOfDegrees } from '@tetkit/core/internal';
import { OPEN_GUARD, type Editor } from '@tetkit/editing';
import { rescueWorstTets, sweepBadTets, Toolbox } from '@tetkit/remesh/internal';
import { HalvedShape } from '../halving/octahedron.js';
import { FILLER } from '../insertion/background.js';
import { HybridShape, type ExactVertices } from '../insertion/exact.js';
import { settlePoints } from '../inner/settle-points.js';
import { INTERIOR } from '../interior/schedule.js';
import type { Job } from '../soup/job.js';
import { countBelow } from './census.js';
import { fairLenience, withLenience } from './lenience.js';
import { Lengths } from './lengths.js';
import { runPasses } from './passes.js';
import { roundAll } from './rounding.js';
import { effortOf, FINISHING } from './schedule.js';
import { holdVolumes, splitLargeTets } from './volume-limit.js';

/** What rescuing aims at, and the effort that it may take. */
type Goal = Parameters<typeof rescueWorstTets>[1];

/** One more try for the poor tets, with sharp edges given up if need be. The toolbox should have no regard for the filler. */
function rescuePoorTets({ epsilon, options }: Job, tools: Toolbox, goal: Goal): void {
  const effort = FINISHING.lastEffortShare * goal.effort;
  // Moving a vertex by the tolerance turns a face by about the tolerance over the face's size.
  const mendableLength = (FINISHING.lastLeverage * epsilon) / (goal.poor - tools.editor.worst());
  const desperateLength = Math.max(FINISHING.desperateLength * epsilon, mendableLength);
  const lastGoal = { ...goal, rating: goal.poor, desperate: goal.poor, desperateLength, effort };
  rescueWorstTets(tools, lastGoal, options);
}

/**
 * Whether only a few tets are poor, and those only just. They are mostly large ones in a wedge, which the tolerance can
 * blunt only once they are smaller. No trial splits them, since a split alone gains nothing.
 */
function isNearMiss({ isLate }: Job, editor: Editor, { poor }: Goal): boolean {
  const worst = editor.worst();
  const isNear = worst >= FINISHING.nearMiss * poor && worst < FINISHING.nearEnough * poor;
  return isNear && countBelow(editor, poor) <= FINISHING.mostNearMisses && !isLate();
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
  const rated = before.with({
    metric: new Shape(exact, { needleWeight: FINISHING.needleWeight }),
    filler: { label: FILLER, lenience: Math.max(FINISHING.lenience, before.lenience) },
  });
  const editor = withLenience(
    rated,
    fairLenience(rated, sineOfDegrees(FINISHING.aim), FINISHING.badFillerShare),
  );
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

  const lastTools = new Toolbox(withLenience(editor, FINISHING.lastLenience), tools.limits);
  rescuePoorTets(job, lastTools, goal);
  for (
    let round = 0;
    round < FINISHING.refinements && isNearMiss(job, lastTools.editor, goal);
    round++
  ) {
    lengths.editWith(lastTools.editor);
    lengths.adapt(goal.poor);
    lengths.split(lastTools.maxTets);
    rescuePoorTets(job, lastTools, goal);
  }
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
  const editor = withLenience(given, lenience);
  const lengths = new Lengths(job, editor);
  const refined = runPasses(job, editor, lengths, exact);
  settlePoints(job, refined, vertexOfPoint);
  const tools = raiseWorstAngle(job, holdVolumes(job, refined), lengths, exact);
  const stayedInEnvelope = roundAll(tools.editor, exact, tools.rough);
  // Rounding may have had to do without the guard.
  if (!stayedInEnvelope) splitLargeTets(job, tools.editor.with({ guard: OPEN_GUARD }));
  return stayedInEnvelope;
}
