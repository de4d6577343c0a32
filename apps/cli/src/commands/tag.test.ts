import { expect, test } from 'vitest';
import { example, words, workspace } from '../cli.fixture.js';

test('tag names a mesh, and info finds the names in the file', async () => {
  const { json, run } = workspace();
  await json(
    'tag',
    example('block.vtu'),
    ...words('--patch top=z>=1 --patch side=@0,0.5,0.5 --material all=x>0 -o a.msh'),
  );
  const { patches, materials, bounds, defects } = await json('info', 'a.msh');
  expect(patches.map(({ name, area, normal }) => [name, area, normal[0], normal[2]])).toEqual(
    [
      ['top', 1, 0, 1],
      ['side', 1, -1, 0],
      ['boundary', 4, 0.25, -0.25],
    ].map(([name, ...figures]) => [name, ...figures.map((figure) => expect.closeTo(figure, 9))]),
  );
  expect(materials).toMatchObject([{ name: 'all', volume: expect.closeTo(1, 9) }]);
  expect([bounds, defects]).toEqual([[0, 0, 0, 1, 1, 1], []]);
  expect((await run('info', 'a.msh')).stdout).toMatch(/top +\d+ +1 +0\.5,0\.5,1 +0,0,1/);
});

test.each([
  ['', 'give --patch'],
  ['--patch x<=1', 'a name, "=" and a condition'],
  ['--patch a=@1,2', '3 numbers'],
  ['--patch a=w<1', '"w" is not x, y, z, nx'],
  ['--patch far=x>11', '"far" selects nothing'],
])('tag %s is bad usage', async (flags, message) => {
  const given = words(flags).filter(Boolean);
  const { status, stderr } = await workspace().run(
    'tag',
    example('block.vtu'),
    ...given,
    '-o',
    'a.vtu',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
