import { roughCube } from '@tetkit/core/fixtures';
import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { words, workspace } from '../cli.fixture.js';

const sol = (count) =>
  `MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n${count}\n1 3\n${'9 0 9 0 0 100\n'.repeat(count)}End\n`;
const files = () => ({
  'cube.mesh': writeMesh(roughCube(4, 1), 'cube.mesh'),
  'good.sol': sol(125),
  'short.sol': sol(100),
  'same.mjs': 'export default () => [9, 0, 9, 0, 0, 100];',
});

test('a mesh is adapted in place to a .sol file, and quality measures the same by a module', async () => {
  const { json, run } = workspace(files());
  const short = await run(...words('adapt cube.mesh -o cube.mesh --metric short.sol'));
  expect(short).toMatchObject({ status: 1, stderr: expect.stringMatching(/100 .* 125/) });
  expect((await run(...words('adapt cube.mesh -o cube.mesh --error-of u'))).status).toBe(2);

  const made = await json(...words('adapt cube.mesh -o cube.mesh --metric good.sol'));
  expect(made.warnings).toEqual([]);
  expect(made.metric.unitEdges).toBeGreaterThan(0.9);
  const measured = await json(...words('quality cube.mesh --metric same.mjs'));
  expect(measured.valid).toBe(true);
  expect(measured.metric.meanRatio.mean).toBeCloseTo(made.metric.meanRatio.mean, 6);
});

test('adapting to a layer lowers the error of a solution for the same number of tets', async () => {
  const { json, run } = workspace(files());
  const problem = words('solve poisson cube.mesh --exact exp(-20*x) --source=-400*exp(-20*x)');
  expect((await run(...problem, '--tets', '400')).status).toBe(2);
  const before = await json(...problem);
  const after = await json(...problem, ...words('--adapt 2 --max-size 0.5'));
  expect(after.tets / before.tets).toBeLessThan(1.25);
  expect(after.l2Error).toBeLessThan(before.l2Error / 5);
});
