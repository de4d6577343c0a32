import { writeMesh } from '@tetkit/io';
import { ballTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { BALL, example, words, workspace } from './cli.fixture.js';

const ball = (size, ...more) => ['mesh', ...BALL, '--size', size, '-o', 'a.vtu', ...more];

test('the summary has the audit, and --strict makes its warnings exit code 3', async () => {
  const { run, json, read } = workspace();
  const strict = await run(...ball('0.5', '--strict'));
  expect(strict.status).toBe(3);
  expect(strict.stdout).toMatch(/material 1: volume 3\.9\d+ for the input's 4\.[12]\d*, -5\.\d+%/);
  expect(read('a.vtu').points.length).toBeGreaterThan(0);
  expect(await json(...ball('0.5'))).toMatchObject({
    audit: { failed: ['volume-error'] },
    warnings: [{ code: 'volume-error' }],
  });
  expect((await json(...ball('0.2', '--strict'))).warnings).toEqual([]);
});

test('--strict holds in a batch, also for a file that is kept', async () => {
  const { run } = workspace({ 'ball.obj': writeMesh(toSoup(ballTriangles(3)), 'obj') });
  const args = words('mesh ball.obj --method stuff --size 0.6 --strict --out-dir out');
  for (const status of ['done', 'kept']) {
    const result = await run(...args);
    expect(result.status).toBe(3);
    expect(JSON.parse(result.stdout)).toMatchObject({
      status,
      missed: expect.stringContaining('volume-error'),
    });
  }
});

test('pieces say what is not audited', async () => {
  const { json } = workspace();
  const summary = await json('mesh', ...BALL, ...words('--size 0.5 --pieces 2 -o a.pvtu'));
  expect(summary.notAudited).toEqual(['surface-dropped', 'volume-error', 'non-manifold']);
});

test('pieces of a scan say that they keep the bound of cleaving, and are not mended', async () => {
  const { run, json } = workspace();
  const args = ['mesh', example('cell.nrrd'), ...words('--size 6 --no-keep-volumes --pieces 2')];
  const { stdout } = await run(...args, '-o', 'a.pvtu');
  expect(stdout).toContain('pieces keep the bound of 6°, and are not mended to 12°');
  expect(await json(...args, '-o', 'b.pvtu')).toMatchObject({ mended: false });
});

test('--strict also goes by the other warnings that the mesh is not what was asked for', async () => {
  const { run } = workspace();
  const hidden = ['--patch', 'cap=z>0.9', '--patch', 'north=z>0'];
  const lenient = await run(...ball('0.2', ...hidden, '--json'));
  expect(lenient.status).toBe(0);
  expect(JSON.parse(lenient.stdout).warnings.map(({ code }) => code)).toEqual(['patch-empty']);
  const strict = await run(...ball('0.2', ...hidden, '--json', '--strict'));
  expect(strict.status).toBe(3);
  expect(JSON.parse(strict.stdout).missed).toBe('--strict allows no patch-empty');
});
