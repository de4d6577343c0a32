import { toTetMesh } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { cubeWithInnerStructure, measureInnerStructure } from '@tetkit/remesh/fixtures';
import { BALL, words, workspace } from '../cli.fixture.js';

test('improve and simplify reach their targets, or write the best mesh and exit with 3', async () => {
  const { json, run, read } = workspace();
  const made = await json('mesh', ...BALL, '--size', '0.25', '-o', 'ball.vtu');
  expect(
    (await json('improve', 'ball.vtu', '--min-dihedral', '28', '-o', 'better.vtu')).quality
      .minDihedral,
  ).toBeGreaterThanOrEqual(28);
  expect(
    (await json('improve', 'ball.vtu', '--fixed-boundary', '--method', 'odt', '-o', 'odt.vtu'))
      .quality.volume,
  ).toBeCloseTo(made.quality.volume, 12);
  expect(
    Math.abs((await json('simplify', 'ball.vtu', '--tets', '500', '-o', 'coarse.vtu')).tets - 500),
  ).toBeLessThanOrEqual(10);
  const { status, stdout } = await run(
    ...words('improve coarse.vtu --min-dihedral 60 --effort 0.01 -o best.vtu'),
  );
  expect([status, stdout]).toEqual([3, expect.stringContaining('target missed')]);
  expect(read('best.vtu').cells.length).toBeGreaterThan(0);
  expect((await run('simplify', 'ball.vtu', '-o', 'none.vtu')).status).toBe(2);
});

test('--min-dihedral improves what a method made, and keeps it on the shape', async () => {
  const { json, read } = workspace();
  expect(
    (await json('mesh', ...BALL, '--size', '0.25', '--min-dihedral', '30', '-o', 'ball.vtu'))
      .quality.minDihedral,
  ).toBeGreaterThanOrEqual(30);
  const { points } = read('ball.vtu');
  for (let at = 0; at < points.length; at += 3) {
    expect(Math.hypot(...points.subarray(at, at + 3))).toBeLessThan(1.02);
  }
});

test.each(['vtu', 'inp'])(
  'sheets, curves and given vertices keep their names from %s file to file',
  async (format) => {
    const input = cubeWithInnerStructure(4);
    const { json, read } = workspace({ [`in.${format}`]: writeMesh(input, format) });
    const better = await json(...words(`improve in.${format} --effort 0.01 -o better.${format}`));
    const coarse = await json(...words(`simplify better.${format} --tets 200 -o coarse.${format}`));
    expect([better.warnings, coarse.warnings]).toEqual([[], []]);
    expect(measureInnerStructure(toTetMesh(read(`coarse.${format}`)))).toMatchObject({
      fault: expect.closeTo(0.375, 12),
      well: expect.closeTo(0.75, 12),
      cable: expect.closeTo(1, 12),
      sensors: measureInnerStructure(input).sensors,
    });
  },
);
