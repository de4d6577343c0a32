import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { validate } from '@tetkit/core';
import { expect, test } from 'vitest';
import { BALL, BIN, KNOT, words, workspace } from './cli.fixture.js';

test('meshes the example, measures it and converts it', async () => {
  const { run, json, read } = workspace();
  const { status, stdout, stderr } = await run(
    'mesh',
    KNOT,
    ...words('--method stuff --size 2% -o knot.vtu'),
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/60–70° █{40}/);
  const { faults, volume } = validate(read('knot.vtu'), { manifold: true });
  expect(faults).toEqual([]);
  const measured = await json('quality', 'knot.vtu');
  expect(measured).toMatchObject({ valid: true, quality: { volume: expect.closeTo(volume, 9) } });
  expect(measured.quality.minDihedral).toBeGreaterThan(9.3171);
  expect((await json('convert', 'knot.vtu', '-o', 'knot.msh')).tets).toBe(measured.tets);
});

test('a formula and a module give the same bytes', async () => {
  const { json, bytes } = workspace({
    'ball.mjs':
      'export default (x, y, z) => Math.sqrt(x * x + y * y + z * z); export const bounds = [-1, -1, -1, 1, 1, 1];',
  });
  const fromFormula = await json('mesh', ...BALL, '--size', '0.15', '-o', 'a.vtu');
  expect(Object.keys(fromFormula.seconds)).toEqual(['mesh', 'audit', 'quality', 'write']);
  expect(fromFormula.quality.volume).toBeCloseTo(4.15, 1);
  await json('mesh', 'ball.mjs', '--iso', '1', '--size', '0.15', '-o', 'b.vtu');
  expect(bytes('b.vtu').equals(bytes('a.vtu'))).toBe(true);
});

test('the flags of stuffing reach the mesher', async () => {
  const { json, read } = workspace();
  const both = await json(
    'mesh',
    ...BALL,
    ...words('--size 0.4 --graded --both-sides --order 2 -o a.vtu'),
  );
  expect(both).toMatchObject({
    cells: { tet10: both.tets },
    guarantee: { dihedral: [7.6872, 168.0481] },
  });
  expect(read('a.vtu').materialNames).toEqual({ 1: 'inside', 2: 'outside' });
  const skin = await json(
    'mesh',
    ...BALL.slice(0, 2),
    ...words('--seed 0,0,0 --size 0.2 --surface-only --preset min-exposed-ordered -o b.vtu'),
  );
  expect(skin).toMatchObject({
    cells: { triangle: 2 * skin.vertices - 4 },
    guarantee: { exposedPlane: [16.4299, 144.9032] },
  });
});

test('proves a preset', async () => {
  expect((await workspace().json('prove', 'min-exposed-unsafe')).proofs).toMatchObject([
    { row: 11, confirmed: true },
  ]);
});

const FILES = {
  'short.stl': readFileSync(KNOT).subarray(0, 5000),
  'index.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 7\n',
  'nan.off': 'OFF\n3 1 0\n0 0 0\n1 nan 0\n0 1 0\n3 0 1 2\n',
  'sheet.obj': 'v 0 0 0\nv 1 0 1\nv 0 1 1\nf 1 2 3\n',
  'throws.mjs':
    'export default () => { throw new Error("no\\nluck"); }; export const bounds = [0, 0, 0, 1, 1, 1];',
  'out.vtu': 'precious',
};

test.each([
  [['short.stl'], 1, /short.stl: .*truncated/],
  [['index.obj'], 1, /line 4 names vertex 7 of 3/],
  [['nan.off'], 1, /line 4 is not finite/],
  [['sheet.obj'], 1, /encloses no volume/],
  [['missing.stl'], 1, /cannot read missing.stl: no such file or directory$/m],
  [['throws.mjs'], 1, /throws.mjs: no luck/],
  [[KNOT, '--method', 'stuff', '--size', '0.01%'], 1, /over the limit of 100,000,000/],
  [[KNOT, '-o', 'nowhere/out.vtu'], 1, /cannot write nowhere/],
  [[KNOT, '--size', 'big'], 2, /--size/],
  [[KNOT, '-o', 'out.doc'], 2, /extension/],
  [['--formula', 'x'], 2, /give bounds/],
  [[], 2, /input file or --formula/],
])('bad request %# gets one line, and the output is untouched', async (args, code, message) => {
  const { run, folder } = workspace(FILES);
  const { status, stdout, stderr } = await run('mesh', '-o', 'out.vtu', ...args);
  expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([code, '', 1]);
  expect(stderr).toMatch(message);
  expect(readFileSync(join(folder, 'out.vtu'), 'utf8')).toBe('precious');
  expect(readdirSync(folder).sort()).toEqual(Object.keys(FILES).sort());
});

test('the bin passes on its arguments, working folder, output and exit code', async () => {
  const { spawn, run, bytes } = workspace();
  const args = ['mesh', ...BALL, '--size', '0.2', '-o'];
  expect(spawn(...args, 'bin.vtu')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^bin.vtu: /),
    stderr: '',
  });
  await run(...args, 'here.vtu');
  expect(bytes('bin.vtu').equals(bytes('here.vtu'))).toBe(true);
  expect(spawn('mesh', '--size', 'big')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--size'),
  });
});

test('a terminal is shown a progress bar that is wiped at the end, unless it is dumb', async () => {
  const { runWith } = workspace();
  const args = ['mesh', ...BALL, '--size', '0.2', '-o', 'out.vtu'];
  const { stderr } = await runWith({ isTTY: true }, ...args);
  expect(stderr).toMatch(/[█░]{30} \d+%/);
  expect(stderr.endsWith('\r\u001b[K')).toBe(true);
  expect((await runWith({ isTTY: true, env: { TERM: 'dumb' } }, ...args)).stderr).toBe('');
});

test('Ctrl-C while writing leaves no partial file', async () => {
  const { folder } = workspace({ 'out.msh': 'precious' });
  const child = spawn(process.execPath, [BIN, 'mesh', ...BALL, '--size', '0.04', '-o', 'out.msh'], {
    cwd: folder,
  });
  const watcher = watch(folder, () => {
    watcher.close();
    child.kill('SIGINT');
  });
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect([readdirSync(folder), readFileSync(join(folder, 'out.msh'), 'utf8')]).toEqual([
    ['out.msh'],
    'precious',
  ]);
});

test('points are tetrahedralized, or refined round', async () => {
  const { json, run } = workspace({
    'in.csv': 'x,y,z\n0,0,0\n1,0,0\n0,1,0\n0,0,1\n0,0,1\n0.1,0.2,0.3\n',
    'flat.xyz': '0 0 0\n1 0 0\n0 1 0\n1 1 0\n',
  });
  expect(await json('delaunay', 'in.csv', '-o', 'out.vtu')).toMatchObject({
    tets: 4,
    vertices: 5,
    warnings: [{ code: 'coincident-points' }],
  });
  expect(
    (await json('mesh', 'in.csv', '--method', 'lattice-refine', '-o', 'out.vtu')).quality
      .minDihedral,
  ).toBeGreaterThan(30 - 1e-7);
  expect(await run('delaunay', 'flat.xyz', '-o', 'out.vtu')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('one plane'),
  });
});
