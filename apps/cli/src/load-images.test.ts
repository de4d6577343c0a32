import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dicom, tiff } from '@tetkit/io/fixtures';
import { expect, test } from 'vitest';
import { words, workspace } from './cli.fixture.js';

const PAGE = [
  [1, 1, 1],
  [1, 1, 1],
];
const slice = (x) => dicom(PAGE.flat(), { '0020,0032': `${x}\\0\\0`, '0028,0030': '3\\2' });

function scans() {
  const space = workspace({ 'stack.tif': tiff([PAGE, PAGE, PAGE]), 'a.obj': 'v 0 0 0\n' });
  for (const folder of ['ct', 'tif', 'empty']) mkdirSync(join(space.folder, folder));
  for (const n of [1, 2, 3]) {
    writeFileSync(join(space.folder, `ct/IM${n}`), slice(2 * n));
    writeFileSync(join(space.folder, `tif/${n}.tif`), tiff([PAGE]));
  }
  writeFileSync(join(space.folder, 'ct/notes.txt'), 'no slice');
  return space;
}

test.each([
  'ct',
  'ct/IM2 ct/IM1 ct/IM3',
  'stack.tif --spacing 2,3,2',
  'tif --spacing 2,3,2',
  'tif/1.tif tif/2.tif tif/3.tif --spacing 2,3,2',
])('mesh %s fills the cube that the slices make', async (input) => {
  const { quality, warnings } = await scans().json(
    ...words(`mesh ${input} --size 2 --threads 1 -o a.vtu`),
  );
  expect(quality.volume / 216).toBeCloseTo(1, 1);
  expect(warnings).toEqual([]);
});

test.each([
  ['empty', 'empty: there is no DICOM or TIFF file'],
  ['ct --series 9', 'ct: the files hold the DICOM series 4'],
  ['ct --max-expanded 1e-8', '--max-expanded'],
  ['a.obj --spacing 1', '--spacing needs an image'],
  ['stack.tif --spacing 1,2', 'three between commas'],
])('mesh %s is refused with the reason', async (input, message) => {
  expect((await scans().run(...words(`mesh ${input} -o a.vtu`))).stderr).toContain(message);
});
