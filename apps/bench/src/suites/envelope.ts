import { basename, resolve } from 'node:path';
import { messageOf } from '@tetkit/core/internal';
import { runCommand } from '../command.js';
import { surfacesIn } from '../inputs.js';
import { measure, medianRun, ratio } from '../measure.js';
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
const MESHING_TIME = "fTetWild's time, for the meshing alone";
const TETS = "fTetWild's tets";

/** The geometric mean of a ratio over the rows that have it; NaN if none has. */
function geometricMean(rows: Row[], key: string): number {
  const logs = rows.flatMap(({ ratios }) => ratios[key] ?? []).map(Math.log);
  return Math.exp(logs.reduce((a, b) => a + b, 0) / logs.length);
}

/** The whole command on one file: starting Node, reading, meshing, auditing, measuring and writing. */
function meshFile(path: string, { repeats, folder }: SuiteContext, slowdown?: number): Row {
  const args = ['mesh', resolve(path), '--threads', '1', '-o', 'out.vtu'];
  const runs = Array.from({ length: repeats }, () => runCommand(args, folder));
  const { summary, seconds, peakBytes } = medianRun(runs);
  const name = basename(path);
  const theirs = FTETWILD[name];
  const theirSeconds = theirs && slowdown && slowdown * theirs[0];
  return {
    name,
    cells: summary.tets,
    seconds,
    stages: summary.seconds,
    peakBytes,
    worstAngle: summary.quality?.minDihedral,
    ratios: {
      'the yardstick': inYardsticks(seconds, slowdown),
      [TIME]: ratio(seconds, theirSeconds),
      [MESHING_TIME]: ratio(summary.seconds.mesh, theirSeconds),
      [TETS]: ratio(summary.tets, theirs?.[1]),
    },
  };
}

/** The geometric means of the ratios to fTetWild, and the median of the worst angles, over the files that it has figures for. */
function summarise(rows: Row[]): Row[] {
  const known = rows.filter(({ ratios }) => ratios[TETS]);
  if (known.length === 0) return [];
  const angles = known.flatMap(({ worstAngle }) => worstAngle ?? []).sort((a, b) => a - b);
  const means = [TIME, MESHING_TIME, TETS].map((key) => [key, geometricMean(known, key)] as const);
  return [
    {
      name: 'geometric means, and the median angle',
      worstAngle: angles[(angles.length - 1) >> 1],
      ratios: Object.fromEntries(means),
    },
  ];
}

/** Each surface of a folder by the envelope method, with its defaults; or one model of many parts from them all. */
export function envelope(context: SuiteContext): Row[] {
  const { inputs, parts, repeats, peers } = context;
  const slowdown = peers.slowdown();
  if (parts) {
    const [ours] = measure('parts', [{ paths: surfacesIn(inputs).sort(), count: parts }], repeats);
    const ratios = { 'the yardstick': inYardsticks(ours.seconds, slowdown) };
    return [{ name: `${parts} parts`, ...ours, ratios }];
  }
  const rows = surfacesIn(inputs).map((path): Row => {
    try {
      return meshFile(path, context, slowdown);
    } catch (thrown) {
      return { name: basename(path), ratios: {}, failure: messageOf(thrown) };
    }
  });
  return [...rows, ...summarise(rows)];
}
