import { checkpoint } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { Sweeps, Toolbox } from '@tetkit/remesh/internal';
import type { ExactVertices } from '../insertion/exact.js';
import { asksForNames } from '../naming/rules.js';
import type { Job } from '../soup/job.js';
import { countBelow, isConverging, isIdle, takeCensus, type Census } from './census.js';
import type { Lengths } from './lengths.js';
import { fairLenience, withLenience } from './lenience.js';
import { roundWhereSafe } from './rounding.js';
import { effortOf, OPTIMISING } from './schedule.js';
import { Thickener } from './thicken.js';

/** The operations of a pass, on one editor. Its sweeps remember where they have failed. */
class Pass {
  readonly editor: Editor;
  private readonly job: Job;
  private readonly lengths: Lengths;
  private readonly tools: Toolbox;
  private readonly sweeps: Sweeps;

  constructor(job: Job, editor: Editor, lengths: Lengths) {
    this.job = job;
    this.editor = editor;
    this.lengths = lengths;
    this.tools = new Toolbox(editor, { maxSquaredLength: lengths.maxSquaredLength });
    this.sweeps = new Sweeps(this.tools);
    lengths.editWith(editor);
  }

  run(maxTets: number): void {
    this.lengths.split(maxTets);
    this.lengths.collapse(OPTIMISING.free);
    this.sweeps.flip(OPTIMISING.good);
    this.sweeps.smooth(OPTIMISING.good, OPTIMISING.free);
  }

  thicken(): void {
    const thickener = new Thickener(this.job, this.editor);
    thickener.thickenHopeless(effortOf(this.job).hopeless, this.tools.rough);
    thickener.thickenFilms(OPTIMISING.bad, this.tools.rough);
  }
}

/** Whether the bad tets that are left are cheaper to mend one by one than by another pass. */
function areFewLeft(job: Job, editor: Editor, before: Census, now: Census): boolean {
  // A border cannot be rounded off, so the needles at its short edges must be refined, however few.
  if (asksForNames(job.options) && countBelow(editor, OPTIMISING.hopeless) > 0) return false;
  if (now.bad <= effortOf(job).fewBad * now.count) return true;
  const hasStalled = before.bad - now.bad < OPTIMISING.leastMended * now.count;
  return hasStalled && now.bad <= OPTIMISING.fewStubborn * now.count;
}

/** The passes of Hu et al. 2018, section 3.2: split, collapse, flip and smooth, and refine where that does not help. Returns the editor that was last in use. */
export function runPasses(job: Job, first: Editor, lengths: Lengths, exact: ExactVertices): Editor {
  let pass = new Pass(job, first, lengths);
  let { maxTets, curvedTets } = job;
  let before: Census = { count: 0, bad: Infinity, meanOfBad: 0 };
  let treated = 0;
  let idle = 0;
  for (let n = 0; n < OPTIMISING.maxPasses && !job.isLate(); n++) {
    checkpoint(job.options, 'optimising', n / OPTIMISING.maxPasses);
    const { editor } = pass;
    pass.run(maxTets);
    // Thickening waits until refining has had its chance.
    if (n > 1) pass.thicken();
    roundWhereSafe(editor, exact);

    // After the first splits, the mesh has the tets that the size asks for.
    if (n === 0) {
      maxTets = Math.min(maxTets, OPTIMISING.maxGrowth * editor.solidCount + OPTIMISING.spareTets);
    }

    // Stop if few tets are bad, or if the passes get nowhere.
    const now = takeCensus(editor);
    if (areFewLeft(job, editor, before, now)) break;
    let lenience = fairLenience(editor, OPTIMISING.good, OPTIMISING.badFillerShare);
    const room = Math.min(job.maxTets, maxTets + curvedTets);
    if (n > 1 && isConverging(before, now, room)) {
      const grown = Math.min(OPTIMISING.mostLenience, OPTIMISING.lenienceGrowth * editor.lenience);
      lenience = Math.max(lenience, grown);
      maxTets = room;
      curvedTets = 0;
    } else {
      treated += now.bad;
      if (isIdle(before, now)) idle++;
    }
    if (idle === OPTIMISING.maxIdle || (n > 2 && treated > OPTIMISING.maxTreated)) break;

    // Refine if the passes are slow. The inside was graded from the start, so the worst that the first pass leaves need it too.
    if (n === 0) lengths.adapt(OPTIMISING.refinedAtOnce);
    else if (now.bad > OPTIMISING.slowShare * before.bad) lengths.adapt(OPTIMISING.bad);
    if (lenience > OPTIMISING.leastLenienceGrowth * editor.lenience) {
      pass = new Pass(job, withLenience(editor, lenience), lengths);
    }
    before = now;
  }
  return pass.editor;
}
