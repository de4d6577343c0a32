import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { toTetMesh } from '@tetkit/core';
import { readMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { cellsOf } from '@tetkit/core/fixtures';
import { BALL, BIN, example, words, workspace } from '../cli.fixture.js';
import { parseRank } from './rank.js';

const hasMpi = spawnSync('mpirun', ['--version']).stdout?.includes('Open MPI');
const FINE_BALL = [...BALL, '--size', '0.1'];

/** Dies without warning in the middle of writing, if it is rank 1. */
const SABOTEUR = `
const fs = require('node:fs'), { write } = fs;
let calls = 0;
fs.write = (...args) => (process.env.OMPI_COMM_WORLD_RANK === '1' && ++calls === 4 ? process.kill(process.pid, 'SIGKILL') : write(...args));
Object.defineProperty(fs.write, require('node:util').promisify.custom, {
  value: (...args) => new Promise((done) => fs.write(...args, (_, bytesWritten) => done({ bytesWritten }))),
});
require('node:module').syncBuiltinESMExports();`;

const rankArgs = (args) => ['mesh', ...args, ...words('--piece auto -o out.pvtu --json')];

function mpirun(cwd, count, args, nodeFlags = []) {
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const command = [process.execPath, ...nodeFlags, BIN, ...rankArgs(args)];
  return spawnSync('mpirun', [...asRoot, '--oversubscribe', '-n', `${count}`, ...command], {
    cwd,
    encoding: 'utf8',
  });
}

/** All that must agree between two meshes, whatever the order of their points and cells. */
function meshIn(folder, name) {
  const readCompanion = (piece) => readFileSync(join(folder, piece));
  const mesh = toTetMesh(readMesh(readCompanion(name), name, { readCompanion }));
  return [
    cellsOf(mesh),
    mesh.points.length,
    mesh.materialNames,
    mesh.boundary?.patchNames,
    mesh.pointData,
  ];
}

test.each([
  ['a formula', FINE_BALL, [1, 2, 3, 7]],
  ['a label map', [example('cell.nrrd'), '--size', '3', '--no-mend'], [3]],
])(
  'the pieces that ranks make of %s join into the mesh of a single run',
  async (_, args, counts) => {
    const { folder, json, runWith } = workspace();
    await json('mesh', ...args, '-o', 'whole.vtu');
    const whole = meshIn(folder, 'whole.vtu');
    for (const count of counts) {
      for (let rank = 0; rank < count; rank++) {
        const env = { OMPI_COMM_WORLD_RANK: `${rank}`, OMPI_COMM_WORLD_SIZE: `${count}` };
        const { status, stderr } = await runWith({ env }, ...rankArgs(args));
        expect(status, stderr).toBe(0);
      }
      expect(meshIn(folder, 'out.pvtu')).toEqual(whole);
    }
  },
);

test.skipIf(!hasMpi)(
  'under mpirun a rank that is killed leaves no piece, and a rerun completes the set',
  async () => {
    const ball = [...BALL, '--size', '0.12'];
    const { folder, json } = workspace({ 'saboteur.cjs': SABOTEUR });
    expect(mpirun(folder, 2, ball, ['-r', './saboteur.cjs']).status).not.toBe(0);
    const left = readdirSync(folder);
    expect(left).not.toContain('out_1.vtu');
    expect(left.some((name) => /^\.out_1.*tmp$/.test(name))).toBe(true);
    const rerun = mpirun(folder, 2, ball);
    expect(rerun.status, rerun.stderr).toBe(0);
    const reports = rerun.stdout.trim().split('\n').map(JSON.parse);
    expect(reports.find(({ piece }) => piece === 1).made).toBe(1);
    expect(readdirSync(folder).sort()).toEqual([
      'out.pvtu',
      'out_0.vtu',
      'out_1.vtu',
      'saboteur.cjs',
    ]);
    await json('mesh', ...ball, '-o', 'whole.vtu');
    expect(meshIn(folder, 'out.pvtu')).toEqual(meshIn(folder, 'whole.vtu'));
  },
);

test('one process makes all pieces with their patches, and then only those that are missing or stale', async () => {
  const { folder, json, run } = workspace();
  const args = (size) => ['mesh', example('bracket.obj'), '--method', 'stuff', '--size', size];
  const inPieces = () => json(...args('2.5%'), '--pieces', '4', '-o', 'out.pvtu');
  expect(await inPieces()).toMatchObject({
    made: 4,
    tets: (await json(...args('2.5%'), '-o', 'whole.vtu')).tets,
  });
  const written = statSync(join(folder, 'out_0.vtu')).mtimeMs;
  rmSync(join(folder, 'out_1.vtu'));
  expect((await run('quality', 'out.pvtu')).stderr).toContain('"out_1.vtu" is missing');
  await json(...args('3%'), '--piece', '1/4', '-o', 'out.pvtu');
  expect((await run('quality', 'out.pvtu')).stderr).toContain('other options');
  truncateSync(join(folder, 'out_2.vtu'), 5000);
  expect(await inPieces()).toMatchObject({ made: 2, kept: 2 });
  expect(statSync(join(folder, 'out_0.vtu')).mtimeMs).toBe(written);
  expect(meshIn(folder, 'out.pvtu')).toEqual(meshIn(folder, 'whole.vtu'));
});

test('what cannot be done in pieces is bad usage', async () => {
  const { run } = workspace();
  for (const flags of [
    ['--graded'],
    ['--order', '2'],
    ['--method', 'red-green'],
    ['-o', 'out.vtu'],
  ]) {
    expect(
      (await run('mesh', ...BALL, '--piece', '0/2', '-o', 'out.pvtu', ...flags)).status,
      String(flags),
    ).toBe(2);
  }
});

test('the rank comes from Open MPI, PMI or Slurm, in that order', () => {
  const slurm = { SLURM_PROCID: '5', SLURM_NTASKS: '16' };
  const pmi = { ...slurm, PMI_RANK: '0', PMI_SIZE: '3' };
  expect(parseRank('auto', slurm)).toEqual({ index: 5, count: 16 });
  expect(parseRank('auto', { ...slurm, SLURM_STEP_NUM_TASKS: '8' })).toEqual({
    index: 5,
    count: 8,
  });
  expect(parseRank('auto', pmi)).toEqual({ index: 0, count: 3 });
  expect(
    parseRank('auto', { ...pmi, OMPI_COMM_WORLD_RANK: '1', OMPI_COMM_WORLD_SIZE: '2' }),
  ).toEqual({ index: 1, count: 2 });
  expect(parseRank('2/3', slurm)).toEqual({ index: 2, count: 3 });
  for (const text of ['auto', '3/3', '-1/2', '1', '0/0', '0.5/2']) {
    expect(() => parseRank(text, {})).toThrow();
  }
});

test('a Slurm batch script without srun is told that it makes only one piece', async () => {
  const { runWith } = workspace();
  const script = { SLURM_PROCID: '0', SLURM_NTASKS: '4' };
  const codes = async (env) => {
    const { stdout } = await runWith({ env }, ...rankArgs([...BALL, '--size', '0.4']));
    return JSON.parse(stdout).warnings.map(({ code }) => code);
  };
  expect(await codes(script)).toEqual(['no-launcher']);
  expect(await codes({ ...script, SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '4' })).toEqual([]);
  expect(await codes({ ...script, PMI_RANK: '0', PMI_SIZE: '4' })).toEqual([]);
  expect(await codes({ ...script, SLURM_NTASKS: '1' })).toEqual([]);
});

test.runIf(process.platform === 'linux')('under ulimit -v the work stays on one thread', () => {
  // A smaller job would not ask for workers.
  const args = ['mesh', ...BALL, ...words('--size 0.02 --threads 8 -o out.vtu --json')];
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -v 2000000 && exec "$@"', 'sh', process.execPath, BIN, ...args],
    { cwd: workspace().folder, encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).warnings).toEqual([
    { code: 'no-workers', message: expect.stringContaining('ulimit -v') },
  ]);
});
