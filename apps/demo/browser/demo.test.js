/* global document, crossOriginIsolated, navigator, performance */
import { formula } from '@tetkit/fields';
import { writeMesh } from '@tetkit/io';
import { stuff } from '@tetkit/stuffing';
import { expect, test } from 'vitest';
import { digest, download, fact, number, picture, set, triangles, useDemo } from './actions.js';
import { settle } from './harness.js';

const open = useDemo();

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

test('a bad formula shows its error as text, and leaves the mesh up', async () => {
  const page = await open('stuffing?shape=formula&size=nonsense&step=toString');
  const drawn = await triangles(page);
  expect(await set(page, 'formula', 'x + <b>y')).toBe('failed');
  expect(await page.textContent('#error')).toMatch(/Column 5 of the formula/);
  expect(await triangles(page)).toBe(drawn);
});

test('the command and the code are copied', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await open('stuffing?shape=formula&size=0.3', { permissions });
  for (const [id, start] of [
    ['command', 'tetkit mesh --formula'],
    ['code', 'import '],
  ]) {
    await page.click(`#copy-${id}`);
    const copied = () => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(copied, { timeout: 60_000 }).toMatch(new RegExp(`^${start}`));
    expect(await copied()).toBe(await page.textContent(`#${id}`));
  }
});

test('the links lead out of the folder of the demo in the site, and say where that is without it', async () => {
  const inSite = await open('hybrid?cubes=1', { server: 'site' });
  const paths = await inSite.$$eval('#site a', (links) => links.map((link) => link.pathname));
  expect(paths).toEqual(['/site/index.html', '/site/modules.html']);
  const alone = await open('hybrid?cubes=1');
  await alone.click('text=Manual');
  expect(await alone.textContent('dialog[open]')).toContain('npm run site');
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

test.each(['stuffing', 'hybrid', 'pyramid', 'file?example=pawn&method=stuff'])(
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
    await press(...Array(7).fill('Tab'));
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
