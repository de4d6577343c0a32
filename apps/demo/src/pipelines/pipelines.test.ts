import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { hybridBlock } from '@tetkit/core';
import { filesOf, writeMesh } from '@tetkit/io';
import { splitMesh } from '@tetkit/tetra-split';
import { expect, test } from 'vitest';
import { PIPELINES } from './catalogue.js';
import { readSettings, writeSettings } from './controls.js';
import { hybrid } from './hybrid.js';
import { ownFile } from './own-file.js';
import { pyramid } from './pyramid.js';
import { stuffing } from './stuffing.js';

const MAKERS = { stuffing, hybrid, pyramid, file: ownFile };
const make = (name, query, files = []) =>
  MAKERS[name](readSettings(PIPELINES[name].controls, query), { onLimits() {} }, files);

test.each([
  ...['blob', 'sphere', 'torus', 'cage', 'gyroid', 'formula'].map((shape) => [
    'stuffing',
    `shape=${shape}&size=0.2`,
  ]),
  ['stuffing', 'step=warp&graded=1&size=0.2'],
  ['hybrid', 'numbering=4'],
  ['pyramid', 'space=Hdiv&order=1'],
  ['file', 'size=15&then=simplify', 'bracket.obj'],
  ['file', 'size=8&method=stuff&graded=1', 'cell.nrrd'],
])('the code that %s shows for %s makes the mesh that it shows', async (name, query, file) => {
  const url = new URL(`../../../../docs/examples/${file}`, import.meta.url);
  const { code, download } = await make(
    name,
    query,
    file && [{ name: file, bytes: readFileSync(url) }],
  );
  const input = [
    file && `const bytes = (await import('node:fs')).readFileSync(new URL('${url}'));`,
    code,
    download && 'console.log(String([mesh.tets, mesh.points]));',
  ].join('\n');
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    input,
    cwd: new URL('.', import.meta.url),
    encoding: 'utf8',
  });
  expect(
    printed.trim() === (download ? String([download.mesh.tets, download.mesh.points]) : ''),
  ).toBe(true);
});

test('each quadrilateral has one bold diagonal', async () => {
  const { panels } = await make('hybrid', 'cells=hexahedron&cubes=1&numbering=5');
  const { boldSides, neighbours } = panels[1].solid;
  const outer = boldSides.filter((_, halfFace) => neighbours[halfFace] < 0);
  expect([...outer].map((bits) => [1, 2, 4].includes(bits))).toEqual(Array(12).fill(true));
});

test('files that belong together are read as one mesh', async () => {
  const { mesh } = splitMesh(hybridBlock(2));
  const files = filesOf('a.node').map((name) => ({ name, bytes: writeMesh(mesh, name) }));
  expect((await make('file', '', files.reverse())).download.mesh.tets).toEqual(mesh.tets);
});

test('settings pass through the URL, and impossible ones are dropped', () => {
  const { controls } = PIPELINES.stuffing;
  const settings = { ...readSettings(controls, ''), formula: 'x+y^2&?#', size: '0.3' };
  expect(readSettings(controls, writeSettings(controls, settings))).toEqual(settings);
  expect(
    writeSettings(controls, readSettings(controls, 'size=1e-9&shape=constructor&graded=yes')),
  ).toBe('');
});
