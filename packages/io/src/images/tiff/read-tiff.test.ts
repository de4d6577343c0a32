import { randomNumbers } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { expandLzw } from '../../bytes/lzw.js';
import { readImageAsync, readSlices } from '../read-slices.js';
import { packLzw, tiff } from '../slices.fixture.js';

const PAGES = [0, 1].map((k) => [0, 1, 2].map((j) => [7, 7, 0, 90, 3].map((x) => x + j + 10 * k)));
const diagonal = ({ affine }) => [affine[0], affine[5], affine[10]];

async function read(bytes, options = {}) {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const image = await (Array.isArray(bytes)
    ? readSlices(bytes, { ...options, onWarning })
    : readImageAsync(bytes, 'a.tif', { ...options, onWarning }));
  return { ...image, warnings };
}

test.each([1, 5, 8, 32773])(
  'every kind of number and layout is read with compression %i',
  async (compression) => {
    const scales = {
      Uint8: 1,
      Int8: -1,
      Uint16: 600,
      Int16: -300,
      Uint32: 4e7,
      Int32: -2e7,
      Float32: 0.25,
      Float64: 0.1,
    };
    for (const [type, scale] of Object.entries(scales)) {
      const pages = PAGES.map((rows) => rows.map((row) => row.map((x) => x * scale + 0)));
      for (const layout of [
        {},
        { little: false, tile: 2, differenced: type[0] !== 'F' && [5, 8].includes(compression) },
      ]) {
        expect(
          await read(tiff(pages, { type, compression, ...layout }), { spacing: [1, 2, 3] }),
        ).toEqual({
          values: globalThis[`${type}Array`].from(pages.flat(2)),
          shape: [5, 3, 2],
          affine: [1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 0],
          warnings: [],
        });
      }
    }
  },
);

test('LZW data is expanded through every length of code, and past a full table', () => {
  const random = randomNumbers(1);
  const bytes = Uint8Array.from({ length: 30000 }, (_, at) =>
    at % 1000 < 200 ? 5 : 16 * random(),
  );
  const out = new Uint8Array(bytes.length);
  expandLzw(Uint8Array.from(packLzw(bytes)), out);
  expect(out.join()).toBe(bytes.join());
});

test.each([
  [2, '2143'],
  [3, '4321'],
  [4, '3412'],
])('orientation %i is turned upright', async (orientation, order) => {
  const bytes = tiff(
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    { type: 'Int16', tags: { 274: [orientation] } },
  );
  expect((await read(bytes)).values.join('')).toBe(order);
});

test.each([
  ['ImageJ=1.53\nimages=2\nslices=2\nunit=mm\nspacing=3\n', [0.5, 0.25, 3], []],
  ['<OME><Pixels SizeZ="2" PhysicalSizeX="1" PhysicalSizeY="2" PhysicalSizeZ="4"/>', [1, 2, 4], []],
  ['for printing', [1, 1, 1], ['unknown-spacing']],
])('the description %j gives the spacing, or a warning does', async (text, spacing, warnings) => {
  const image = await read(tiff(PAGES, { tags: { 270: text, 282: [2], 283: [4] } }));
  expect([diagonal(image), image.warnings]).toEqual([spacing, warnings]);
});

test('pixels for each centimetre give millimetres, but no depth', async () => {
  const image = await read(tiff(PAGES, { tags: { 282: [20], 283: [40], 296: [3] } }));
  expect([diagonal(image), image.warnings]).toEqual([[0.5, 0.25, 0.5], ['unknown-spacing']]);
});

test('files are stacked in the order of their numbers, and a gap is warned of', async () => {
  const files = (...numbers) => numbers.map((n) => ({ name: `s${n}.tif`, bytes: tiff([[[n]]]) }));
  const others = ['notes.txt', '._s9.tif', 'README'].map((name) => ({
    name,
    bytes: Uint8Array.of(1),
  }));
  const options = { spacing: [1, 1, 1] };
  expect(await read([...files(10, 8, 9, 11), ...others], options)).toMatchObject({
    values: Uint8Array.of(8, 9, 10, 11),
    warnings: [],
  });
  expect((await read(files(1, 2, 4), options)).warnings).toEqual(['uneven-slices']);
  await expect(read([...files(1), { name: 's2.tif', bytes: tiff([[[1, 2]]]) }])).rejects.toThrow(
    's2.tif: it has 2×1',
  );
});

const looped = tiff(PAGES);
looped.copyWithin(-4, 4, 8);

test.each([
  [tiff(PAGES, { tags: { 277: [3] } }), 'colours'],
  [tiff(PAGES, { compression: 7 }), 'JPEG'],
  [
    tiff([...PAGES, ...PAGES], { tags: { 270: 'ImageJ=1\nimages=4\nchannels=2\nslices=2' } }),
    'channels',
  ],
  [tiff([...PAGES, ...PAGES], { tags: { 270: '{"shape": [2, 2, 3, 5]}' } }), '4D'],
  [tiff(PAGES, { tags: { 270: 'ImageJ=1\nimages=4' } }), '4 slices, but has 2'],
  [tiff(PAGES, { tags: { 256: [1e5], 257: [1e5] } }), 'maxExpandedBytes'],
  [looped, 'loop'],
])('a bad file is refused with the reason %#', async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});
