import { skinOf } from '@tetkit/core/fixtures';
import { seededRandom } from '@tetkit/core/internal';
import {
  ballTriangles,
  farthestDistance,
  reversed,
  signedVolume,
  toSoup,
} from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  boxPanels,
  cracked,
  dome,
  gridTriangles,
  loosened,
  prismPanels,
  prismVolume,
  scrambled,
  wavySheet,
} from '../broken.fixture.js';
import { mapTriangles, meshed } from '../soups.fixture.js';
import { mendSurfaces } from './mend.js';

const BOX = boxPanels([1, 2, 3]).flat();

/** The volume and area of a mended surface with its caps, which must be closed. */
function mended(triangles) {
  const [{ surface, caps }] = mendSurfaces([toSoup(triangles)], 1e-9);
  const all = Int32Array.from([...surface.triangles, ...caps.triangles]);
  const balance = new Map();
  let area = 0;
  for (let at = 0; at < all.length; at += 3) {
    const corners = [...all.subarray(at, at + 3)];
    for (const [k, a] of corners.entries()) {
      const b = corners[(k + 1) % 3];
      const edge = [Math.min(a, b), Math.max(a, b)].join();
      balance.set(edge, (balance.get(edge) ?? 0) + Math.sign(a - b));
    }
    const [p, q, r] = corners.map((v) => surface.points.subarray(3 * v, 3 * v + 3));
    const minor = (i, j) => (q[i] - p[i]) * (r[j] - p[j]) - (q[j] - p[j]) * (r[i] - p[i]);
    area += Math.hypot(minor(0, 1), minor(1, 2), minor(2, 0)) / 2;
  }
  expect([...balance.values()].filter(Boolean)).toEqual([]);
  return {
    volume: signedVolume({ points: surface.points, triangles: all }),
    area,
    caps: caps.beside.length,
  };
}

test('panels that fall short or overlap are extended or trimmed to the true edges, whatever their vertices and the way that they face', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1e-5, 1e-3, 1e-2, -1e-3, 0), (seed, share) => {
      const random = seededRandom(seed);
      const panels = boxPanels([1, 2, 3], () => 1 + Math.floor(5 * random()));
      const { volume, area, caps } = mended(scrambled(cracked(panels, share), 0.4, random));
      expect([volume, area, caps]).toEqual([expect.closeTo(6, 4), expect.closeTo(22, 3), 0]);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('triangles that share no vertex at all make their solid', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(1e-6, 1e-4, 2e-3),
      fc.boolean(),
      (seed, length, isRound) => {
        const random = seededRandom(seed);
        const triangles = isRound ? ballTriangles(4) : prismPanels(24, 2).flat();
        const { volume } = mended(scrambled(loosened(triangles, length, random), 0.5, random));
        expect(volume / signedVolume(toSoup(triangles))).toBeCloseTo(1, 2);
      },
    ),
    { seed: 1, numRuns: 12 },
  );
});

test.each([1, 7, 20])(
  'gaps too wide to stitch are bridged, between panels of %i cells a side',
  (cells) => {
    // The strips are chamfers of 0.04 along the twelve edges.
    const { volume } = mended(
      cracked(
        boxPanels([1, 1, 1], (side) => (side < 2 ? cells : cells + 1)),
        0.08,
      ),
    );
    expect(volume).toBeCloseTo(1 - 6 * 0.04 ** 2, 2);
  },
);

test('curved panels are joined, and a plate that lacks its narrow sides keeps its thickness', () => {
  expect(mended(cracked(prismPanels(30, 2), 0.002)).volume / prismVolume(30, 2)).toBeCloseTo(1, 2);
  const [, , , , bottom, top] = boxPanels([1, 1, 0.004]);
  expect(mended([...bottom, ...top]).volume).toBeCloseTo(0.004, 9);
});

test.each([
  ['within it', wavySheet([0.2, 0.2, 0.8, 1.8], 1, 0.2)],
  ['that ends on its walls', wavySheet([0, 0, 1, 2], 1, 0.2)],
  ['across it', wavySheet([-1, -1, 2, 3], 1, 0.4)],
  ['beside it', wavySheet([2, 0, 4, 2], 1, 0.4)],
  ['and a second one', [1, 2].flatMap((z) => wavySheet([-1, -1, 2, 3], z, 0.3))],
  ['along one of its edges', gridTriangles((u, v) => [-u, -u * u, 3 * v], 4, 1)],
])('a sheet %s leaves a solid as it is, whichever way it faces', (_, sheet) => {
  for (const triangles of [sheet, reversed(sheet)]) {
    expect(mended([...BOX, ...triangles])).toEqual({
      volume: expect.closeTo(6, 9),
      area: expect.closeTo(22, 9),
      caps: 0,
    });
  }
});

test('a curved wall that shares its whole border with a solid is no part of its surface', () => {
  const box = boxPanels([1, 1, 1], () => 2).flat();
  const wall = gridTriangles((u, v) => [u, v, u === 0.5 && v === 0.5 ? 0.7 : 0.5], 2);
  for (const triangles of [wall, reversed(wall)]) {
    expect(mended([...box, ...triangles])).toMatchObject({ volume: expect.closeTo(1, 9), caps: 0 });
  }
});

test('a bowl in a solid carves no void, but a cavity with a hole in its wall stays', () => {
  const bowl = reversed(dome([0.5, 1, 1], 0.4, Math.PI / 2));
  expect(mended([...BOX, ...bowl]).volume).toBeCloseTo(6, 9);
  const cavity = reversed(boxPanels([0.5, 0.5, 0.5]).flat()).map((triangle) =>
    triangle.map((p) => p.map((x) => x + 0.25)),
  );
  expect(mended([...BOX, ...cavity.slice(1)]).volume).toBeCloseTo(6 - 0.125, 9);
});

test('a shallow dome is a solid where it rests on another or is all there is, and a sheet where it floats', () => {
  const height = 0.4 * Math.cos(1);
  const [alone, resting, floating] = [
    dome([0.5, 1, 3 - height], 0.4, 1),
    [...BOX, ...dome([0.5, 1, 3 - height], 0.4, 1)],
    [...BOX, ...dome([0.5, 1, 3.2], 0.4, 1)],
  ].map((triangles) => mended(triangles).volume);
  expect([alone > 0.03, resting, floating]).toEqual([
    true,
    expect.closeTo(6 + alone, 9),
    expect.closeTo(6, 9),
  ]);
});

test('a thin wall whose skins cross has no hole where they are the wrong way round', () => {
  // The top of a plate, 0.004 thick at its sides, dips 0.004 below its bottom in the middle.
  const plate = boxPanels([1, 1, 1], () => 2).flat();
  const heightAt = (x, y) => (x === 0.5 && y === 0.5 ? -0.004 : 0.004);
  const crossed = mapTriangles(plate, ([x, y, z]) => [x, y, z * heightAt(x, y)]);
  // The first valid mesh shows what is inside, so no time is given to improving it.
  const mesh = meshed(crossed, { size: 0.5, epsilon: 0.01, timeLimit: 1e-6 });
  const middle = toSoup([
    [
      [0.4, 0.4, 0],
      [0.6, 0.4, 0],
      [0.5, 0.6, 0],
    ],
  ]);
  expect(farthestDistance(middle, skinOf(mesh), 0.05)).toBeLessThanOrEqual(0.01);
});
