import { basename } from 'node:path';
import { messageOf } from '@tetkit/core/internal';
import { surfacesIn } from '../inputs.js';
import { measure, ratio } from '../measure.js';
import { inYardsticks } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** fTetWild's seconds and tets with the same defaults on some well-known models, on the reference machine. */
const FTETWILD: Record<string, [seconds: number, tets: number] | undefined> = {
  'bunny.off': [13.3, 23_845],
  'spot.obj': [7.8, 14_009],
  'fertility.off': [13.2, 22_545],
  'homer.obj': [16, 21_212],
  'fandisk.off': [9.8, 5216],
  'joint.off': [7.4, 10_934],
  'featuretype.ply': [27.1, 31_629],
  'thingi-112544.off': [14.3, 15_038],
  'cow.obj': [11.8, 18_827],
  'utah-teapot.obj': [13.5, 20_326],
  'bunny-holes-nonmanifold.ply': [41.2, 36_164],
  'great-white-shark-flipped-faces.stl': [10.3, 10_007],
};
const TIME = "fTetWild's time";
const TETS = "fTetWild's tets";

/** The geometric mean of a ratio over the rows that have it; NaN if none has. */
function geometricMean(rows: Row[], key: string): number {
  const logs = rows.flatMap(({ ratios }) => ratios[key] ?? []).map(Math.log);
  return Math.exp(logs.reduce((a, b) => a + b, 0) / logs.length);
}

/** Each surface of a folder by the envelope method, with its defaults; or one model of many parts from them all. */
export function envelope({ inputs, parts, repeats, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  if (parts) {
    const [ours] = measure('parts', [{ paths: surfacesIn(inputs).sort(), count: parts }], repeats);
    const ratios = { 'the yardstick': inYardsticks(ours.seconds, slowdown) };
    return [{ name: `${parts} parts`, ...ours, ratios }];
  }
  const rows = surfacesIn(inputs).map((path): Row => {
    const name = basename(path);
    const theirs = FTETWILD[name];
    try {
      const [ours] = measure('surface', [{ path, method: 'envelope' }], repeats);
      return {
        name,
        ...ours,
        ratios: {
          'the yardstick': inYardsticks(ours.seconds, slowdown),
          [TIME]: ratio(ours.seconds, theirs && slowdown && slowdown * theirs[0]),
          [TETS]: ratio(ours.cells, theirs?.[1]),
        },
      };
    } catch (thrown) {
      return { name, ratios: {}, failure: messageOf(thrown) };
    }
  });
  const ratios = { [TIME]: geometricMean(rows, TIME), [TETS]: geometricMean(rows, TETS) };
  return ratios[TETS] ? [...rows, { name: 'geometric means', ratios }] : rows;
}
