import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock } from '@tetkit/core';
import { writeMesh } from '@tetkit/io';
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
    [name, 10],
    ['hybrid.vtu', 1],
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
