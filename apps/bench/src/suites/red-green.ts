import { measure } from '../measure.js';
import { inYardsticks } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** A torus of over half a million tets, compressed by optimisation. */
export function redGreen({ repeats, scale, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  const [ours] = measure(
    'torus',
    [{ method: 'red-green', size: 0.027 / Math.sqrt(scale) }],
    repeats,
  );
  return [
    {
      name: 'a torus',
      ...ours,
      ratios: { 'the yardstick': inYardsticks(ours.seconds, slowdown) },
    },
  ];
}
