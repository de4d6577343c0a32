import { expect, test, vi } from 'vitest';
import { readImageAsync, readSlices } from '../read-slices.js';
import { dicom, SYNTAX_ENDINGS } from '../slices.fixture.js';

const pixelsAt = (x) => [-5, 0, 0, 300, 2, 1].map((value) => value + x);
/** The fixture's normal is -x, so the slices come in this order. */
const PLACES = [12, 10, 8];
const AFFINE = [0, 0, -2, 12, 0.25, 0, 0, 20, 0, -0.5, 0, 30];
const position = (x, y = 20) => ({ '0020,0032': `${x}\\${y}\\30` });

/** A file at each x, with names and instance numbers that are in another order. */
const series = (places, more?, syntax = 'explicit') =>
  places.map((x, n) => ({
    name: `IM${(n + 1) % places.length}`,
    bytes: dicom(pixelsAt(x), { ...position(x), '0020,0013': String(x), ...more?.(x) }, syntax),
  }));

/** Zeros lose their signs. */
const plain = ({ values, shape, affine }) => [[...values], shape, affine.map((x) => x + 0)];
const EXPECTED = [PLACES.flatMap(pixelsAt), [3, 2, 3], AFFINE];

test.each(Object.keys(SYNTAX_ENDINGS))(
  'a series in the %s syntax is ordered by position',
  async (syntax) => {
    const onWarning = vi.fn();
    expect(plain(await readSlices(series(PLACES, undefined, syntax), { onWarning }))).toEqual(
      EXPECTED,
    );
    expect(onWarning).not.toHaveBeenCalled();
  },
);

test.each(['implicit', 'explicit'])('%s files need no preamble', async (syntax) => {
  const files = series(PLACES, undefined, syntax).map(({ name, bytes }) => ({
    name,
    bytes: bytes.subarray(140 + bytes[138]),
  }));
  expect(plain(await readSlices(files))).toEqual(EXPECTED);
});

test('the frames of an enhanced file are slices', async () => {
  const bytes = dicom([8, 12, 10].flatMap(pixelsAt), {
    '0028,0008': '3',
    '0028,0030': undefined,
    '5200,9229': [{ '0028,9110': [{ '0028,0030': '0.5\\0.25' }] }],
    '5200,9230': [8, 12, 10].map((x) => ({ '0020,9113': [position(x)] })),
  });
  expect(plain(await readImageAsync(bytes, 'a.dcm'))).toEqual(EXPECTED);
});

test('a tilted gantry shears the transform', async () => {
  const { affine } = await readSlices(series(PLACES, (x) => position(x, 8 + x)));
  expect([affine[2], affine[6], affine[7]]).toEqual([-2, -2, 20]);
});

test('each slice has its own scale, and only its stored bits count', async () => {
  const scaled = await readSlices(
    series(PLACES, (x) => ({ '0028,1053': `${x / 4}`, '0028,1052': '-1024' })),
  );
  expect([...scaled.values]).toEqual(
    PLACES.flatMap((x) => pixelsAt(x).map((stored) => (x / 4) * stored - 1024)),
  );
  const masked = dicom([0x7001, 0x0fff, 0x0800, 0x07ff, 0, -2], {
    '0028,0101': 12,
    '0028,0102': 11,
  });
  expect((await readImageAsync(masked, 'a.dcm')).values).toEqual(
    Int16Array.of(1, -1, -2048, 2047, 0, -2),
  );
});

test('of several series, one must be chosen', async () => {
  const files = [
    ...series(PLACES),
    ...series([1], () => ({ '0020,000e': '9.9', '0020,0011': '7', '0008,103e': 'scout' })),
  ];
  await expect(readSlices(files)).rejects.toThrow(
    /4 \("", 3 files\), 7 \("scout", 1 files\).*--series/,
  );
  expect(plain(await readSlices(files, { series: '4' }))).toEqual(EXPECTED);
});

test.each([
  ['unknown-spacing', () => ({ '0020,0032': undefined })],
  ['data-dropped', () => ({ '7fe0,0010': new Uint8Array(16) })],
  ['data-dropped', (x) => (x === 8 ? { '7fe0,0010': undefined } : {})],
])('a guess or a lost slice gets the warning %s', async (code, more) => {
  const onWarning = vi.fn();
  await readSlices(series(PLACES, more), { onWarning });
  expect(onWarning.mock.calls).toMatchObject([[{ code }]]);
});

test.each([
  [series([14, 12, 8, 6]), 'uneven: 4 from IM2 to IM3, but 2 elsewhere'],
  [series([12, 12, 10]), 'same plane'],
  [series(PLACES, undefined, '.4.70'), '1.2.840.10008.1.2.4.70 (lossless JPEG)'],
  [series(PLACES, () => ({ '0028,0002': 3 })), 'colours'],
  [series(PLACES, (x) => ({ '0028,0030': `${x}\\1` })), 'the size of their pixels'],
  [series(PLACES, (x) => (x === 8 ? { '0020,0037': '1\\0\\0\\0\\1\\0' } : {})), 'orientation'],
  [series(PLACES, () => ({ '0028,0100': 8 })), 'explain only 6'],
  [series(PLACES, () => ({ '0028,0010': 60000, '0028,0011': 60000 })), 'maxExpandedBytes'],
])('a series that is no volume is refused with the reason %#', async (files, message) => {
  await expect(readSlices(files)).rejects.toThrow(message);
});
