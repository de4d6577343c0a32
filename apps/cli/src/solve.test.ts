import { hybridBlock } from '@tetkit/core';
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
  const { points, pointData } = read('u.vtu');
  expect([...pointData[0].values]).toEqual(
    Array.from(
      points.filter((_, at) => at % 3 === 0),
      (x) => expect.closeTo(x * x, 10),
    ),
  );
});

test('a cavity gives its eigenvalues', async () => {
  const { json } = workspace(FILES);
  const { eigenvalues } = await json(...words('solve maxwell-eigen in.msh --order 2 --count 4'));
  expect(eigenvalues.map((value) => Math.round(value / Math.PI ** 2))).toEqual([2, 2, 2, 3]);
});
