import { measure, type Measurement } from '../measure.js';
import type { Row, SuiteContext } from '../report.js';
import { sphereSize, TETS_PER_CUBE } from './stuffing.js';

/** Roughly the labelled volume of the example cell.nrrd. */
const CELL_VOLUME = 50_800;
const RANKS = 1000;
/** Each of these is timed as a rank would be: in a fresh process, with its own planning. */
const SAMPLED_RANKS = [0, 111, 222, 333, 444, 555, 666, 777, 888, 999];

/** For each method, the size that gives about so many tets, and the tets of each of the thousand ranks. */
const SHAPES = {
  stuff: { sizeFor: sphereSize, perRank: 20e6 },
  cleave: {
    sizeFor: (tets: number) => Math.cbrt((TETS_PER_CUBE * CELL_VOLUME) / tets),
    perRank: 1e6,
  },
};

const perTet = ({ seconds, cells }: Pick<Measurement, 'seconds' | 'cells'>): number =>
  seconds / cells;

/** The stages that do no work in a piece's halo. */
const WITHOUT_HALO = ['serial', 'planning', 'filling'];

const haloSeconds = ({ stages }: Measurement): number =>
  Object.entries(stages)
    .filter(([stage]) => !WITHOUT_HALO.includes(stage))
    .reduce((sum, [, seconds]) => sum + seconds, 0);

/** Streaming, what the halo costs, and a sample of the ranks of a large job. Tets are counted and dropped. */
export function pieces({ repeats, scale }: SuiteContext): Row[] {
  const [streamed] = measure('pieces', [{ method: 'stuff', size: sphereSize(2e8 * scale) }], 1);
  const rows = (['stuff', 'cleave'] as const).flatMap((method): Row[] => {
    const { sizeFor, perRank } = SHAPES[method];
    const each = perRank * scale;
    const size = sizeFor(4 * each);
    const [alone, whole, ...divided] = measure(
      'pieces',
      [
        { method, size: sizeFor(each), count: 1 },
        ...[1, 8, 64].map((count) => ({ method, size, count })),
      ],
      repeats,
    );
    const ranks = measure(
      'pieces',
      SAMPLED_RANKS.map((index) => ({
        method,
        size: sizeFor(RANKS * each),
        count: RANKS,
        index,
      })),
      1,
    );
    const slowest = ranks.reduce((a, b) => (a.seconds > b.seconds ? a : b));
    return [
      ...divided.map((run, n) => ({
        name: `${method}, ${[8, 64][n]} pieces in turn`,
        ...run,
        ratios: {
          'the time of one piece': run.seconds / whole.seconds,
          'its time in the stages that the halo repeats': haloSeconds(run) / haloSeconds(whole),
        },
      })),
      {
        name: `${method}, the slowest of ${ranks.length} ranks out of ${RANKS}`,
        ...slowest,
        ratios: {
          [`one process, predicted for ${RANKS} ranks`]:
            (RANKS * each * perTet(alone)) / slowest.seconds,
        },
      },
    ];
  });
  return [{ name: 'a sphere, streamed', ...streamed, ratios: {} }, ...rows];
}
