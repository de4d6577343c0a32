import { expect, test, vi } from 'vitest';
import { signedVolume } from '@tetkit/surface/fixtures';
import { ascii, textVariants } from '../files.fixture.js';
import { readMesh, readSurface } from '../index.js';
import { SURFACE_FILES, TET_VOLUME, TEXT_SURFACES } from './surfaces.fixture.js';

const read = (name, options?) => readSurface(SURFACE_FILES[name], name, options);
const figures = (surface) => [
  surface.points.length / 3,
  surface.triangles.length / 3,
  signedVolume(surface),
];

test.each(Object.keys(SURFACE_FILES))('reads %s', (name) => {
  const onWarning = vi.fn();
  expect(figures(read(name, { onWarning }))).toEqual([4, 4, TET_VOLUME]);
  expect(onWarning).not.toHaveBeenCalled();
});

test.each(Object.entries(TEXT_SURFACES))('reads %s however it was saved', (name, text) => {
  for (const [variant, bytes] of Object.entries(textVariants(text))) {
    expect(figures(readSurface(bytes, name)), variant).toEqual([4, 4, TET_VOLUME]);
  }
});

test.each(['two solids.stl', 'groups.obj'])('%s has named patches', (name) => {
  expect(read(name)).toMatchObject({
    patches: Int32Array.of(1, 2, 2, 2),
    patchNames: { 1: 'lid', 2: 'side walls' },
  });
});

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';

test('the polylines and points of an OBJ file are named cells', () => {
  const text = `${TRIANGLE}l 1 2\ng lid\nf 1 2 3\ng wire\nl 1/1 2/2 -1/3\ng lid\nl 3 1\no tip\np 2\n`;
  expect(readMesh(ascii(text), 'obj')).toMatchObject({
    cells: Int32Array.of(0, 1, 0, 1, 2, 0, 1, 1, 2, 2, 0, 1),
    labels: Int32Array.of(0, 1, 1, 1, 2, 1),
    patchNames: { 1: 'lid' },
    lineNames: { 1: 'wire', 2: 'lid' },
    vertexNames: { 1: 'tip' },
  });
});

test.each([
  ['Part #1', 'Part #1'],
  ['Part # 2', 'Part # 2'],
  ['#3', '#3'],
  ['bolt#a', 'bolt#a'],
  ['wall # the outer one', 'wall'],
  ['c\x9cur \x8akoda\x96\xe9\x80', 'cœur Škoda–é€'],
])('the OBJ group %j is called %j', (line, name) => {
  const bytes = Buffer.from(`${TRIANGLE}g ${line}\nf 1 2 3\n`, 'latin1');
  expect(readMesh(bytes, 'obj').patchNames).toEqual({ 1: name });
});

test('fields and colours are kept', () => {
  expect(read('little.ply').pointData).toEqual([
    { name: 'heat', components: 1, values: Uint8Array.of(0, 1, 2, 3) },
  ]);
  expect(read('continued.obj').pointData).toMatchObject([{ name: 'color', components: 3 }]);
  expect(read('colours.off')).toMatchObject({
    pointData: [{ name: 'normal' }, { name: 'color', components: 4 }],
    cellData: [{ components: 3 }],
  });
});

test.each(Object.keys(SURFACE_FILES).filter((name) => !name.endsWith('obj')))(
  '%s is refused when cut short',
  (name) => {
    const bytes = SURFACE_FILES[name];
    for (const share of [0.3, 0.6, 0.85]) {
      expect(() => readSurface(bytes.subarray(0, Math.floor(share * bytes.length)), name)).toThrow(
        expect.objectContaining({ code: 'bad-file' }),
      );
    }
  },
);

test.each([
  ['obj', 'v 0 0 0\nf 1 1 0\n', 'line 2 names vertex 0 of 1'],
  ['obj', 'v 0 0 0\nf 1 1 4294967297\n', 'names vertex 4294967297'],
  ['obj', 'v 0 0 0\nf 1 1', 'line 2: expected a third vertex'],
  ['obj', 'v 0 0\nv 1 1 1\n', 'line 1: expected a coordinate'],
  ['obj', 'v 0,5 0 0\n', 'write decimals with a point'],
  ['obj', 'v 0 0 1e999\n', 'line 1 is not finite'],
  ['obj', '<html>\n', 'not an OBJ statement'],
  ['obj', 'v 0 0 0\ncstype bezier\n', 'free-form'],
  ['off', 'OFF\n2000000000 1 0\n', 'too short for the 2000000000 vertices'],
  ['off', 'OFF\n1 1 0\n0 0 0\n3 0 0 1\n', 'line 4: face 0 names vertex 1 of 1'],
  ['ply', TEXT_SURFACES['heat.ply'].replace('3 0 3 2', '3 0 3 -2'), 'face 3 names vertex -2 of 4'],
  ['ply', TEXT_SURFACES['heat.ply'].replace('float z', 'float w'), 'x, y and z'],
  ['stl', '', 'empty'],
  ['step', 'ISO-10303-21;', 'the extension must be one of'],
])('names the fault of bad %s %#', (name, text, message) => {
  expect(() => readSurface(ascii(text), name)).toThrow(message);
});
