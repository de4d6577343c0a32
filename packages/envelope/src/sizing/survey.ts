import type { Box } from '@tetkit/core';
import { Growable, squaredDistanceBetween } from '@tetkit/core/internal';
import type { Evaluator } from '@tetkit/fields';
import type { SizeSources } from './graded-sizes.js';

/** A cell in which the size varies by less than this factor is even. So small a step does no harm to the tets. */
const EVEN = 1.25;
/** An uneven cell is split until it is this many times its least size wide, so that its samples are a size apart. */
const RESOLVED_WIDTH = 2;
/** A dip that the samples do not show is followed down to cells of this share of its size. Less finds narrower spikes. */
const SPIKE_WIDTH = 1 / 16;
/** The first levels split every cell, which leaves enough cells to integrate over. */
const LEAST_LEVELS = 3;
/** The last level has cells of about 1e-7 of the box, which is under the snapping distance. */
const MAX_LEVELS = 24;
/** The most cells that a level may have for the sake of known fine regions. More only matter for meshes of millions of tets, and delay a refusal. */
const MAX_DUE_CELLS = 200_000;
/** The most cells that all levels together may have for mere doubts. A function has no bounds, so this sets how finely it is sampled, and at what cost. */
const MAX_DOUBTFUL_CELLS = 50_000;
/** A cell is sampled at 3 × 3 × 3 points. */
const SAMPLES = 27;

/** What {@link surveySizes} finds. */
export interface Survey {
  /** The points beside which the size grows faster than the grading allows. */
  sources: SizeSources;
  /** Boxes that cover the shape, six numbers each. They are small where the size is small and uneven. */
  cells: Float64Array;
  /** If the search ran out of cells: the centre and width of one that may hold a finer region than was found. */
  unresolved?: { centre: number[]; width: number };
}

/** Whether the shape comes within a distance of a point. */
export type ShapeTest = (point: Float64Array, reach: number) => boolean;

/** A cell is `due` to be split if it is known to be too coarse, and `doubtful` if it might hide something. */
type Verdict = 'settled' | 'due' | 'doubtful';

/** The samples and the bounds of the sizes in one cell at a time. */
class Probe {
  readonly box = new Float64Array(6);
  readonly centre = new Float64Array(3);
  private readonly given: Evaluator;
  private readonly points = new Float64Array(3 * SAMPLES);
  private readonly sizes = new Float64Array(SAMPLES);
  private readonly range = new Float64Array(2);
  private least = 0;
  private most = 0;

  constructor(given: Evaluator) {
    this.given = given;
  }

  moveTo(corners: Float64Array, at: number, sides: number[]): void {
    for (let k = 0; k < 3; k++) {
      this.box[k] = corners[at + k];
      this.box[k + 3] = corners[at + k] + sides[k];
      this.centre[k] = corners[at + k] + sides[k] / 2;
    }
  }

  /** Samples that are not above 0 are passed over. They are an error only if the mesh needs them. */
  sample(): void {
    const { box, points, sizes } = this;
    for (let n = 0; n < SAMPLES; n++) {
      points[3 * n] = box[0] + ((n % 3) / 2) * (box[3] - box[0]);
      points[3 * n + 1] = box[1] + ((Math.floor(n / 3) % 3) / 2) * (box[4] - box[1]);
      points[3 * n + 2] = box[2] + (Math.floor(n / 9) / 2) * (box[5] - box[2]);
    }
    this.given.values(points, SAMPLES, sizes);
    this.least = Infinity;
    this.most = 0;
    for (let n = 0; n < SAMPLES; n++) {
      if (!(sizes[n] > 0)) continue;
      this.least = Math.min(this.least, sizes[n]);
      this.most = Math.max(this.most, sizes[n]);
    }
  }

  /** Judges a sampled cell whose longest side is `width`. */
  judge(width: number): Verdict {
    const { least, most, range } = this;
    if (most > EVEN * least && width > RESOLVED_WIDTH * least) return 'due';
    this.given.range(this.box, range);
    const bound = range[0];
    if (EVEN * bound >= least) return 'settled';
    if (bound > 0 && width > RESOLVED_WIDTH * bound) return 'due';
    return width > SPIKE_WIDTH * bound ? 'doubtful' : 'settled';
  }

  /** Adds the samples from which the size grows too fast towards another sample. */
  addSources(grading: number, points: Growable<Float64Array>, sizes: Growable<Float64Array>): void {
    if (this.most <= EVEN * this.least) return;
    for (let n = 0; n < SAMPLES; n++) {
      if (!this.isSource(n, grading)) continue;
      points.push3(this.points[3 * n], this.points[3 * n + 1], this.points[3 * n + 2]);
      sizes.push(this.sizes[n]);
    }
  }

  private isSource(n: number, grading: number): boolean {
    const { points, sizes } = this;
    if (!(sizes[n] > 0 && sizes[n] < this.most)) return false;
    for (let other = 0; other < SAMPLES; other++) {
      const run = (sizes[other] - sizes[n]) / grading;
      if (run > 0 && run * run > squaredDistanceBetween(points, n, other)) return true;
    }
    return false;
  }
}

/** The sides of a cell's children. Only its long sides are halved, so cells tend towards cubes. */
function childSidesOf(sides: number[]): number[] {
  const width = Math.max(...sides);
  return sides.map((side) => (side > Math.SQRT1_2 * width ? side / 2 : side));
}

/** The low corners of a cell's children, from its own. */
function childOffsets(sides: number[], childSides: number[]): number[][] {
  const [xs, ys, zs] = childSides.map((side, k) => (side < sides[k] ? [0, side] : [0]));
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
}

/** Sorts a level's cells by their verdicts, as offsets into `corners`. Those that are clear of the shape are dropped. */
function judgeLevel(
  probe: Probe,
  corners: Float64Array,
  sides: number[],
  isNear: ShapeTest,
): Record<Verdict, number[]> {
  const width = Math.max(...sides);
  const radius = Math.sqrt(sides.reduce((sum, side) => sum + side * side, 0)) / 2;
  const cells: Record<Verdict, number[]> = { settled: [], due: [], doubtful: [] };
  for (let at = 0; at < corners.length; at += 3) {
    probe.moveTo(corners, at, sides);
    if (!isNear(probe.centre, radius)) continue;
    probe.sample();
    cells[probe.judge(width)].push(at);
  }
  return cells;
}

/** Which cells of a level are split, so far as there is room for their children. */
function chooseSplits(
  { settled, due, doubtful }: Record<Verdict, number[]>,
  level: number,
  childCount: number,
  roomForDoubts: number,
): { split: number[]; kept: number[]; isCutShort: boolean } {
  if (level < LEAST_LEVELS) {
    return { split: settled.concat(due, doubtful), kept: [], isCutShort: false };
  }
  if (level === MAX_LEVELS || childCount * due.length > MAX_DUE_CELLS) {
    return { split: [], kept: due.concat(settled, doubtful), isCutShort: level < MAX_LEVELS };
  }
  if (childCount * doubtful.length > roomForDoubts) {
    return { split: due, kept: settled.concat(doubtful), isCutShort: false };
  }
  return { split: due.concat(doubtful), kept: settled, isCutShort: false };
}

/**
 * Finds where some sizes are fine or steep within a shape, by halving its box level by level. A cell is left once
 * its sizes are even, or its samples are as close as the tets will be. Its bounds tell whether something finer
 * may hide between the samples; where there are none, a fixed number of cells is spent on looking.
 */
export function surveySizes(
  given: Evaluator,
  box: Box,
  grading: number,
  isNear: ShapeTest,
): Survey {
  const probe = new Probe(given);
  const points = new Growable(Float64Array);
  const sizes = new Growable(Float64Array);
  const cells = new Growable(Float64Array);
  let unresolved: Survey['unresolved'];
  let roomForDoubts = MAX_DOUBTFUL_CELLS;
  let corners = Float64Array.of(box[0], box[1], box[2]);
  let sides = [0, 1, 2].map((k) => box[k + 3] - box[k]);
  for (let level = 0; corners.length > 0; level++) {
    const childSides = childSidesOf(sides);
    const offsets = childOffsets(sides, childSides);
    const verdicts = judgeLevel(probe, corners, sides, isNear);
    const { split, kept, isCutShort } = chooseSplits(
      verdicts,
      level,
      offsets.length,
      roomForDoubts,
    );
    roomForDoubts -= offsets.length * Math.max(0, split.length - verdicts.due.length);
    if (isCutShort) {
      probe.moveTo(corners, verdicts.due[0], sides);
      unresolved = { centre: Array.from(probe.centre), width: Math.max(...sides) };
    }
    for (const at of kept) {
      probe.moveTo(corners, at, sides);
      probe.sample();
      probe.addSources(grading, points, sizes);
      cells.append(probe.box);
    }
    const children = new Growable(Float64Array);
    for (const at of split) {
      for (const [x, y, z] of offsets) {
        children.push3(corners[at] + x, corners[at + 1] + y, corners[at + 2] + z);
      }
    }
    corners = children.finish();
    sides = childSides;
  }
  const sources = { points: points.finish(), sizes: sizes.finish() };
  return { sources, cells: cells.finish(), unresolved };
}
