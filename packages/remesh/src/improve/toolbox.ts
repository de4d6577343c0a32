import {
  CavityInserter,
  Collapser,
  Flipper,
  Mover,
  Splitter,
  TetShape,
  type CollapseFilter,
  type Editor,
  type Metric,
  type Stepper,
} from '@tetkit/editing';
import { amipsStepper, keepingVolumes, worstAngleStepper } from '@tetkit/smoothing';
import { LikelyFlips } from './likely-flips.js';
import { SMOOTHING } from './schedules.js';

/** What the sweeps and trials that use a toolbox may not do. */
export interface Limits {
  /** No trial adds tets beyond this number. Default: no limit. */
  maxTets?: number;
  /** No sweep or trial removes tets below this number. Default: 0. */
  minTets?: number;
  /** No flip makes an edge whose square is above this. Default: no limit. */
  maxSquaredLength?: number;
  /** Whether a collapse is allowed, for the edges that it would make. Default: all are. */
  allowsCollapse?: CollapseFilter;
  /** Whether flips and moves must keep the volume of every material exactly. Default: false. */
  keepsVolumes?: boolean;
}

/** The stepper that suits a metric: it raises sines if the metric rates angles, except where a tet is almost flat. */
function stepperFor(metric: Metric, rough: Stepper): Stepper {
  if (!(metric instanceof TetShape && metric.angles)) return rough;
  const { needleWeight } = metric;
  const iterations = SMOOTHING.fineIterations;
  const broad = worstAngleStepper({
    needleWeight,
    iterations,
    power: 8,
    leastGain: SMOOTHING.broadGain,
  });
  const sharp = worstAngleStepper({ needleWeight, iterations, leastGain: SMOOTHING.fineGain });
  return {
    findStep(star, step) {
      if (star.worst < SMOOTHING.nearlyFlat) return rough.findStep(star, step);
      const stepper = star.worst < SMOOTHING.nearlyGood ? broad : sharp;
      if (!stepper.findStep(star, step)) return false;
      for (let k = 0; k < 3; k++) step[k] *= SMOOTHING.overshoot;
      return true;
    },
  };
}

/** All the operations on one editor, with the limits that a schedule keeps to. */
export class Toolbox {
  readonly editor: Editor;
  readonly limits: Limits;
  readonly maxTets: number;
  readonly minTets: number;
  readonly flipper: Flipper;
  readonly flips: LikelyFlips;
  readonly splitter: Splitter;
  readonly collapser: Collapser;
  readonly inserter: CavityInserter;
  readonly mover: Mover;
  /** The stepper for stars that have an almost flat tet. */
  readonly rough: Stepper;
  /** The stepper for any star. */
  readonly fine: Stepper;

  constructor(editor: Editor, limits: Limits = {}) {
    const { maxSquaredLength, keepsVolumes = false } = limits;
    this.editor = editor;
    this.limits = limits;
    this.maxTets = limits.maxTets ?? Infinity;
    this.minTets = limits.minTets ?? 0;
    this.flipper = new Flipper(editor, { maxSquaredLength, flipsWalls: !keepsVolumes });
    this.flips = new LikelyFlips(editor, this.flipper);
    this.splitter = new Splitter(editor);
    this.collapser = new Collapser(editor);
    this.inserter = new CavityInserter(editor);
    this.mover = new Mover(editor, { projects: !keepsVolumes });
    this.rough = amipsStepper({
      iterations: SMOOTHING.roughIterations,
      leastGain: SMOOTHING.roughGain,
    });
    const fine = stepperFor(editor.metric, this.rough);
    this.fine = keepsVolumes ? keepingVolumes(fine) : fine;
  }
}
