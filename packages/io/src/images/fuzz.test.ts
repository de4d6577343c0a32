import { TetkitError } from '@tetkit/core';
import { randomNumbers } from '@tetkit/core/fixtures';
import { gzipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { mutate, RUNS } from '../mutate.fixture.js';
import { bare, meta, nifti, nrrd, voxels } from './images.fixture.js';
import { readImageAsync, readSlices } from './read-slices.js';
import { dicom, SYNTAX_ENDINGS, tiff } from './slices.fixture.js';

const PAGES = [0, 1].map((k) => [0, 1, 2].map((j) => [k, j, 7, 7]));
const slice = (x, syntax) => dicom([1, 2, 3, 3, 3, x], { '0020,0032': `${x}\\0\\0` }, syntax);
const frames = [0, 1].map((x) => ({ '0020,9113': [{ '0020,0032': `${x}\\0\\0` }] }));

/** Each name, with one file or the files of a folder. The first is the one that is garbled. */
const SAMPLES = [
  ['a.nii', nifti()],
  ['a.nii.gz', gzipSync(nifti({ version: 2 }))],
  ['a.nrrd', nrrd('encoding: gzip\nbyte skip: 0\nline skip: 0', gzipSync(voxels(true)))],
  ['a.nrrd', bare('axis mins: 0 0 0\naxis maxs: 1 1 1\nkinds: space space space')],
  ['a.mha', meta('HeaderSize = 0', voxels(true))],
  ['a.mha', meta('CompressedData = True', zlibSync(voxels(true)))],
  ['a.mhd', meta('', [], 'row%d.raw 1 2 1')],
  ...[1, 5, 8, 32773].map((compression) => ['a.tif', tiff(PAGES, { compression })]),
  [
    'a.tif',
    tiff(PAGES, { type: 'Int16', little: false, tile: 2, tags: { 270: 'ImageJ=1\nimages=2' } }),
  ],
  ['a.tif', tiff(PAGES.slice(1)), tiff(PAGES.slice(1))],
  ...Object.keys(SYNTAX_ENDINGS).map((syntax) => ['a.dcm', slice(0, syntax), slice(1, syntax)]),
  ['a.dcm', dicom(new Array(12).fill(1), { '0028,0008': '2', '5200,9230': frames })],
];

function read(name, [first, ...others]) {
  if (others.length === 0) {
    return readImageAsync(first, name, { readCompanion: () => new Uint8Array(6) });
  }
  return readSlices([first, ...others].map((bytes, n) => ({ name: n + name, bytes })));
}

test.each(SAMPLES.map(([name, ...files]) => [name, files]))(
  'mutations of sample %# (%s) give a sound image or a TetkitError',
  async (name, [first, ...others]) => {
    expect((await read(name, [first, ...others])).values.length).toBeGreaterThan(0);
    const random = randomNumbers(1);
    for (let run = 0; run < RUNS / 2; run++) {
      let bytes = first;
      for (let count = run % 3; count >= 0; count--) bytes = mutate(bytes, random);
      const image = await read(name, [bytes, ...others]).catch((thrown) => {
        if (thrown instanceof TetkitError) return undefined;
        throw new Error(`run ${run}: ${thrown.stack ?? thrown}`, { cause: thrown });
      });
      if (!image) continue;
      expect(image.values).toHaveLength(image.shape[0] * image.shape[1] * image.shape[2]);
      expect(image.affine.filter(Number.isFinite)).toHaveLength(12);
    }
  },
);
