import type { MeasureInfo } from './measures.js';

/** Counts of values in bins of equal width. */
export interface Histogram {
  /** The start of the first bin. */
  low: number;
  /** The end of the last bin. */
  high: number;
  /** The number of values in each bin. Values beyond the ends count in the end bins. */
  counts: number[];
}

/** A cell with its worst value of a measure. */
export interface WorstCell {
  /** Its index. */
  cell: number;
  /** The value. */
  value: number;
}

/** One measure over a whole mesh. */
export interface MeasureSummary {
  /** The lowest value. */
  min: number;
  /** The highest value. */
  max: number;
  /** The mean over the cells of each one's worst value; for angles, its smallest. */
  mean: number;
  /** All values. */
  histogram: Histogram;
  /** The worst cells, worst first. An angle is as bad as it is near 0° or 180°. */
  worst: WorstCell[];
}

/** This share of a bin keeps lattice angles such as 60° from falling on both sides of its edge. */
export const EDGE_NUDGE = 1e-7;

/** A number that is lower for a worse cell, from its least and greatest value. */
function meritOf(bad: MeasureInfo['bad'], least: number, most: number): number {
  if (bad === 'low') return least;
  if (bad === 'high') return -most;
  return Math.min(least, 180 - most);
}

/** Gathers a {@link MeasureSummary} cell by cell, in constant memory. */
export class Summarizer {
  private min = Infinity;
  private max = -Infinity;
  private sum = 0;
  private cells = 0;
  readonly counts: Float64Array;
  private readonly worst: (WorstCell & { merit: number })[] = [];
  private readonly info: MeasureInfo;
  private readonly low: number;
  private readonly high: number;
  private readonly keep: number;

  constructor(
    info: MeasureInfo,
    [low, high]: readonly [number, number],
    bins: number,
    keep: number,
  ) {
    this.info = info;
    this.low = low;
    this.high = high;
    this.keep = keep;
    this.counts = new Float64Array(bins);
  }

  add(cell: number, values: Float64Array): void {
    const { counts, low } = this;
    const { perTet } = this.info;
    const scale = counts.length / (this.high - low);
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < perTet; k++) {
      const value = values[k];
      if (value < least) least = value;
      if (value > most) most = value;
      const bin = (value - low) * scale + EDGE_NUDGE;
      if (bin >= counts.length) counts[counts.length - 1]++;
      else counts[bin > 0 ? bin | 0 : 0]++;
    }
    this.addExtremes(cell, least, most);
  }

  /** For a caller that has put the cell's values into `counts` itself. */
  addExtremes(cell: number, least: number, most: number): void {
    const { worst } = this;
    const { bad } = this.info;
    if (least < this.min) this.min = least;
    if (most > this.max) this.max = most;
    this.sum += bad === 'high' ? most : least;
    this.cells++;

    // Keep the cell if it is among the worst so far.
    const merit = meritOf(bad, least, most);
    let slot = worst.length;
    while (slot > 0 && worst[slot - 1].merit > merit) slot--;
    if (slot >= this.keep) return;
    worst.splice(slot, 0, { cell, value: merit === least && bad !== 'high' ? least : most, merit });
    worst.length = Math.min(worst.length, this.keep);
  }

  finish(): MeasureSummary {
    const { min, max, low, high } = this;
    return {
      min,
      max,
      mean: this.sum / this.cells,
      histogram: { low, high, counts: [...this.counts] },
      worst: this.worst.map(({ cell, value }) => ({ cell, value })),
    };
  }
}
