import { boundaryFaces, validate } from '@tetkit/core';
import { measureTets } from '@tetkit/quality';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backgroundGrid, buildOctree, octreeAround } from './index.js';

/** Table 3.3 of the thesis. */
const ANGLES = [
  '60,60,60,60,90,90',
  '45,60,60,90,90,90',
  '45,45,60,90,90,90',
  '45,45,60,60,90,120',
];

function expectToFill(grid, bounds) {
  const volume = (bounds[3] - bounds[0]) * (bounds[4] - bounds[1]) * (bounds[5] - bounds[2]);
  expect(validate(grid, { manifold: true })).toMatchObject({
    faults: [],
    volume: expect.closeTo(volume, 7),
  });
  const { cells } = boundaryFaces(grid).faces;
  const onSide = (face) =>
    bounds.some((side, k) =>
      [0, 1, 2].every((n) => grid.points[3 * cells[3 * face + n] + (k % 3)] === side),
    );
  expect([...Array(cells.length / 3).keys()].filter((face) => !onSide(face))).toEqual([]);
  const angles = measureTets(grid, 'dihedral').map(Math.round);
  expect(
    grid.kinds.every(
      (kind, t) =>
        angles
          .slice(6 * t, 6 * t + 6)
          .sort()
          .join() === ANGLES[kind],
    ),
  ).toBe(true);
}

test('any set of octants gives a conforming grid of the four kinds of tet', () => {
  const index = fc.integer({ min: -16, max: 15 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 0, max: 3 }), index, index, index), { maxLength: 8 }),
      (octants) => {
        const [cubes, ...coarser] = [0, 1, 2, 3].map((level) =>
          octants.flatMap(([own, ...cube]) => (own === level ? cube.map((i) => i >> level) : [])),
        );
        const roots = [-1, -1, -1, 1, 1, 1];
        const tree = octreeAround(cubes, { coarser, rootLevel: 4, roots, size: 0.125 });
        expectToFill(backgroundGrid(tree), [-2, -2, -2, 2, 2, 2]);
      },
    ),
    { seed: 1, numRuns: 80 },
  );
});

test('the tree meets the Weak Balance Condition as the thesis words it, and stays sparse', () => {
  const octants = octreeAround([15, 16, 7], { rootLevel: 5 }).levels.flatMap((cells, level) =>
    Array.from({ length: cells.length / 3 }, (_, n) => ({
      width: 2 ** level,
      low: [...cells.subarray(3 * n, 3 * n + 3)].map((i) => i * 2 ** level),
    })),
  );
  const names = new Set(octants.map((octant) => JSON.stringify(octant)));
  const corner = ({ low }, n, step) => low.map((x, k) => x + ((n >> k) & 1) * step);
  for (const small of octants) {
    for (let edge = 0; edge < 24; edge++) {
      const middle = corner(small, edge % 8, small.width).with(
        edge >> 3,
        small.low[edge >> 3] + small.width / 2,
      );
      for (const large of octants.filter(({ width }) => small.width < width / 2)) {
        for (let n = 0; n < 8; n++) {
          const child = { width: large.width / 2, low: corner(large, n, large.width / 2) };
          if (middle.every((x, k) => x >= child.low[k] && x <= child.low[k] + child.width)) {
            expect(names).toContain(JSON.stringify(child));
          }
        }
      }
    }
  }
  expect(octants.length).toBeLessThan(60);
});

test('a tree round some cubes has each of them once, and just the roots that hold them', () => {
  const tree = octreeAround([-3, 2, 5, 9, 2, 5, -3, 2, 5], { rootLevel: 3, size: 0.25 });
  expect([...tree.levels[0]]).toEqual([-3, 2, 5, 9, 2, 5]);
  expectToFill(backgroundGrid(tree), [-2, 0, 0, 4, 2, 2]);
});

test.each([
  [[], { rootLevel: 2 }, /at least one cube/],
  [[0, 0, 0], { rootLevel: 1.5 }, /rootLevel/],
  [[0, 0, 0.5], { rootLevel: 2 }, /cube 0 is 0, 0, 0.5/],
  [[0, 0, 0, 1], { rootLevel: 2 }, /cube 1 /],
  [[0, 0, 4], { rootLevel: 2, roots: [0, 0, 0, 1, 1, 1] }, /within the roots/],
  [[0, 0, 2 ** 31], { rootLevel: 2 }, /2\^29/],
  [[0, 0, 0, 900, 900, 900], { rootLevel: 1 }, /limit of 8,000,000/],
])('refuses cubes %j', (cubes, options, message) => {
  expect(() => octreeAround(cubes, options)).toThrow(message);
});

test.each([
  [
    'an octant without a parent',
    [
      [0, 0, 0],
      [1, 1, 1],
      [0, 0, 0],
    ],
  ],
  ['roots that fill no box', [[0, 0, 0, 1, 1, 0]]],
])('a tree with %s is refused', (_, levels) => {
  const tree = { origin: [0, 0, 0], size: 1, levels: levels.map((list) => Int32Array.from(list)) };
  expect(() => backgroundGrid(tree)).toThrow(expect.objectContaining({ code: 'bad-option' }));
});

test('tets follow a sizing function', () => {
  const sizing = (x, y, z) => 0.02 + 0.5 * Math.hypot(x - 0.3, y - 0.4, z);
  const grid = backgroundGrid(buildOctree([0, 0, 0, 2, 1, 1], sizing));
  expectToFill(grid, [0, 0, 0, 2, 1, 1]);
  expect(new Set(grid.kinds).size).toBe(4);
  // A BCC tet of an octant of width w has the volume w³/12, and no kind has more.
  const ratios = measureTets(grid, 'volume').map(
    (volume, t) =>
      Math.cbrt(12 * volume) /
      sizing(...grid.points.subarray(3 * grid.tets[4 * t], 3 * grid.tets[4 * t] + 3)),
  );
  expect(Math.max(...ratios)).toBeLessThanOrEqual(1);
  expect(Math.min(...ratios)).toBeGreaterThan(0.15);
});

test.each([
  [() => 0, 'bad-field'],
  [() => NaN, 'bad-field'],
  [1e-3, 'limit-exceeded'],
  [(x, y, z) => 1e-30 + Math.hypot(x, y, z), 'limit-exceeded'],
])('refuses sizing %#', (sizing, code) => {
  expect(() => buildOctree([0, 0, 0, 1, 1, 1], sizing, { maxOctants: 1e4 })).toThrow(
    expect.objectContaining({ code }),
  );
});
