import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
import { toSecondOrder } from '@tetkit/mesher';
import { splitMesh } from '@tetkit/tetra-split';
import { expect, test } from 'vitest';
import { workspace } from './cli.fixture.js';

test('the report is one page with every histogram and the worst cells, and names are text', async () => {
  const name = '<b>&.vtu';
  const hybrid = hybridBlock(3, undefined, 0.3);
  const { folder, json, run } = workspace({
    [name]: writeMesh(splitMesh(hybrid).mesh, 'vtu'),
    'hybrid.vtu': writeMesh(hybrid, 'vtu'),
  });
  for (const [input, histograms] of [
    [name, 14],
    ['hybrid.vtu', 5],
  ]) {
    const { measures } = (await json('quality', input, '--report', 'out.html')).quality;
    const page = readFileSync(join(folder, 'out.html'), 'utf8');
    expect(page.match(/<svg/g)).toHaveLength(histograms);
    for (const { worst } of Object.values(measures)) {
      expect(page).toContain(` ${worst[0].cell}<td>`);
    }
    expect(page).not.toMatch(/<b>|<script|src=|href=|NaN|undefined/);
  }
  expect((await run('quality', name, '--report', 'hybrid.vtu')).status).toBe(2);
});

test('a ten-node tet is measured with its curved edges, and one that they fold is a fault', async () => {
  const bent = (x) => {
    const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    const mesh = toSecondOrder({ points, tets: Int32Array.of(0, 1, 2, 3) });
    // The Jacobian at the first corner is then 4x - 1.
    mesh.points[3 * mesh.cells[4]] = x;
    return writeMesh(mesh, 'vtu');
  };
  const { folder, json } = workspace({ 'bent.vtu': bent(0.375), 'folded.vtu': bent(0.125) });
  expect(await json('quality', 'bent.vtu', '--report', 'out.html')).toMatchObject({
    valid: true,
    quality: { minJacobianRatio: 0.5, folded: 0 },
  });
  expect(readFileSync(join(folder, 'out.html'), 'utf8')).toContain('<h2>Jacobian ratio');
  expect(await json('quality', 'folded.vtu')).toMatchObject({
    valid: false,
    faults: [{ code: 'not-positive', count: 1 }],
    quality: { minJacobianRatio: -0.5 },
  });
});
