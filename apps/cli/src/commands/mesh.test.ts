import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { ballTriangles, boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { BALL, words, workspace } from '../cli.fixture.js';

const file = (triangles) => writeMesh(toSoup(triangles), 'any.obj');
const FILES = {
  'block.obj': file(boxTriangles([-2, -2, -2], [0, 2, 2])),
  'ball.obj': file(ballTriangles(6)),
};

test('a surface goes to the envelope method, unless a flag belongs to stuffing', async () => {
  const { json } = workspace(FILES);
  expect(await json('mesh', 'block.obj', '--size', '1', '-o', 'a.vtu')).toMatchObject({
    method: 'envelope',
    quality: { volume: expect.closeTo(32, 9) },
  });
  expect((await json('mesh', 'block.obj', '--graded', '-o', 'a.vtu')).method).toBe('stuff');
  expect(
    (
      await json(
        'mesh',
        ...BALL,
        ...words('--method envelope --size 0.4 --epsilon 1% --order 2 -o a.vtu'),
      )
    ).cells.tet10,
  ).toBeGreaterThan(100);
});

test('several files become named materials or one shape, and a surface format gets the mended surface', async () => {
  const { json, read, run } = workspace(FILES);
  const both = ['mesh', 'block.obj', 'ball.obj', '--size', '1', '--epsilon', '0.3%'];
  const whole = (await json(...both, '-o', 'parts.msh')).quality.volume;
  const rest = (await json(...both, '--combine', 'difference', '-o', 'rest.vtu')).quality.volume;
  expect(Object.values(read('parts.msh').materialNames)).toEqual(['block', 'ball']);
  expect(whole - rest).toBeCloseTo(4, 0);
  expect((await json(...both, '--combine', 'union', '-o', 'skin.stl')).cells).toEqual({
    triangle: expect.any(Number),
  });
  expect((await run(...both, '--method', 'stuff', '-o', 'a.vtu')).status).toBe(2);
  expect((await run(...both, '--size', '1e-4', '-o', 'a.vtu')).stderr).toMatch(/use size/);
});

test("Poisson's equation with a harmonic solution converges as the size falls", async () => {
  const { json } = workspace(FILES);
  const errors = [];
  for (const size of ['1', '0.5', '0.25']) {
    const carve = words('mesh block.obj ball.obj --combine difference --epsilon 0.3% -o mesh.vtu');
    await json(...carve, '--size', size);
    const solved = await json(
      ...words('solve poisson mesh.vtu --order 1 --exact exp(x)*cos(y)+x*z'),
    );
    errors.push(solved.l2Error);
  }
  for (const n of [1, 2]) expect(errors[n - 1] / errors[n]).toBeGreaterThan(2.8);
});

test('an image is cleaved if it has labels, and stuffed if it is given a level', async () => {
  const values = Array.from({ length: 512 }, (_, v) => (v < 256 ? 4 : 0));
  const image = (scale) =>
    `NRRD0004\ntype: float\nsizes: 8 8 8\nspacings: 1 1 2\nencoding: ascii\n\n${values.map((value) => scale * value).join(' ')}`;
  const { json, run, read } = workspace({
    'labels.nrrd': image(1),
    'fat.nrrd': image(0.2),
    'bone.nrrd': image(0.01),
  });
  expect(await json('mesh', 'labels.nrrd', '-o', 'a.vtu')).toMatchObject({
    method: 'cleave',
    quality: { volume: expect.closeTo(512, 0) },
  });
  expect((await json('mesh', 'fat.nrrd', '--iso', '0.4', '-o', 'a.vtu')).method).toBe('stuff');
  await json('mesh', 'fat.nrrd', 'bone.nrrd', '--method', 'particles', '-o', 'a.msh');
  expect(read('a.msh').materialNames[1]).toBe('fat');
  expect(await run('mesh', 'fat.nrrd', '-o', 'a.vtu')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('whole numbers'),
  });
});

test('a grey image is refused with the way out, unless --labels insists', async () => {
  const values = Array.from({ length: 216 }, (_, v) => 100 + ((37 * v) % 101));
  const { run, json } = workspace({
    'scan.nrrd': `NRRD0004\ntype: short\nsizes: 6 6 6\nspacings: 1 1 1\nencoding: ascii\n\n${values.join(' ')}`,
  });
  expect(await run('mesh', 'scan.nrrd', '-o', 'a.vtu')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--iso.*--labels/),
  });
  expect(
    (await json('mesh', 'scan.nrrd', '--labels', '--no-keep-volumes', '--size', '3', '-o', 'a.vtu'))
      .method,
  ).toBe('cleave');
});
