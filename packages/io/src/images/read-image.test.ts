import { gzipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { readMesh } from '../read.js';
import { bare, HEAD, meta, nifti, nrrd, ROWS, text, VALUES, voxels } from './images.fixture.js';
import { readImage } from './read-image.js';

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
  ['hex', nrrd('encoding: hex', text(Buffer.from(voxels(true)).toString('hex')))],
  ['detached', text(`${HEAD}encoding: raw\nbyte skip: -1\ndata file: b.raw`)],
])('NRRD, %s', (_, bytes) => {
  expect(
    plain(
      readImage(bytes, 'a.nrrd', { readCompanion: () => Uint8Array.from([0, ...voxels(true)]) }),
    ),
  ).toEqual([VALUES, [3, 2, 1], ROWS]);
});

test.each([
  ['raw', meta('', voxels(true))],
  ['big-endian', meta('ElementByteOrderMSB = True', voxels(false))],
  ['zlib', meta('CompressedData = True', zlibSync(voxels(true)))],
  ['gzip', meta('CompressedData = True', gzipSync(voxels(true)))],
  ['text', meta('BinaryData = False', text(VALUES.join(' ')))],
  ['after a header', meta('HeaderSize = 1', [], 'a b.raw')],
  ['at the end', meta('HeaderSize = -1', [], 'a b.raw')],
  ['numbered', meta('', [], 'row%02d.raw 8 10 2')],
  ['listed', meta('', text('row08.raw\nrow10.raw\n'), 'LIST')],
])('MetaImage, %s', (_, bytes) => {
  const files = {
    'a b.raw': Uint8Array.from([0, ...voxels(true)]),
    'row08.raw': voxels(true).subarray(0, 6),
    'row10.raw': voxels(true).subarray(6),
  };
  const image = readImage(bytes, 'a.mhd', { readCompanion: (name) => files[name] });
  expect(plain(image)).toEqual([VALUES, [3, 2, 1], ROWS]);
});

test.each([
  [
    'axis mins: 10 20 30\naxis maxs: 16 22 28\ncenterings: node node node',
    [3, 2, -2],
    [10, 20, 30],
  ],
  ['axis mins: 10 20 30\naxis maxs: 16 22 28', [2, 1, -1], [11, 20.5, 29.5]],
  ['axismins: 10 20 nan\nspacings: 2 4 6\ncenters: cell node ???', [2, 4, 6], [11, 20, 0]],
])('NRRD is placed by %j', (lines, [a, b, c], [x, y, z]) => {
  expect(readImage(bare(lines), 'a.nrrd').affine).toEqual([a, 0, 0, x, 0, b, 0, y, 0, 0, c, z]);
});

test('a spacing replaces that of the file, whose directions stay', () => {
  const read = (spacing) => readImage(nifti(), 'a.nii', { spacing });
  expect(read([5, 6, 7]).affine).toEqual([0, 6, 0, 10, -5, 0, 0, 20, 0, 0, 7, 30]);
  expect(() => read([5, 0, 7])).toThrow('three numbers above 0');
});

test('a little more data than the header explains is warned of, but not a line end', () => {
  const warnings = [];
  for (const more of ['\r\n', 'more']) {
    const bytes = nrrd('encoding: raw', [...voxels(true), ...text(more)]);
    readImage(bytes, 'a.nrrd', { onWarning: ({ message }) => warnings.push(message) });
  }
  expect(warnings).toEqual([expect.stringContaining('16 bytes')]);
});

test('gzip data may have several members', () => {
  const members = [0, 1].flatMap((n) => [...gzipSync(nifti().subarray(200 * n, 200 * n + 200))]);
  expect([...readImage(Uint8Array.from(members), 'a.nii.gz').values]).toEqual(VALUES);
});

test('the header alone decides whether an image is over the limit, which ordinary scans are not', () => {
  const read = (size, options?) => () =>
    readImage(gzipSync(nifti({ sizes: [3, size, size, 600] })), 'a.nii.gz', options);
  expect(read(1024)).toThrow('cut short');
  expect(read(2048)).toThrow('maxExpandedBytes');
  expect(read(512, { maxExpandedBytes: 2 ** 28 })).toThrow('maxExpandedBytes');
});

test('an unknown extension is told those of images too', () => {
  expect(() => readMesh(text('a'), 'a.png')).toThrow(/stl.*nii\.gz.*dcm/);
  expect(() => readMesh(text('a'), 'a.nii.gz')).toThrow('it is an image');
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
  ['a.nii.gz', gzipSync(nifti(), { level: 0 }).fill(9, -12, -11), /checksum/],
  ['a.nrrd', nrrd('encoding: raw', new Uint8Array(24)), /24 bytes.*only 12/],
  ['a.nrrd', nrrd('encoding: gzip', gzipSync(new Uint8Array(1e6))), /only 12/],
  ['a.nrrd', nrrd('encoding: text', text('1 '.repeat(12))), /12 numbers/],
  ['a.nrrd', bare('kinds: RGB-color domain domain'), /colours/],
  ['a.nrrd', bare('kinds: vector space space'), /3 colours or other channels/],
  ['a.nrrd', bare('space directions: none (1,0) (0,1)'), /3 colours/],
  ['a.nrrd', bare('spacings: nan 1 1'), /3 colours/],
  ['a.nrrd', bare('spacings: 1 0,5 1'), /"0,5"/],
  ['a.mha', meta('ElementNumberOfChannels = 3'), /3 colours/],
  ['a.mha', meta('ElementSpacing = 1 0,5 1'), /ElementSpacing must be 3 numbers/],
  ['a.mha', meta('ElementSpacing = 1 0 1', voxels(true)), /size 1×0×1/],
  ['a.mha', meta('', new Uint8Array(11)), /11 of 12 bytes/],
  ['a.tif', new Uint8Array(8), /readImageAsync/],
  ['a.nrrd', nrrd('encoding: bzip2'), /raw or gzip/],
  ['a.nrrd', nrrd('encoding: text', text('1 2 x 4 5 6')), /voxel 2/],
  ['a.nrrd', nrrd('sizes: 2 3 2 1\nspace directions: none (1,0,0) (0,1,0) (0,0,1)'), /4D/],
])('a bad %s is refused with the reason', (name, bytes, message) => {
  expect(() => readImage(bytes, name)).toThrow(message);
});
