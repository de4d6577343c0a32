import { validate } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { hybridGrid } from '@tetkit/core/fixtures';
import { workspace } from './cli.fixture.js';

const grid = hybridGrid(3);
const height = {
  name: 'height',
  components: 1,
  values: grid.points.filter((_, at) => at % 3 === 2),
};
const FILES = { 'in.msh': writeMesh({ ...grid, pointData: [height] }, 'msh') };

test('a hybrid mesh is measured, and split into a set of TetGen files', async () => {
  const { json } = workspace(FILES);
  expect(await json('quality', 'in.msh')).toMatchObject({
    valid: true,
    quality: { volume: expect.closeTo(27, 9), notPositive: 0 },
  });
  const { tets, inverted, warnings } = await json('split', 'in.msh', '-o', 'out.ele');
  expect([inverted, warnings.map(({ code }) => code)]).toEqual([[], ['data-dropped']]);
  expect(await json('quality', 'out.node')).toMatchObject({
    tets,
    valid: true,
    quality: { volume: expect.closeTo(27, 9) },
  });
});

test('split tets keep their fields and know their parents', async () => {
  const { json, read } = workspace(FILES);
  await json('split', 'in.msh', '-o', 'out.vtu', '--weld', '--best');
  const mesh = read('out.vtu');
  expect([
    validate(mesh).faults,
    mesh.pointData[0].name,
    new Set(mesh.cellData[0].values).size,
  ]).toEqual([[], 'height', grid.cellTypes.length]);
});

test('an isosurface is written, and a level that is never reached gets the range', async () => {
  const { json, read, run } = workspace(FILES);
  await json('iso', 'in.msh', '-o', 'out.ply', '--field', 'height', '--value', '1.25');
  expect(new Set(read('out.ply').points.filter((_, at) => at % 3 === 2))).toEqual(new Set([1.25]));
  expect(
    await run('iso', 'in.msh', '-o', 'out.ply', '--field', 'height', '--value', '9'),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('from 0 to 3'),
  });
});
