/* global document, crossOriginIsolated, DataTransfer, File, performance */
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readCad } from '@tetkit/cad';
import { hybridBlock, toTetMesh, validate } from '@tetkit/core';
import { formula } from '@tetkit/fields';
import { readImage, readMesh, readSurface, readSurfaceAsync, writeMesh } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { stuff } from '@tetkit/stuffing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { settle, startDemo } from './harness.js';

let demo;
beforeAll(async () => {
  demo = await startDemo();
}, 60_000);
afterAll(() => demo?.close());

/** A page that must end its test without an error in its console or a request to another place. */
async function open(hash, options) {
  const { page, problems } = await demo.open(hash, options);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}

const example = (name) => readFileSync(new URL(`../../../docs/examples/${name}`, import.meta.url));
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
const fact = (page, name) => page.textContent(`dt:text-is("${name}") + dd`);
const number = async (page, name) => Number((await fact(page, name)).replaceAll(',', ''));
const triangles = async (page) => Number(await page.getAttribute('canvas', 'data-triangles'));
const picture = async (page) => digest(await page.locator('canvas').screenshot());

async function set(page, name, value) {
  const control = page.locator(`[name=${name}]`);
  const type = await control.first().getAttribute('type');
  if (type === 'radio') await page.check(`[name=${name}][value=${value}]`);
  else if (type === 'checkbox') await control.setChecked(value);
  else if (type) await control.fill(String(value));
  else await control.selectOption(value);
  return settle(page);
}

async function upload(page, files) {
  const list = Object.entries(files).map(([name, bytes]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(bytes),
  }));
  await page.setInputFiles('#files', list);
  return settle(page);
}

async function download(page, format = 'vtu') {
  await page.selectOption('#format', format);
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return readFileSync(await file.path());
}

test('stuffing steps through its stages, follows its settings and keeps them in the URL', async () => {
  const page = await open('stuffing?shape=sphere&step=lattice');
  const pictures = new Set([await picture(page)]);
  await set(page, 'step', 'cuts');
  const cuts = await number(page, 'Cut points');
  pictures.add(await picture(page));
  await set(page, 'step', 'warp');
  expect(await number(page, 'Cut points')).toBeLessThan(cuts);
  pictures.add(await picture(page));
  await set(page, 'step', 'stencils');
  expect(pictures.add(await picture(page)).size).toBe(4);
  expect(await page.locator('#figures .mark').count()).toBe(2);

  await set(page, 'size', 0.07);
  const uniform = await number(page, 'Tets');
  await set(page, 'graded', true);
  expect(await number(page, 'Tets')).toBeLessThan(uniform / 2);
  await set(page, 'preset', 'double-min-dihedral');
  expect(await fact(page, 'Guaranteed')).not.toBe('9.3°–161.6°');
  const [tets, code] = [await number(page, 'Tets'), await page.textContent('#code')];
  await page.waitForURL(/preset=double/);
  await page.reload();
  await settle(page);
  expect([await number(page, 'Tets'), await page.textContent('#code')]).toEqual([tets, code]);
});

test('a hybrid mesh is split, shrunk and cut by an isosurface', async () => {
  const page = await open('hybrid?cells=prism&cubes=2&iso=0&cut=100&shrink=0');
  expect([await number(page, 'Hybrid cells'), await number(page, 'Tets')]).toEqual([16, 48]);
  expect(await triangles(page)).toBe(2 * 48);
  await set(page, 'shrink', 20);
  expect(await triangles(page)).toBe(16 * 8 + 48 * 4);
  const pictures = new Set([await picture(page)]);
  for (const [name, value] of [
    ['numbering', 3],
    ['diagonals', false],
    ['iso', true],
    ['level', 0.6],
    ['colour', 'quality'],
  ]) {
    await set(page, name, value);
    pictures.add(await picture(page));
  }
  expect(pictures.size).toBe(6);
});

test('the pyramid shows its rule, any function, exactness and convergence', async () => {
  const page = await open('pyramid?rule=1');
  expect(await number(page, 'Points')).toBe(8);
  expect(await page.locator('td.good').count()).toBe(1 + 3 + 5);
  await set(page, 'space', 'Hcurl');
  await set(page, 'warped', true);
  expect(await page.textContent('#figures')).toMatch(/order 2: rate (1\.9|2\.0)/);
  await page.press('[name=function]', 'End');
  await settle(page);
  expect(await page.textContent('#captions')).toContain(
    `Function ${(await number(page, 'Functions')) - 1}, of the interior`,
  );
});

test.each(['plain', 'isolated'])(
  'stuffing gives the bytes of Node on a page that is %s',
  async (server) => {
    const text = 'x^2+y^2+z^2-1+0.2*sin(5*x)*cos(4*y)+0.05*exp(z)';
    const page = await open(
      `stuffing?shape=formula&size=0.03&formula=${encodeURIComponent(text)}`,
      { server },
    );
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(server === 'isolated');
    const mesh = stuff(formula(text), { size: 0.03, bounds: [-1.2, -1.2, -1.2, 1.2, 1.2, 1.2] });
    expect(digest(await download(page))).toBe(digest(writeMesh(mesh, 'vtu')));
  },
);

test.each([
  ['bracket.obj', readSurface],
  ['knot.stl', readSurface],
  ['cell.nrrd', readImage],
  ['stand.step', readCad],
  ['pawn-draco.glb', readSurfaceAsync],
  ['pawn-meshopt.glb', readSurfaceAsync],
])('an uploaded %s gives the bytes of Node', async (name, read) => {
  const page = await open('file?size=5&example=cell');
  expect(await upload(page, { [name]: example(name) })).toBe('done');
  const mesh = tetrahedralize(await read(example(name), name), { size: '5%' });
  for (const format of ['vtu', 'msh']) {
    expect(digest(await download(page, format))).toBe(digest(writeMesh(mesh, format)));
  }
});

test('a dropped mesh is split, improved and simplified', async () => {
  const page = await open('stuffing');
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'block.msh'));
      return transfer;
    },
    [...writeMesh(hybridBlock(6, undefined, 0.4), 'msh')],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await page.waitForSelector('dd:text-is("block.msh")');
  const [tets, angles] = [await number(page, 'Tets'), await fact(page, 'Dihedral angles')];
  await set(page, 'then', 'improve');
  expect(parseFloat(await fact(page, 'Dihedral angles'))).toBeGreaterThan(parseFloat(angles));
  await set(page, 'then', 'simplify');
  const mesh = readMesh(await download(page, 'inp'), 'inp');
  expect(toTetMesh(mesh).tets.length / 4).toBeLessThan(tets / 3);
  expect(validate(mesh)).toMatchObject({ valid: true, volume: expect.closeTo(1, 2) });
});

test('a run shows progress and is cancelled, and the next one works', async () => {
  const page = await open('file?example=bracket');
  const tets = await number(page, 'Tets');
  await page.fill('[name=size]', '0.5');
  await page.waitForSelector('#progress[value]');
  await page.click('#cancel');
  expect([await settle(page), await number(page, 'Tets')]).toEqual(['cancelled', tets]);
  expect(await set(page, 'size', 8)).toBe('done');
  expect(await number(page, 'Tets')).toBeLessThan(tets);
});

test('a bad formula or file shows its error and leaves the mesh up, and names are text', async () => {
  const page = await open('stuffing?shape=formula&size=nonsense&step=toString');
  const drawn = await triangles(page);
  expect(await set(page, 'formula', 'x + <b>y')).toBe('failed');
  expect(await page.textContent('#error')).toMatch(/Column 5 of the formula/);
  expect(await triangles(page)).toBe(drawn);

  await page.click('text=Your own file');
  await page.waitForSelector('dd:text-is("knot.stl")');
  const markup = '<b><img src=x>';
  const patched = String(example('bracket.obj')).replace(/^([go]) web/m, `$1 ${markup}`);
  expect(await upload(page, { [`${markup}.obj`]: patched })).toBe('done');
  expect(await fact(page, 'File')).toBe(`${markup}.obj`);
  expect(await fact(page, 'Patches')).toContain('<b><img');
  const tets = await number(page, 'Tets');
  expect(await upload(page, { [`${markup}.stl`]: 'solid\nfacet normal oops' })).toBe('failed');
  expect(await page.textContent('#error')).toContain(`${markup}.stl: `);
  expect([await number(page, 'Tets'), await page.locator('main :is(b, img)').count()]).toEqual([
    tets,
    0,
  ]);
});

test('the cut draws only the faces in sight of over a million tets', async () => {
  const page = await open('stuffing?shape=sphere&size=0.035&cut=100');
  const tets = await number(page, 'Tets');
  expect(tets).toBeGreaterThan(1e6);
  const counts = [];
  for (const cut of [80, 50, 20]) {
    await set(page, 'cut', cut);
    counts.push(await triangles(page));
  }
  expect(Math.max(...counts)).toBeLessThan(tets / 10);
  expect(counts[2]).toBeLessThan(counts[1]);
  expect(await page.evaluate(() => performance.getEntriesByName('cut').length)).toBe(1);
});

test.each(['stuffing', 'hybrid', 'pyramid', 'file'])(
  '%s works by keyboard on a narrow screen',
  async (name) => {
    const page = await open(name, { viewport: { width: 340, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    const pictures = new Set();
    async function press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
      await settle(page);
      pictures.add(await picture(page));
    }
    await press(...Array(5).fill('Tab'));
    expect(await page.evaluate(() => document.activeElement.id)).toBe('canvas');
    await press('ArrowLeft');
    await press('+');
    await press('Tab', ...Array(4).fill('PageDown'));
    expect(pictures.size).toBe(4);
    if (name === 'pyramid') return;
    await page.press('#worst', 'Enter');
    await press();
    expect([pictures.size, await page.textContent('#status')]).toEqual([
      5,
      expect.stringMatching(/^Tet \d+ has an angle/),
    ]);
  },
);
