import { measure, rate, ratio } from '../measure.js';
import { QUARTET } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** A graded unit sphere at three sizes, each half the one before, on one thread. */
export function graded({ repeats, scale, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  const sizes = [0.02, 0.01, 0.005].map((size) => size / Math.sqrt(scale));
  const runs = measure(
    'sphere',
    sizes.map((size) => ({ size, threads: 1, graded: true })),
    repeats,
  );
  const [uniform] = measure('sphere', [{ size: sizes[1], threads: 1 }], 1);
  return runs.map((run, n) => ({
    name: `graded sphere, size ${Number(sizes[n].toPrecision(3))}`,
    ...run,
    ratios: {
      "Quartet's tets a second": ratio(rate(run), slowdown && QUARTET.tetsPerSecond / slowdown),
      'fewer tets than uniform': n === 1 ? uniform.cells / run.cells : undefined,
      'the time at twice the size': ratio(run.seconds, runs[n - 1]?.seconds),
      'the memory at twice the size': ratio(run.peakBytes, runs[n - 1]?.peakBytes),
    },
  }));
}
