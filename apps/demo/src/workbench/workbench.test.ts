import { inspectMesh } from '@tetkit/mesher';
import { expect, test } from 'vitest';
import { placesIn } from '../page/places.js';
import { example, make } from '../scripts.fixture.js';
import { editForPick, followPatches } from './edits.js';
import { blockOfTets, boxSurface, written } from './inputs.fixture.js';

const BOX = written(boxSurface(), 'box.stl');
const ENDS = [
  { name: 'cold', where: '@0,0.5,0.5' },
  { name: 'hot', where: '@2,0.5,0.5' },
];
const condition = (patch, kind, value) => ({ patch, kind, value, transfer: '' });
const HEAT = {
  step: 'heat',
  size: 15,
  patches: ENDS,
  heat: [condition('cold', 'temperature', '10'), condition('hot', 'flux', '6')],
};

test('a bar conducts heat as theory says, and another conductivity does not mesh it again', async () => {
  const first = await make('file', HEAT, BOX);
  expect(Object.fromEntries(first.facts)).toMatchObject({
    'Temperature u': '10 to 22',
    'Heat out at cold': '6',
    'Heat in at hot': '6',
  });
  expect([first.paints[0].key, first.warnings]).toEqual(['points:u', []]);
  const second = await make('file', { ...HEAT, conductivity: 3 }, BOX);
  expect(Object.fromEntries(second.facts)['Temperature u']).toBe('10 to 14');
  expect([first.stages.has('meshing'), second.stages.has('meshing')]).toEqual([true, false]);
});

test('a size in a box makes the tets small there, and only there', async () => {
  const boxes = [{ from: '0,0,0', to: '0.5,1,1', size: '0.15' }];
  const { centres } = (await make('file', { size: 15, boxes }, BOX)).panels[0].solid;
  const xs = centres.filter((_, at) => at % 3 === 0);
  expect(xs.filter((x) => x < 0.5).length).toBeGreaterThan(5 * xs.filter((x) => x > 1.5).length);
});

test('a hole is outlined and has a place, and its cap can be named', async () => {
  const files = written(boxSurface([1e3, 0, 0], [2, 1, 1], [0, 1, 2, 3, 4]), 'cup.stl');
  const { defects, panels, frame } = await make('file', 'step=file', files);
  expect(defects.map(({ code, message }) => [code, placesIn(message, frame)])).toEqual([
    ['hole', [[1002, 0.5, 0.5]]],
  ]);
  expect([...panels[0].lines[0].points.filter((_, at) => at % 3 === 0)]).toEqual(
    Array(8).fill(1002),
  );

  const settings = { size: 15, patches: [{ name: 'outlet', where: '@1002,0.4,0.6' }] };
  const preview = await make('file', { ...settings, step: 'faces' }, files);
  const { mesh } = (await make('file', { ...settings, step: 'download' }, files)).download;
  expect(preview.panels[0].solid.patchNames.toSorted()).toEqual(['boundary', 'outlet']);
  expect(inspectMesh(mesh).patches.find(({ name }) => name === 'outlet').area).toBeCloseTo(1);
});

test("the audit's warnings have places, also when the mesh is remembered", async () => {
  for (const step of ['mesh', 'download']) {
    const { warnings, frame } = await make('file', { step, method: 'stuff', size: 15 }, BOX);
    const { message } = warnings.find(({ code }) => code === 'volume-error');
    expect(placesIn(message, frame)).toHaveLength(1);
  }
});

test('an inverted tet is marked, and is a warning in every later step until it is mended', async () => {
  const mesh = blockOfTets();
  const points = mesh.points.map((x, at) =>
    at % 3 === 0 && mesh.points.subarray(at, at + 3).every((y) => y === 0.5) ? 1.2 : x,
  );
  const files = written({ ...mesh, points }, 'tangled.vtu');
  const { defects, panels, frame } = await make('file', 'step=file', files);
  expect([defects[0].code, placesIn(defects[0].message, frame).length]).toEqual([
    'not-positive',
    1,
  ]);
  expect(panels[0].lines[0].points).toContain(1.2);
  const codes = async (query) =>
    (await make('file', query, files)).warnings.map(({ code }) => code);
  expect((await codes('step=download')).filter((code) => code === 'not-positive')).toHaveLength(1);
  expect(await codes('step=download&then=improve')).toEqual([]);
});

test('several materials start coloured by material, and one by quality', async () => {
  const mesh = blockOfTets();
  const materials = new Int32Array(mesh.tets.length / 4).map((_, tet) => 1 + (tet % 2));
  const two = written({ ...mesh, materials, materialNames: { 1: 'clay', 2: 'sand' } }, 'two.vtu');
  const [paint] = (await make('file', '', two)).paints;
  expect([paint.label, ...paint.legend.map(({ name }) => name)]).toEqual([
    'material',
    'clay',
    'sand',
  ]);
  expect((await make('file', '', written(mesh, 'one.vtu'))).paints[0].label).toBe('quality');
});

test('what has no effect is told: a row that is not filled in, and a file that does not belong', async () => {
  const files = [...written(blockOfTets(), 'a.vtu'), { ...example('rock.obj'), name: 'notes.txt' }];
  const { warnings } = await make(
    'file',
    { step: 'download', heat: [condition('a', 'flux', '')] },
    files,
  );
  expect(warnings.map(({ code }) => code)).toEqual(['files-unused', 'row-left-out']);
});

test.each([
  [{ patches: [{ name: 'a=b', where: 'x<1' }] }, /patch's name must be without "="/],
  [{ patches: [{ name: 'a', where: '@1,2' }] }, /point of a must be three numbers/],
  [{ boxes: [{ from: '5,5,5', to: '6,6,6', size: '1' }] }, /a box must .* meet the model/],
  [{ sizes: [{ patch: 'hot', size: '-1' }] }, /size of hot must be a length above 0/],
  [{ heat: [condition('hot', 'flux', '1')] }, /do not fix the temperature/],
  [{ heat: [...HEAT.heat, condition('hot', 'flux', '1')] }, /hot has two conditions/],
  [{ conductivity: 'much' }, /conductivity must be a number, not "much"/],
])('%j is refused', async (settings, message) => {
  await expect(make('file', { ...HEAT, ...settings }, BOX)).rejects.toThrow(message);
});

test.each([
  ['empty.stl', 'solid a\nendsolid a\n', /empty.stl: it holds no points/],
  ['drawing.pdf', '%PDF', /drawing.pdf: its format is not known.* step, /],
])('%s is refused by its name', async (name, text, message) => {
  const files = [{ name, bytes: new TextEncoder().encode(text) }];
  await expect(make('file', 'step=file', files)).rejects.toThrow(message);
});

test.each([
  [[0.123456789, -1e-9, 1], 1, '@0.1235,0,1'],
  [[1e6 + 0.123456, 0, 0], 1, '@1000000.1235,0,0'],
  [[1.23456789e-7, 0, 0], 1e-6, '@1.235e-7,0,0'],
])('a click at %j on a model of radius %d is rounded to %s', (point, radius, where) => {
  const { changes } = editForPick(
    { step: 'faces', patches: '[]' },
    { point, patch: 'boundary' },
    radius,
    false,
  );
  expect(JSON.parse(changes.patches)).toEqual([{ name: 'patch1', where }]);
});

test('rows follow a patch that is renamed, and go with one that is removed', () => {
  const settings = {
    patches: JSON.stringify(ENDS),
    sizes: '[]',
    heat: '[]',
    walls: '[{"patch":"hot"},{"patch":"rim"}]',
  };
  const wallsAfter = (patches) => followPatches(settings, JSON.stringify(patches)).walls;
  expect(wallsAfter(ENDS.with(1, { ...ENDS[1], name: 'warm' }))).toBe(
    '[{"patch":"warm"},{"patch":"rim"}]',
  );
  expect(wallsAfter([ENDS[0]])).toBe('[{"patch":"rim"}]');
});
