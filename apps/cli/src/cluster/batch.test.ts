import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from '../cli.fixture.js';
import { outputNames, shareOf } from './batch.js';

const tet = (scale) =>
  `v 0 0 0\nv ${scale} 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

function batchIn(files) {
  const place = workspace(files);
  function batch(names, ...flags) {
    const { status, stdout } = place.run(
      'mesh',
      ...names,
      '--out-dir',
      'out',
      '--size',
      '30%',
      ...flags,
    );
    const results = stdout.trim().split('\n').map(JSON.parse);
    return {
      status,
      results,
      statuses: Object.fromEntries(results.map((result) => [result.input, result.status])),
    };
  }
  return { ...place, batch };
}

test('a bad file, an endless one and a crash do not stop the rest', () => {
  const files = {
    'endless.mjs': 'console.log("noise"); for (;;);',
    'crash.mjs': 'process.kill(process.pid, "SIGKILL");',
    'bad.stl': 'solid',
    'a.obj': tet(1),
  };
  const { folder, batch } = batchIn(files);
  const { status, statuses, results } = batch(
    [...Object.keys(files), 'missing.obj'],
    ...['--method', 'stuff', '--size', '2%'],
    '--time-limit',
    '6',
    '--threads',
    '2',
  );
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

test('pieces divide a batch, and a rerun redoes only what is missing or has changed', () => {
  const names = ['a.obj', 'b.obj', 'c.obj'];
  const { folder, batch } = batchIn(Object.fromEntries(names.map((name) => [name, tet(1)])));
  const halves = ['0/2', '1/2'].flatMap((piece) =>
    Object.keys(batch(names, '--piece', piece).statuses),
  );
  expect(halves.sort()).toEqual(names);
  rmSync(join(folder, 'out/a.vtu'));
  writeFileSync(join(folder, 'b.obj'), tet(2));
  appendFileSync(join(folder, 'out/results.jsonl'), '{"input":"cut sho');
  expect(batch(names)).toMatchObject({
    status: 0,
    statuses: { 'a.obj': 'done', 'b.obj': 'done', 'c.obj': 'kept' },
  });
  expect(Object.values(batch(names).statuses)).toEqual(['kept', 'kept', 'kept']);
  expect(batch(['c.obj'], '--min-dihedral', '60')).toMatchObject({
    status: 3,
    statuses: { 'c.obj': 'done' },
  });
});

test('an input is never overwritten', () => {
  const { folder, batch } = batchIn({ 'a.obj': tet(1) });
  expect(batch(['a.obj'], '--out-dir', '.', '--format', 'obj').statuses).toEqual({
    'a.obj': 'failed',
  });
  expect(readFileSync(join(folder, 'a.obj'), 'utf8')).toBe(tet(1));
});

test('outputs have distinct names, and each input is in one share', () => {
  const paths = ['x.nii.gz', 'a.stl', 'A.obj', 'p/b.stl', 'q/b.stl', 'p_b.stl.obj'];
  expect(outputNames(paths)).toEqual(['x', 'a.stl', 'A.obj', 'b.stl.3', 'q_b.stl', 'p_b.stl.obj']);
  expect([0, 1, 2, 3].flatMap((index) => shareOf(paths, { index, count: 4 })).sort()).toEqual([
    0, 1, 2, 3, 4, 5,
  ]);
});
