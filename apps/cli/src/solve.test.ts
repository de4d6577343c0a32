import { CellType, hybridBlock } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { labelled } from '@tetkit/fem/fixtures';
import { words, workspace } from './cli.fixture.js';

const FILES = { 'in.msh': writeMesh(labelled(hybridBlock(2)), 'msh') };

test('Poisson prints its errors and writes its solution', async () => {
  const { json, read } = workspace(FILES);
  const { l2Error, h1Error } = await json(
    ...words(
      'solve poisson in.msh --order 2 --source -2 --dirichlet left=0 --neumann right=2 --exact x^2 -o u.vtu',
    ),
  );
  expect(l2Error + h1Error).toBeLessThan(1e-9);
  const { points, pointData, cellTypes } = read('u.vtu');
  expect(cellTypes).toContain(CellType.tet10);
  expect([...pointData[0].values]).toEqual(
    Array.from(
      points.filter((_, at) => at % 3 === 0),
      (x) => expect.closeTo(x * x, 10),
    ),
  );
});

test('the output has the parts that are asked for, and corners alone in a format of first order', async () => {
  const { json, read } = workspace(FILES);
  const { vertices } = await json(...words('solve poisson in.msh --order 2 --source 1 -o u.su2'));
  expect(read('u.su2').points.length).toBe(3 * vertices);
  await json(...words('solve poisson in.msh --source 1 --subdivide 2 -o u.vtu'));
  expect(read('u.vtu').cellTypes.filter((type) => type === CellType.hexahedron27).length).toBe(16);
});

test('a Robin condition cools a patch, and the flux through each patch is printed', async () => {
  const { json } = workspace(FILES);
  const { fluxes, warnings } = await json(
    ...words('solve poisson in.msh --neumann left=6 --robin right=max(2,1),min(20,30)'),
  );
  expect(fluxes).toEqual({ left: expect.closeTo(-6, 9), right: expect.closeTo(6, 9), rest: 0 });
  expect(warnings).toEqual([]);
});

test('a solution of order 2 on a meshed ball follows the sphere', async () => {
  const { json } = workspace();
  await json(
    ...words(
      'mesh --formula sqrt(x^2+y^2+z^2)-1 --bounds=-1.2,-1.2,-1.2,1.2,1.2,1.2 --size 0.6 --order 2 -o ball.vtu',
    ),
  );
  const solve = words(
    'solve poisson ball.vtu --order 2 --source 6 --dirichlet 0 --exact 1-x^2-y^2-z^2',
  );
  const curved = await json(...solve);
  const straight = await json(...solve, '--straight');
  expect(curved.warnings).toEqual([]);
  expect(straight.warnings).toMatchObject([{ code: 'first-order' }]);
  expect(curved.l2Error).toBeLessThan(straight.l2Error / 10);
});

test('a cavity gives its eigenvalues', async () => {
  const { json } = workspace(FILES);
  const { eigenvalues } = await json(...words('solve maxwell-eigen in.msh --order 2 --count 4'));
  expect(eigenvalues.map((value) => Math.round(value / Math.PI ** 2))).toEqual([2, 2, 2, 3]);
});
