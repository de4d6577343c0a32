import { gzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readImage } from './read-image.js';

const VALUES = [1, -2, 3, 400, 5, 6];
const ROWS = [0, 2, 0, 10, -1, 0, 0, 20, 0, 0, 3, 30];

function voxels(little) {
  const view = new DataView(new ArrayBuffer(12));
  VALUES.forEach((value, n) => view.setInt16(2 * n, value, little));
  return new Uint8Array(view.buffer);
}

function nifti({
  version = 1,
  little = true,
  sizes = [3, 3, 2, 1],
  codes = [0, 1],
  scaling = [0, 0],
} = {}) {
  const wide = version === 2;
  const start = wide ? 544 : 352;
  const bytes = new Uint8Array(start + 12);
  const view = new DataView(bytes.buffer);
  const [real, step] = wide ? ['Float64', 8] : ['Float32', 4];
  const put = (type, width, offsets, values) =>
    values.forEach((value, n) =>
      view[`set${type}`](
        offsets[version - 1] + width * n,
        type === 'BigInt64' ? BigInt(value) : value,
        little,
      ),
    );
  put('Int32', 4, [0, 0], [start - 4]);
  put('Uint8', 1, [344, 4], [110, 43, 48 + version]);
  put('Int16', 2, [70, 12], [4]);
  put(wide ? 'BigInt64' : 'Int16', wide ? 8 : 2, [40, 16], sizes);
  put(real, step, [76, 104], [-1, 1, 2, 3]);
  put(wide ? 'BigInt64' : 'Float32', 0, [108, 168], [start]);
  put(real, step, [112, 176], scaling);
  put(wide ? 'Int32' : 'Int16', wide ? 4 : 2, [252, 344], codes);
  put(real, step, [256, 352], [0, 0, Math.SQRT1_2, 7, 8, 9, ...ROWS]);
  bytes.set(voxels(little), start);
  return bytes;
}

const text = (words) => new TextEncoder().encode(words);
const HEAD =
  'NRRD0004\n# made up\ntype: short\ndimension: 3\nsizes: 3 2 1\nspace directions: (0,-1,0) (2, 0, 0) (0,0,3)\nspace origin: (10,20,30)\n';
const nrrd = (lines, data = []) => Uint8Array.from([...text(`${HEAD}${lines}\n\n`), ...data]);
const plain = ({ values, shape, affine }) => [[...values], shape, affine];

test.each([1, 2].flatMap((version) => [true, false].map((little) => ({ version, little }))))(
  'NIfTI %j',
  (kind) => {
    expect(plain(readImage(gzipSync(nifti(kind)), 'a.nii.gz'))).toEqual([VALUES, [3, 2, 1], ROWS]);
    const { values, affine } = readImage(
      nifti({ ...kind, codes: [1, 0], scaling: [0.5, 1] }),
      'a.nii',
    );
    expect([...values]).toEqual(VALUES.map((value) => value / 2 + 1));
    [0, -2, 0, 7, 1, 0, 0, 8, 0, 0, -3, 9].forEach((entry, at) =>
      expect(affine[at]).toBeCloseTo(entry, 6),
    );
  },
);

test.each([
  ['raw', nrrd('encoding: raw\nendian: big', voxels(false))],
  [
    'gzip',
    nrrd(
      'encoding: gzip\nendian: little\nbyte skip: 2',
      gzipSync(Uint8Array.from([9, 9, ...voxels(true)])),
    ),
  ],
  [
    'text with CRLF',
    text(`${HEAD}encoding: ascii\n\n${VALUES.join(' ')}\n`.replaceAll('\n', '\r\n')),
  ],
  ['detached', text(`${HEAD}encoding: raw\nbyte skip: -1\ndata file: b.raw`)],
])('NRRD, %s', (_, bytes) => {
  expect(
    plain(
      readImage(bytes, 'a.nrrd', { readCompanion: () => Uint8Array.from([0, ...voxels(true)]) }),
    ),
  ).toEqual([VALUES, [3, 2, 1], ROWS]);
});

test('segments keep their names', () => {
  expect(
    readImage(
      nrrd('encoding: raw\nSegment0_LabelValue:=5\nSegment0_Name:=left: lung', voxels(true)),
      'a.seg.nrrd',
    ).labelNames,
  ).toEqual({ 5: 'left: lung' });
});

test.each([
  ['a.nii', nifti({ sizes: [4, 3, 1, 1, 2] }), /4D/],
  ['a.nii', nifti({ sizes: [3, 3, 0, 1] }), /empty/],
  ['a.nii', nifti().subarray(0, 360), /cut short/],
  ['a.nii', new Uint8Array(2), /header/],
  ['a.nii.gz', gzipSync(nifti()).subarray(0, 40), /damaged/],
  ['a.nhdr', nrrd('encoding: raw\ndata file: gone.raw'), /gone.raw is missing/],
  ['a.nrrd', nrrd('encoding: bzip2'), /raw or gzip/],
  ['a.nrrd', nrrd('encoding: text', text('1 2 x 4 5 6')), /voxel 2/],
  ['a.nrrd', nrrd('sizes: 2 3 2 1\nspace directions: none (1,0,0) (0,1,0) (0,0,1)'), /4D/],
])('a bad %s is refused with the reason', (name, bytes, message) => {
  expect(() => readImage(bytes, name)).toThrow(message);
});
