/* global document, requestAnimationFrame */
import { join } from 'node:path';
import { readCad } from '@tetkit/cad';
import { CellType, hybridBlock, toTetMesh, validate } from '@tetkit/core';
import {
  readImage,
  readMesh,
  readMeshAsync,
  readSurface,
  readSurfaceAsync,
  writeMesh,
} from '@tetkit/io';
import { inspectMesh, tetrahedralize } from '@tetkit/mesher';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { example, runCommand, withFiles } from '../src/scripts.fixture.js';
import { blockOfTets, boxSurface, written } from '../src/workbench/inputs.fixture.js';
import {
  clickModel,
  digest,
  drop,
  dropPath,
  fact,
  finish,
  goTo,
  legend,
  number,
  picture,
  set,
  triangles,
  typeIn,
  upload,
  useDemo,
} from './actions.js';
import { settle } from './harness.js';

const open = useDemo();

/** A bar of 2 × 1 × 1 with no names. The camera sees its top, its front and its end at x = 2. */
const BAR = writeMesh(boxSurface(), 'stl');
const TOP = [0, 0.2];
const END = [0.38, -0.08];
const FRONT = [-0.1, -0.05];

/** The area and the outward normal of each patch, by name. */
function patchesOf(mesh) {
  const rounded = (x) => Math.round(1000 * x) / 1000 + 0;
  const { patches } = inspectMesh(mesh);
  return Object.fromEntries(
    patches.map(({ name, area, normal }) => [name, [area, ...normal].map(rounded)]),
  );
}

async function openBar(query = '') {
  const page = await open(`file?step=file&size=12${query}`);
  await drop(page, 'bar.stl', BAR);
  await goTo(page, 'faces');
  return page;
}

test('an unnamed STL is dropped, its faces are clicked, and the INP and the command have them', async () => {
  const page = await open('stuffing?size=0.3');
  expect(await drop(page, "Ann's bar.stl", BAR)).toBe('done');
  expect(await page.textContent('#all-clear')).toContain('No defects');
  await page.click('text=Next: Name faces');
  await settle(page);
  await clickModel(page, ...END);
  await typeIn(page, 'fixed');
  await clickModel(page, ...TOP);
  await typeIn(page, 'load');
  await clickModel(page, 0.45, 0.45);
  expect(await legend(page)).toEqual(['fixed', 'load', 'boundary']);

  await goTo(page, 'mesh');
  await set(page, 'size', 12);
  const plain = await number(page, 'Tets');
  await clickModel(page, ...END);
  await typeIn(page, '0.12');
  expect(await number(page, 'Tets')).toBeGreaterThan(1.5 * plain);

  const deck = await finish(page, 'inp');
  expect(deck.fileName).toBe("Ann's bar-mesh.inp");
  expect(String(deck)).toMatch(/^\*SURFACE, NAME=fixed/m);
  const mesh = readMesh(deck, 'inp');
  expect(validate(mesh)).toMatchObject({ valid: true, volume: expect.closeTo(2, 6) });
  expect(patchesOf(mesh)).toMatchObject({ fixed: [1, 1, 0, 0], load: [2, 0, 0, 1] });

  const folder = withFiles([{ name: "Ann's bar.stl", bytes: BAR }]);
  runCommand(await page.textContent('#command'), folder);
  expect(digest(folder.bytes(deck.fileName))).toBe(digest(deck));
});

test('faces are named by keyboard, joined with Shift, and picked with another axis up', async () => {
  const page = await openBar();
  await page.press('canvas', 'Enter');
  await typeIn(page, 'front');
  const upright = await picture(page);
  await set(page, 'up', 'y');
  expect(await picture(page)).not.toBe(upright);
  await clickModel(page, ...TOP);
  await typeIn(page, 'rest');
  await clickModel(page, ...END, ['Shift']);
  const patches = patchesOf(readMesh(await finish(page, 'vtu'), 'vtu'));
  expect(patches).toMatchObject({ front: [2, 0, -1, 0], rest: [3, 0.333, 0.667, 0] });
});

test('layers are grown on a clicked wall, and go to OpenFOAM and FEniCS in zips', async () => {
  const page = await openBar();
  await clickModel(page, ...TOP);
  await typeIn(page, 'lid');
  await goTo(page, 'layers');
  await set(page, 'layers', 3);
  const everywhere = await number(page, 'Prisms');
  await clickModel(page, ...TOP);
  const prisms = await number(page, 'Prisms');
  expect(prisms).toBeLessThan(everywhere / 2);
  expect(await fact(page, 'Walls under all layers')).toBe('100%');

  for (const [format, name, folder] of [
    ['foam', 'bar-mesh/case.foam', 'bar-mesh/'],
    ['xdmf', 'bar-mesh.xdmf', ''],
  ]) {
    const zip = await finish(page, format);
    const files = unzipSync(zip);
    const readCompanion = (path) => files[folder + path];
    const mesh = await readMeshAsync(files[name], name, { readCompanion });
    expect(zip.fileName).toBe('bar-mesh.zip');
    expect(mesh.cellTypes.filter((type) => type === CellType.prism)).toHaveLength(prisms);
    expect(patchesOf(mesh).lid).toEqual([2, 0, 0, 1]);
    expect(await page.locator('#warnings li').allTextContents()).toEqual([]);
  }
});

test('heat is solved on named patches, and the mesh is adapted to it', async () => {
  const page = await openBar();
  await clickModel(page, ...END);
  await typeIn(page, 'cold');
  await goTo(page, 'heat');
  await clickModel(page, ...END);
  await typeIn(page, '20');
  await set(page, 'source', 1);
  // With its other faces insulated, the bar has u = 22 - x² / 2.
  expect(await fact(page, 'Heat out at cold')).toBe('2');
  expect(await fact(page, 'Temperature u')).toMatch(/^20 to (22|21\.9)/);
  expect(await legend(page)).toEqual([expect.stringMatching(/^u: 20/)]);

  await set(page, 'adapt', 1);
  await set(page, 'tets', 500);
  const tets = await number(page, 'Tets');
  expect(Math.abs(tets - 500)).toBeLessThan(125);
  await goTo(page, 'faces');
  await set(page, 'patches.0.name', 'sink');
  const mesh = readMesh(await finish(page, 'vtu'), 'vtu');
  expect([toTetMesh(mesh).tets.length / 4, patchesOf(mesh).sink]).toEqual([tets, [1, 1, 0, 0]]);
  const errors = mesh.pointData[0].values.map((u, v) =>
    Math.abs(u - 22 + mesh.points[3 * v] ** 2 / 2),
  );
  expect(Math.max(...errors)).toBeLessThan(0.02);
});

test('a STEP file is dropped, and its solids are materials in their own colours', async () => {
  const page = await open('file?step=file&size=10');
  const { name, bytes } = example('stand.step');
  expect(await drop(page, name, bytes)).toBe('done');
  await goTo(page, 'mesh');
  expect(await legend(page)).toEqual(['base', 'post_1', 'post_2']);
  const pictures = new Set([await picture(page)]);
  for (const colour of ['patch', 'quality']) {
    await set(page, 'colour', colour);
    pictures.add(await picture(page));
  }
  expect([pictures.size, await legend(page)]).toEqual([3, ['worst angle 0°60°']]);
  const mesh = tetrahedralize(await readCad(bytes, name), { size: '10%' });
  expect(digest(await finish(page, 'exo'))).toBe(digest(writeMesh(mesh, 'exo')));
});

test.each([
  ['bracket.obj', readSurface, 'envelope'],
  ['cell.nrrd', readImage, 'cleave'],
  ['pawn-draco.glb', readSurfaceAsync, 'stuff'],
  ['pawn-meshopt.glb', readSurfaceAsync, 'stuff'],
])('an uploaded %s gives the bytes of Node', async (name, read, method) => {
  const page = await open(`file?step=file&size=8&method=${method}`);
  const { bytes } = example(name);
  expect(await upload(page, { [name]: bytes })).toBe('done');
  const mesh = tetrahedralize(await read(bytes, name), { size: '8%', method });
  expect(digest(await finish(page, 'msh'))).toBe(digest(writeMesh(mesh, 'msh')));
});

test('the folder of an OpenFOAM case is dropped', async () => {
  const mesh = blockOfTets();
  const folder = withFiles(written(mesh, 'duct/case.foam'));
  const page = await open('file?step=file');
  expect(await dropPath(page, join(folder.path, 'duct'))).toBe('done');
  expect([await fact(page, 'File'), await number(page, 'Tets')]).toEqual([
    'duct/case.foam',
    mesh.tets.length / 4,
  ]);
});

test('a dropped mesh is split, improved and simplified', async () => {
  const page = await open('file?step=file');
  await drop(page, 'block.msh', writeMesh(hybridBlock(6, undefined, 0.4), 'msh'));
  expect(await number(page, 'Hexahedra')).toBeGreaterThan(0);
  await goTo(page, 'mesh');
  const [tets, angles] = [await number(page, 'Tets'), await fact(page, 'Dihedral angles')];
  await set(page, 'then', 'improve');
  expect(parseFloat(await fact(page, 'Dihedral angles'))).toBeGreaterThan(parseFloat(angles));
  await set(page, 'then', 'simplify');
  const mesh = readMesh(await finish(page, 'bdf'), 'bdf');
  expect(toTetMesh(mesh).tets.length / 4).toBeLessThan(tets / 3);
  expect(validate(mesh)).toMatchObject({ valid: true, volume: expect.closeTo(1, 2) });
});

test("defects and the audit's warnings are pinned to the model, and clearing forgets the file", async () => {
  const page = await open('file?step=file&method=stuff&size=15');
  await drop(page, 'cup.stl', writeMesh(boxSurface(undefined, undefined, [0, 1, 2, 3, 4]), 'stl'));
  const codes = () => page.locator('#warnings code').allTextContents();
  const pinFromMiddle = async () => {
    const [pin, canvas] = [
      await page.locator('#pins .badge').boundingBox(),
      await page.locator('canvas').boundingBox(),
    ];
    return (pin.x - canvas.x - canvas.width / 2) / canvas.height;
  };
  expect(await codes()).toEqual(['hole']);
  expect(await pinFromMiddle()).toBeCloseTo(END[0], 1);
  await page.click('#warnings button');
  await settle(page);
  expect(await pinFromMiddle()).toBeCloseTo(0, 2);

  await page.click('#reset');
  await goTo(page, 'mesh');
  expect(await codes()).toContain('volume-error');
  expect(await page.locator('#pins .badge:visible').count()).toBeGreaterThan(0);
  await goTo(page, 'file');
  await page.click('#clear');
  await settle(page);
  expect([await fact(page, 'File'), await codes()]).toEqual(['knot.stl', []]);
});

test('the page answers while it meshes, Cancel stops the work, and the next run works', async () => {
  const page = await openBar();
  await goTo(page, 'mesh');
  const tets = await number(page, 'Tets');
  // Millions of tets, which take far longer than the rest of this test.
  await page.fill('[name=size]', '0.6');
  await page.waitForSelector('#progress[value]');

  // A thread that was meshing could draw no frame, and take no click.
  await page.evaluate(async () => {
    for (let n = 0; n < 10; n++) await new Promise(requestAnimationFrame);
  });
  const drawn = await triangles(page);
  await page.fill('[name=cut]', '30');
  await expect.poll(() => triangles(page), { timeout: 60_000 }).toBeLessThan(drawn);
  expect(await page.getAttribute('body', 'data-state')).toBe('working');

  await page.click('#cancel');
  expect([await settle(page), await number(page, 'Tets')]).toEqual(['cancelled', tets]);
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
  expect(await set(page, 'size', 15)).toBe('done');
  expect(await number(page, 'Tets')).toBeLessThan(tets);
});

test('names stay text, and a bad file or name shows its error and leaves the picture up', async () => {
  const page = await open('file?step=file&size=15');
  const markup = '<b><img src=x>';
  const patched = String(example('bracket.obj').bytes).replace(/^([go]) web/m, '$1 <img>');
  expect(await upload(page, { [`${markup}.obj`]: patched })).toBe('done');
  expect([await fact(page, 'File'), await legend(page)]).toEqual([
    `${markup}.obj`,
    expect.arrayContaining(['<img>']),
  ]);
  await goTo(page, 'faces');
  await clickModel(page, ...FRONT);
  expect(await typeIn(page, markup)).toBe('failed');
  expect(await page.textContent('#error')).toContain(`not "${markup}"`);
  expect(await set(page, 'patches.0.name', '<b>bold')).toBe('done');
  expect(await legend(page)).toContain('<b>bold');
  expect(await page.locator('main :is(b, img)').count()).toBe(0);

  expect(await upload(page, { [`${markup}.stl`]: 'solid\nfacet normal oops' })).toBe('failed');
  expect(await page.textContent('#error')).toContain(`${markup}.stl: `);
  expect([await fact(page, 'File'), await page.locator('main :is(b, img)').count()]).toEqual([
    `${markup}.obj`,
    0,
  ]);
});

test('a URL from before the steps shows its mesh, and every step fits a phone with all controls labelled', async () => {
  const page = await open('file?example=cell&size=8&cut=50&colour=labels&method=cleave&graded=1', {
    viewport: { width: 340, height: 700 },
  });
  const { bytes, name } = example('cell.nrrd');
  const { tets } = tetrahedralize(readImage(bytes, name), { size: '8%', graded: true });
  expect([await number(page, 'Tets'), await page.inputValue('[name=colour]')]).toEqual([
    tets.length / 4,
    'labels',
  ]);
  for (const step of ['file', 'faces', 'mesh', 'layers', 'heat', 'download']) {
    await goTo(page, step);
    for (const add of await page.locator('.add:visible').all()) await add.click();
    await settle(page);
    const unlabelled = await page.$$eval('input, select, button', (controls) =>
      controls
        .filter(
          (each) =>
            !(
              each.ariaLabel ||
              each.labels[0]?.textContent ||
              (each.tagName === 'BUTTON' && each.textContent)
            ),
        )
        .map((each) => each.outerHTML),
    );
    expect([unlabelled, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      [],
      340,
    ]);
  }
});
