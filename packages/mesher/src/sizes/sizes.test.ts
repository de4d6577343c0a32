import { validate } from '@tetkit/core';
import { formula, sphere, torus } from '@tetkit/fields';
import { IDENTITY, imageOf, nestedBalls, OBLIQUE } from '@tetkit/fields/fixtures';
import { measureTets } from '@tetkit/quality';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planPieces, tetrahedralize } from '../../dist/index.js';

/** Larger meshes take long to validate, and are made as the smaller ones are. */
const MOST_VALIDATED = 20_000;
const MIDDLE = 11.5;
const CELL = { ...nestedBalls(IDENTITY), labelNames: { 7: 'inner-core' } };

/** The mean length of the edges whose middles pass a test, each as often as a tet has it. */
function meanEdge({ points, tets }, isChosen) {
  let sum = 0;
  let count = 0;
  for (let h = 0; h < tets.length; h++) {
    for (let other = h & ~3; other < h; other++) {
      const [a, b] = [3 * tets[h], 3 * tets[other]];
      const middle = (k) => (points[a + k] + points[b + k]) / 2;
      if (!isChosen(middle(0), middle(1), middle(2))) continue;
      const along = (k) => points[a + k] - points[b + k];
      sum += Math.hypot(along(0), along(1), along(2));
      count++;
    }
  }
  return sum / count;
}

const atRadius = (low, high) => (x, y, z) => {
  const radius = Math.hypot(x - MIDDLE, y - MIDDLE, z - MIDDLE);
  return radius >= low && radius < high;
};
const expectAbout = (found, wanted) => expect(Math.abs(found / wanted - 1)).toBeLessThan(0.3);
const largestVolume = (mesh) => measureTets(mesh, 'volume').reduce((a, b) => Math.max(a, b));

/** A valid mesh, and the codes of its warnings. */
function mesh(input, options) {
  const codes = [];
  const made = tetrahedralize(input, { ...options, onWarning: ({ code }) => codes.push(code) });
  if (made.tets.length < 4 * MOST_VALIDATED) expect(validate(made).faults).toEqual([]);
  return { ...made, codes };
}

test.each([
  ['cleave', 'inner-core', 1],
  ['particles', '7', 1.5],
])('%s gives the label %s edges of %d', (method, name, length) => {
  const made = mesh(CELL, { method, size: 4, sizeOf: { [name]: length } });
  expectAbout(meanEdge(made, atRadius(0, 5)), length);
  expect(meanEdge(made, atRadius(10, 11))).toBeGreaterThan(1.3 * length);
  expect(made.codes).toEqual([]);
});

test('a patch is fine, and the grading says how far that reaches', () => {
  const [steep, gentle] = [0.7, 0.1].map((grading) =>
    mesh(CELL, { size: 4, sizeOf: { '300-inner-core': 1 }, grading }),
  );
  expectAbout(meanEdge(steep, atRadius(5.5, 6.5)), 1);
  expect(meanEdge(steep, atRadius(0, 2))).toBeGreaterThan(1.7);
  expect(meanEdge(gentle, atRadius(0, 2))).toBeLessThan(1.3);
});

test('a patch that a rule makes is fine', () => {
  const patches = [{ name: 'top', where: 'nz > 0.8' }];
  const made = mesh(CELL, { size: 4, patches, sizeOf: { top: 1 } });
  expectAbout(
    meanEdge(made, (x, y, z) => z > 21.2),
    1,
  );
  expect(meanEdge(made, (x, y, z) => z < 5)).toBeGreaterThan(2.5);
});

test('a sizing may be coarser than the default size, and its narrow dips are found', () => {
  expect(mesh(CELL, { sizing: () => 3 }).size).toBe(3);
  const sizing = formula('0.02 + 50 * max(0, sqrt((x-17.4)^2 + (y-11.3)^2 + (z-12)^2) - 0.08)');
  const made = mesh(CELL, { size: 3, sizing });
  const isInDip = (x, y, z) => Math.hypot(x - 17.4, y - 11.3, z - 12) < 0.06;
  expectAbout(meanEdge(made, isInDip), 0.02);
  expect(made.codes).toEqual([]);
});

test('a small label keeps its volume at a size of its own', () => {
  const isInCube = (...p) => p.every((x) => x >= 5 && x < 8);
  const image = imageOf([16, 16, 16], (...p) => (isInCube(...p) ? 2 : 1), OBLIQUE);
  expect(mesh(image, { size: 6, sizeOf: { 2: 0.75 } }).codes).toEqual([]);
});

test('sizes that cannot be met are refused, or warned of', () => {
  const refusal = (options) => expect(() => tetrahedralize(CELL, options));
  refusal({ sizeOf: { liver: 1 } }).toThrow(/"liver".*7 \(inner-core\), 300/);
  refusal({ sizeOf: { '7-0': 1 } }).toThrow('no label or patch "7-0"');
  refusal({ sizeOf: { 0: 1 } }).toThrow('no label or patch "0"');
  refusal({ sizeOf: { 7: 0.01 }, maxTets: 1e6 }).toThrow('more than the limit');
  refusal({ sizing: formula('x - 3') }).toThrow('must be above 0');
  refusal({ sizeOf: { 7: 1 }, grading: 0 }).toThrow('grading must be');
  refusal({ maxVolume: -1 }).toThrow('maxVolume must be');
  refusal({ method: 'particles', sizeOf: { 7: 0.2 } }).toThrow('nearer than a voxel');
  refusal({ method: 'particles', maxVolume: 1 }).toThrow('no option maxVolume');
  expect(() => planPieces(CELL, { sizeOf: { 7: 1 } })).toThrow('sized locally');
  expect(() => planPieces(sphere(1), { maxVolume: 1 })).toThrow('cannot keep to maxVolume');
  expect(mesh(CELL, { size: 3, sizeOf: { 7: 5 } }).codes).toEqual(['size-ignored']);
});

test.each([
  ['cleave', nestedBalls(OBLIQUE), { size: 8 }, 1],
  ['cleave', CELL, { size: 8, minDihedral: 17 }, 1],
  ['cleave', CELL, { size: 8, sharp: true }, 0.1],
  ['stuff', torus(1, 0.4), { size: 1 }, 0.002],
  ['stuff', sphere(1), { size: 0.08, graded: true }, 0.0005],
  ['lattice-refine', sphere(1), { size: 1 }, 0.005],
])(
  '%s keeps every tet under the largest volume, and not far under',
  (method, input, options, least) => {
    fc.assert(
      fc.property(fc.double({ min: least, max: 2 * least, noNaN: true }), (maxVolume) => {
        const largest = largestVolume(mesh(input, { ...options, method, maxVolume }));
        expect(largest).toBeLessThanOrEqual(maxVolume);
        expect(largest).toBeGreaterThan(maxVolume / 8);
      }),
      { seed: 1, numRuns: 1 },
    );
  },
);

test('a low grading keeps the tets under a stuffed surface small', () => {
  const isUnder = (x, y, z) => Math.abs(Math.hypot(x, y, z) - 0.6) < 0.05;
  const [free, gentle] = [undefined, 0.2].map((grading) =>
    meanEdge(mesh(sphere(1), { size: 0.08, graded: true, grading }), isUnder),
  );
  expect(gentle).toBeLessThan(0.08 + 0.2 * 0.4);
  expect(gentle).toBeLessThan(0.7 * free);
});

test('lattice refinement is fine at a patch of a surface', () => {
  const triangles = boxTriangles();
  const patches = Int32Array.from(triangles, (corners) =>
    corners.every(([x]) => x === 0) ? 2 : 1,
  );
  const box = { ...toSoup(triangles), patches, patchNames: { 2: 'inlet' } };
  const options = { method: 'lattice-refine', size: 0.5 };
  const made = mesh(box, { ...options, sizeOf: { inlet: 0.12 } });
  expectAbout(
    meanEdge(made, (x) => Math.abs(x) < 0.05),
    0.12,
  );
  expect(meanEdge(made, (x) => x > 0.9)).toBeGreaterThan(0.2);
  expect(() => tetrahedralize(box, { ...options, sizeOf: { wall: 1 } })).toThrow(/"wall".*inlet/);
});
