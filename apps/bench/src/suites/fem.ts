import { measure } from '../measure.js';
import { inYardsticks } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** Each cube of the mixed block has about this many unknowns in H1, times the order cubed. */
const UNKNOWNS_PER_CUBE = 1.45;

/** Assembly by order, and one large Poisson problem, on warped cells of all four kinds. */
export function fem({ repeats, scale, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  const cubesFor = (unknowns: number, order: number): number =>
    Math.max(2, Math.ceil(Math.cbrt((scale * unknowns) / UNKNOWNS_PER_CUBE) / order));
  const cases = (['H1', 'Hcurl'] as const).flatMap((space) =>
    [1, 2, 3, 4].map((order) => ({
      space,
      order,
      cubes: cubesFor(space === 'H1' ? 1e5 : 2e4, order),
    })),
  );
  const [large] = measure('poisson', [{ order: 2, cubes: cubesFor(5e5, 2) }], repeats);
  return [
    ...measure('assemble', cases, repeats).map((run, n) => ({
      name: `assembling ${cases[n].space} of order ${cases[n].order}`,
      ...run,
      unit: 'unknown',
      ratios: {},
    })),
    {
      name: 'Poisson of order 2, assembled and solved',
      ...large,
      unit: 'unknown',
      ratios: { 'the yardstick': inYardsticks(large.seconds, slowdown) },
    },
  ];
}
