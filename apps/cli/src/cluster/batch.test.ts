import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { words, workspace } from '../cli.fixture.js';
import { outputNames } from './batch-names.js';
import { shareOf } from './batch.js';

const tet = (scale) =>
  `v 0 0 0\nv ${scale} 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

/** Blocks its thread for good, as an endless loop would, but leaves the processor to other tests. */
const ENDLESS = 'console.log("noise"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0);';

const batchArgs = (names, flags) => [
  'mesh',
  ...names,
  ...words('--out-dir out --method stuff --size 12% --threads 1'),
  ...flags,
];

/** The lines of JSON that a batch printed, and the status of each input. */
function reportOf({ status, stdout }) {
  const results = stdout.trim().split('\n').map(JSON.parse);
  const statuses = Object.fromEntries(results.map((result) => [result.input, result.status]));
  return { status, results, statuses };
}

function batchIn(files) {
  const place = workspace(files);
  const batch = async (names, ...flags) => reportOf(await place.run(...batchArgs(names, flags)));
  return { ...place, batch };
}

test('a bad file, an endless one and a crash do not stop the rest', () => {
  const files = {
    'endless.mjs': ENDLESS,
    'crash.mjs': 'process.kill(process.pid, "SIGKILL");',
    'bad.stl': 'solid',
    'a.obj': tet(1),
  };
  const { folder, spawn } = workspace(files);
  const names = [...Object.keys(files), 'missing.obj'];
  const flags = words('--size 2% --time-limit 6 --threads 2');
  // Only a real process can show that what a module prints stays out of stdout.
  const { status, statuses, results } = reportOf(spawn(...batchArgs(names, flags)));
  expect([status, statuses]).toEqual([
    1,
    {
      'endless.mjs': 'timeout',
      'crash.mjs': 'failed',
      'bad.stl': 'failed',
      'a.obj': 'done',
      'missing.obj': 'failed',
    },
  ]);
  expect(results.find(({ input }) => input === 'a.obj').quality.volume).toBeCloseTo(1 / 6, 2);
  expect(readdirSync(join(folder, 'out')).sort()).toEqual(['a.vtu', 'results.jsonl']);
  expect(
    readFileSync(join(folder, 'out/results.jsonl'), 'utf8').trim().split('\n').map(JSON.parse),
  ).toEqual(results);
});

test('pieces divide a batch, and a rerun redoes only what is missing or has changed', async () => {
  const names = ['a.obj', 'b.obj', 'c.obj'];
  const { folder, batch } = batchIn(Object.fromEntries(names.map((name) => [name, tet(1)])));
  const halves = [];
  for (const piece of ['0/2', '1/2']) {
    const { statuses } = await batch(names, '--piece', piece);
    halves.push(...Object.keys(statuses));
  }
  expect(halves.sort()).toEqual(names);
  rmSync(join(folder, 'out/a.vtu'));
  writeFileSync(join(folder, 'b.obj'), tet(2));
  appendFileSync(join(folder, 'out/results.jsonl'), '{"input":"cut sho');
  expect(await batch(names)).toMatchObject({
    status: 0,
    statuses: { 'a.obj': 'done', 'b.obj': 'done', 'c.obj': 'kept' },
  });
  expect(Object.values((await batch(names)).statuses)).toEqual(['kept', 'kept', 'kept']);
  expect(await batch(['c.obj'], '--min-dihedral', '60', '--size', '35%')).toMatchObject({
    status: 3,
    statuses: { 'c.obj': 'done' },
  });
});

test('an input is never overwritten', async () => {
  const { folder, batch } = batchIn({ 'a.obj': tet(1) });
  expect((await batch(['a.obj'], '--out-dir', '.', '--format', 'obj')).statuses).toEqual({
    'a.obj': 'failed',
  });
  expect(readFileSync(join(folder, 'a.obj'), 'utf8')).toBe(tet(1));
});

test('outputs have distinct names, and each input is in one share', () => {
  const paths = ['x.nii.gz', 'a.stl', 'A.obj', 'p/b.stl', 'q/b.stl', 'p_b.stl.obj'];
  expect(outputNames(paths, process.cwd())).toEqual([
    'x',
    'a.stl',
    'A.obj',
    'b.stl.3',
    'q_b.stl',
    'p_b.stl.obj',
  ]);
  const sizes = [5, 0, 9, 5, 1, 7];
  const shares = [0, 1, 2, 3].map((index) => shareOf(paths, sizes, { index, count: 4 }));
  expect(shares).toEqual([[2], [5], [3, 1], [0, 4]]);
});
