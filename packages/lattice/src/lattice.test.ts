import { orient } from '@tetkit/core';
import { fromFunction, sphere } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BLOCK_POINTS,
  BlockHalo,
  CUBE_TETS,
  cutBetween,
  cutPoints,
  EDGE_DIRECTIONS,
  isLiveCut,
  latticePoints,
  latticeTets,
  pointCoordinate,
  pointFinder,
  pointSign,
  sampleLattice,
  warpLattice,
} from './index.js';

const radii = (points) =>
  Array.from({ length: points.length / 3 }, (_, i) =>
    Math.hypot(...points.subarray(3 * i, 3 * i + 3)),
  );

test('the twelve tets of a cube are positive and have its volume', () => {
  expect(CUBE_TETS.map((tet) => orient(Float64Array.from(tet.flat()), 0, 1, 2, 3) / 6)).toEqual(
    Array(12).fill(8 / 12),
  );
});

test('signs are right, and cuts lie on the surface', () => {
  const lattice = sampleLattice(sphere(1), { size: 0.13 });
  expect([...lattice.signs]).toEqual(radii(latticePoints(lattice)).map((r) => Math.sign(r - 1)));
  const cuts = radii(cutPoints(lattice));
  expect(cuts.length).toBeGreaterThan((4 * Math.PI) / 0.13 ** 2);
  expect(cuts.filter((r) => Math.abs(r - 1) > 1e-12)).toEqual([]);
});

test('points, halos and cuts are found by their coordinates, in sampled and solid blocks', () => {
  const lattice = sampleLattice(sphere(1), { size: 0.06 });
  const count = (lattice.blocks.length / 3) * BLOCK_POINTS;
  expect(count).toBeGreaterThan(lattice.signs.length);
  const find = pointFinder(lattice);
  const halo = new BlockHalo(lattice);
  const anyPoint = fc.noBias(fc.nat(count - 1));
  fc.assert(
    fc.property(anyPoint, fc.nat(13), (point, direction) => {
      const block = Math.floor(point / BLOCK_POINTS);
      const from = [0, 1, 2].map((axis) => pointCoordinate(lattice, point, axis));
      const to = from.map((x, axis) => x + EDGE_DIRECTIONS[3 * direction + axis]);
      const place = BlockHalo.placeOf(...to.map((x, k) => x - 16 * lattice.blocks[3 * block + k]));
      const neighbour = find(...to);
      halo.gatherSigns(block);
      expect(find(...from)).toBe(point);
      expect(halo.pointAt(block, BlockHalo.placeOfOwn(point))).toBe(point);
      expect(halo.pointAt(block, place)).toBe(neighbour);
      expect(halo.signs[place]).toBe(Math.sign(0.03 * Math.hypot(...to) - 1));
      expect(pointSign(lattice, neighbour)).toBe(halo.signs[place]);
      const isCut = pointSign(lattice, point) < 0 && halo.signs[place] > 0;
      expect(cutBetween(lattice, point, neighbour) >= 0).toBe(isCut);
    }),
    { seed: 1, numRuns: 500 },
  );
  const { inside, outside } = lattice.cuts;
  expect(inside.every((point, cut) => cutBetween(lattice, point, outside[cut]) === cut)).toBe(true);
  expect(find(1000, 0, 0)).toBe(-1);
});

test('the tets of a lattice are the 24 round its one inside point, each positive', () => {
  const tets = [...latticeTets(sampleLattice(sphere(0.1), { size: 1 }))];
  expect(new Set(tets.map(({ points }) => points.toSorted().join())).size).toBe(24);
  expect(tets.map(({ signs }) => signs.toSorted())).toEqual(Array(24).fill([-1, 1, 1, 1]));
  for (const { coordinates } of tets) {
    expect(orient(Float64Array.from(coordinates.flat()), 0, 1, 2, 3)).toBe(4);
  }
});

test('work follows the surface when the field has a Lipschitz bound', () => {
  const calls = [0.04, 0.02].map((size) => {
    let count = 0;
    const distance = (x, y, z) => {
      count++;
      return Math.hypot(x, y, z) - 0.5;
    };
    sampleLattice(fromFunction(distance, { lipschitz: 1 }), {
      size,
      bounds: [-50, -50, -50, 50, 50, 50],
    });
    return count;
  });
  expect(calls[1] / calls[0]).toBeLessThan(4.5);
});

test('after warping no cut is near an end, and the input is left alone', () => {
  const alpha = fc.integer({ min: 5, max: 50 }).map((n) => n / 100);
  const lattice = sampleLattice((x, y, z) => Math.sin(37 * x * y + 91 * z * z + 11 * x), {
    size: 0.2,
    bounds: [0, 0, 0, 2, 2, 2],
  });
  const before = structuredClone(lattice);
  fc.assert(
    fc.property(alpha, alpha, fc.boolean(), (alphaLong, alphaShort, ordered) => {
      const warped = warpLattice(lattice, { alphaLong, alphaShort, ordered });
      const { fractions, directions, inside, outside } = warped.cuts;
      const nearness = (cut) =>
        Math.min(fractions[cut], 1 - fractions[cut]) /
        (directions[cut] < 6 ? alphaLong : alphaShort);
      expect(
        [...fractions.keys()].filter((cut) => isLiveCut(warped, cut) && nearness(cut) < 1),
      ).toEqual([]);
      const targets = warped.cutOf
        .filter((cut, point) => cut > 0 && warped.signs[point] === 0)
        .map((cut) => cut - 1);
      expect(targets.every((cut) => nearness(cut) <= 1)).toBe(true);
      if (ordered) {
        expect(
          targets.every((cut) => warped.signs[inside[cut]] || warped.signs[outside[cut]]),
        ).toBe(true);
      }
    }),
    { seed: 1, numRuns: 25 },
  );
  expect(lattice.signs.every((sign, point) => sign === before.signs[point])).toBe(true);
});

test.each([
  [() => 1, { size: 1 }, 'bad-option'],
  [sphere(1), { size: 0 }, 'bad-option'],
  [sphere(1), { size: 1e-5 }, 'limit-exceeded'],
  [sphere(1, [1e12, 0, 0]), { size: 0.1 }, 'limit-exceeded'],
  [() => 1, { size: 1e-4, bounds: [0, 0, 0, 1, 1, 1] }, 'limit-exceeded'],
])('refuses request %#', (field, options, code) => {
  expect(() => sampleLattice(field, options)).toThrow(expect.objectContaining({ code }));
});
