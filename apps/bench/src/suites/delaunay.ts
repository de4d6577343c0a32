import { delaunay as triangulate } from '@tetkit/delaunay';
import { measure, ratio } from '../measure.js';
import { randomPoints } from '../points.js';
import type { Row, SuiteContext } from '../report.js';

/** A text for each tet that does not depend on the order of its vertices. */
const namesOf = (tets: Int32Array): string[] =>
  Array.from({ length: tets.length / 4 }, (_, t) =>
    tets
      .slice(4 * t, 4 * t + 4)
      .sort()
      .join(),
  );

/** Points in general position have one Delaunay tetrahedralization, so two programs must find the same tets. */
function compareWithTetgen({ peers }: SuiteContext, count: number): Row[] {
  const points = randomPoints(count);
  if (peers.tetgenPoints(points, '-F') === undefined) return [];
  const theirs = new Set(namesOf(peers.tetgenResult('points').cells));
  const ours = namesOf(triangulate(points).tets);
  const differing = ours.filter((name) => !theirs.has(name)).length;
  const same = differing === 0 && ours.length === theirs.size;
  if (!same) process.exitCode = 1;
  return [
    {
      name: `the same ${ours.length} tets as TetGen on ${count} points`,
      ratios: {},
      failure: same ? undefined : `${differing} are not among its ${theirs.size}`,
    },
  ];
}

/** Delaunay on one thread: random points, grids, and how the time grows. */
export function delaunay(context: SuiteContext): Row[] {
  const { repeats, scale, peers } = context;
  const count = Math.ceil(1e6 * scale);
  const tetgen = peers.tetgenSeconds(count);
  const [random, tenth, ...grids] = measure(
    'delaunay',
    [{ count }, { count: Math.ceil(count / 10) }, { count, spacing: 1 }, { count, spacing: 0.01 }],
    repeats,
  );
  const [tenfold] = measure('delaunay', [{ count: 10 * count }], 1);
  const [refined] = measure('refine', [{ count: Math.ceil(count / 200) }], repeats);
  return [
    {
      name: `${count} random points`,
      ...random,
      ratios: {
        "TetGen's time": ratio(random.seconds, tetgen),
        'the time of a tenth as many': random.seconds / tenth.seconds,
      },
    },
    {
      name: 'ten times as many',
      ...tenfold,
      ratios: { 'the time': tenfold.seconds / random.seconds },
    },
    ...grids.map((grid, n) => ({
      name: `a grid of ${['whole numbers', 'hundredths'][n]}`,
      ...grid,
      ratios: { 'the time of random points': grid.seconds / random.seconds },
    })),
    {
      name: `lattice refinement round ${Math.ceil(count / 200)} random points`,
      ...refined,
      ratios: {},
    },
    ...compareWithTetgen(context, Math.ceil(count / 10)),
  ];
}
