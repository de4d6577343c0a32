import { orient } from '@tetkit/core';
import { fromFunction, sphere } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutPoints, latticePoints, sampleLattice, warpLattice } from './index.js';
import { CUBE_TETS, isLive } from './internal.js';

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

test('work follows the surface when the field has a Lipschitz bound', () => {
  const calls = [0.04, 0.02].map((size) => {
    let count = 0;
    const distance = (x, y, z) => (count++, Math.hypot(x, y, z) - 0.5);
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
        [...fractions.keys()].filter((cut) => isLive(warped, cut) && nearness(cut) < 1),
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
