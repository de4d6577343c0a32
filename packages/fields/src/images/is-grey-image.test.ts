import { seededRandom } from '@tetkit/core/internal';
import { expect, test } from 'vitest';
import { imageOf } from './images.fixture.js';
import { isGreyImage } from './is-grey-image.js';

const random = seededRandom(1);
const radius = (i, j, k) => Math.hypot(i - 20, j - 20, k - 20);
const blocks = (i, j, k) => (i >> 1) + 20 * (j >> 1) + 400 * (k >> 1);
const octants = (i, j, k) => (i >> 3) + 5 * (j >> 3) + 25 * (k >> 3);

test.each([
  ['a noisy scan', true, (...p) => Math.round(900 - 20 * radius(...p) + 90 * random())],
  ['a masked scan', true, (...p) => (radius(...p) < 9 ? Math.round(200 + 50 * random()) : 0)],
  ['a scan with faint noise', true, (...p) => Math.round(radius(...p) + 3 * random())],
  ['a smooth ramp', true, (i, j) => i + j],
  ['fractions', true, (i) => i / 8],
  ['8,000 small blocks', false, blocks],
  [
    '125 labels with specks',
    false,
    (...p) => (random() < 0.05 ? Math.floor(125 * random()) : octants(...p)),
  ],
  ['40 strata', false, (i, j, k) => k],
  ['noise of a few labels', false, () => Math.floor(8 * random())],
])('whether %s is grey: %s', (_, isGrey, valueAt) => {
  expect(isGreyImage(imageOf([40, 40, 40], valueAt))).toBe(isGrey);
});
