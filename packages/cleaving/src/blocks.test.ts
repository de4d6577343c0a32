import { validate } from '@tetkit/core';
import { partOf, randomNumbers } from '@tetkit/core/fixtures';
import { fromLabels } from '@tetkit/fields';
import { countOf, IDENTITY, imageOf, OBLIQUE } from '@tetkit/fields/fixtures';
import { measureTets } from '@tetkit/quality';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleave, planCleaving } from '../dist/index.js';

const SHAPE = [9, 7, 6];
const TALL = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 4, 0];

/** Random boxes of the labels 1 to 4, each over those before it. */
function randomBlocks(seed, affine) {
  const random = randomNumbers(seed);
  const range = (side) => [random(), random()].map((share) => Math.floor(share * side)).sort();
  const boxes = Array.from({ length: 4 }, () => SHAPE.map(range));
  const holds = (box, p) => box.every(([low, high], k) => p[k] >= low && p[k] <= high);
  return imageOf(SHAPE, (...p) => 1 + boxes.findLastIndex((box) => holds(box, p)), affine);
}

const anyOptions = fc.record({
  size: fc.constantFrom(undefined, 1.3, 6),
  graded: fc.boolean(),
  background: fc.boolean(),
  sizing: fc.constantFrom(undefined, (x) => 0.8 + Math.abs(x - 3) / 2),
});

test('blocks keep exactly the volume of their voxels, with good angles', () => {
  const anyAffine = fc.constantFrom([IDENTITY, 1], [OBLIQUE, 1.5], [TALL, 4]);
  fc.assert(
    fc.property(fc.nat(), anyAffine, anyOptions, (seed, [affine, voxel], options) => {
      const image = randomBlocks(seed, affine);
      const mesh = cleave(fromLabels(image), { ...options, sharp: true });
      expect(validate(mesh).faults).toEqual([]);
      for (const label of new Set(image.values)) {
        if (label === 0 && !options.background) continue;
        const { volume } = validate(partOf(mesh, label));
        expect(volume).toBeCloseTo(voxel * countOf(image, label), 8);
      }
      expect(measureTets(mesh, 'dihedral').every((angle) => angle > 20 && angle < 150)).toBe(true);
    }),
    { seed: 1, numRuns: 16 },
  );
});

test('the patches of blocks are their faces, however large the size', () => {
  const labelAt = (i, j, k) => (i >= 11 && j >= 7 && k >= 9 ? 2 : 1);
  const image = imageOf([20, 20, 20], labelAt);
  const { points, tets, boundary } = cleave(fromLabels(image), { sharp: true, size: 10 });
  const areas = {};
  boundary.patches.forEach((patch, t) => {
    const [a, b, c] = [...boundary.triangles.subarray(3 * t, 3 * t + 3)].map((v) =>
      points.subarray(3 * v, 3 * v + 3),
    );
    const cross = (j, k) => (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    const name = boundary.patchNames[patch];
    areas[name] = (areas[name] ?? 0) + Math.hypot(cross(0, 1), cross(1, 2), cross(2, 0)) / 2;
  });
  const sides = 9 * 13 + 13 * 11 + 11 * 9;
  expect(areas).toEqual({
    '1-2': expect.closeTo(sides, 9),
    '2-0': expect.closeTo(sides, 9),
    '1-0': expect.closeTo(6 * 400 - sides, 9),
  });
  expect(tets.length / 4).toBeLessThan(1000);
});

test('too many blocks are refused, and so are pieces', () => {
  const noise = fromLabels(imageOf([20, 20, 20], (i, j, k) => 1 + ((i + j + k) % 2)));
  expect(() => cleave(noise, { sharp: true, size: 8, maxTets: 5e4 })).toThrow('every face');
  expect(() => planCleaving(noise, { sharp: true })).toThrow('kept sharp');
});
