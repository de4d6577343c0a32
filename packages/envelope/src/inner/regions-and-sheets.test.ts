import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areaByPatch } from '../soups.fixture.js';
import { grouped, meshedCoarsely, sheet, volumeByName } from './inner.fixture.js';

const box = boxTriangles();
const about = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([name, x]) => [name, expect.closeTo(x, 2)]));
const angle = fc.integer({ min: 0, max: 62 }).map((tenths) => tenths / 10);

test('a horizon divides a box in any pose, whether it stops just short, ends on it or sticks out', () => {
  fc.assert(
    fc.property(fc.tuple(angle, angle), fc.constantFrom(-0.0005, 0, 0.2), (angles, reach) => {
      const across = (u) => (1 + 2 * reach) * u - reach;
      const horizon = sheet((u, v) => [across(u), across(v), 0.2 + 0.2 * across(u)], 3);
      const mesh = meshedCoarsely(grouped({ box, horizon }, angles), { regions: true });
      const volumes = Object.values(volumeByName(mesh)).sort();
      expect(volumes).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.7, 2)]);
      expect(areaByPatch(mesh)).toEqual(about({ box: 6, horizon: Math.hypot(1, 0.2) }));
    }),
    { seed: 18, numRuns: 5 },
  );
});

test('nested shells are named after their groups, whichever way they face', () => {
  const shells = {
    skin: box,
    flesh: reversed(boxTriangles([0.2, 0.2, 0.2], [0.8, 0.8, 0.8])),
    stone: boxTriangles([0.4, 0.4, 0.4], [0.6, 0.6, 0.6]),
  };
  const mesh = meshedCoarsely(grouped(shells), { regions: true });
  expect(mesh.materialNames).toEqual({ 1: 'skin', 2: 'flesh', 3: 'stone' });
  expect(volumeByName(mesh)).toEqual(about({ skin: 0.784, flesh: 0.208, stone: 0.008 }));
});

test.each([
  ['the same triangles', boxTriangles([1, 0, 0], [1.5, 1, 1]), 0.5],
  ['other triangles', boxTriangles([1, 0.2, 0.2], [1.5, 0.8, 1], 2), 0.24],
])('bodies that touch with %s stay two', (_, rubber, volume) => {
  const mesh = meshedCoarsely(grouped({ steel: box, rubber }, [1, 2]), { regions: true });
  expect(volumeByName(mesh)).toEqual(about({ steel: 1, rubber: volume }));
});

test('regions without names are numbered from below, and the outside comes last', () => {
  const floors = [0.25, 0.6].flatMap((z) => sheet((u, v) => [u, v, z]));
  const options = { regions: true, outside: 'add', bounds: [-1, -1, -1, 2, 2, 2], size: 1 };
  const mesh = meshedCoarsely(toSoup([...floors.toReversed(), ...box]), options);
  expect(Object.values(mesh.materialNames).at(-1)).toBe('outside');
  expect(volumeByName(mesh)).toEqual(
    about({ 'region-1': 0.25, 'region-2': 0.35, 'region-3': 0.4, outside: 26 }),
  );
});

test('regions cannot be combined', () => {
  const meshing = () => meshedCoarsely(toSoup(box), { regions: true, combine: 'union' });
  expect(meshing).toThrow(/cannot go with combine/);
});

test('sheets that cross, lie close or stand on a wall keep their areas in any pose', () => {
  const sheets = {
    dipping: sheet((u, v) => [0.1 + 0.4 * u, 0.2 + 0.6 * v, 0.4 + 0.3 * u]),
    upright: sheet((u, v) => [0.3, 0.3 + 0.6 * u, 0.2 + 0.6 * v]),
    baffle: sheet((u, v) => [0.7, u, 0.6 * v], 2),
    beside: sheet((u, v) => [0.78, 0.2 + 0.6 * v, 0.2 + 0.5 * u]),
  };
  fc.assert(
    fc.property(fc.tuple(angle, angle), (angles) => {
      const mesh = meshedCoarsely(grouped({ box, ...sheets }, angles), { keepSheets: true });
      expect(mesh.volume).toBeCloseTo(1, 3);
      expect(areaByPatch(mesh)).toEqual(
        about({ box: 6, dipping: 0.3, upright: 0.36, baffle: 0.6, beside: 0.3 }),
      );
    }),
    { seed: 18, numRuns: 3 },
  );
});

test('a double-sided sheet and a deep one are kept, as the patch "sheet" if they have none', () => {
  const flat = sheet((u, v) => [0.2 + 0.5 * u, 0.2 + 0.5 * v, 0.8]);
  const cup = boxTriangles([0.3, 0.3, 0.2], [0.7, 0.7, 0.6]).slice(2);
  const mesh = meshedCoarsely(toSoup([...box, ...flat, ...reversed(flat), ...cup]), {
    keepSheets: true,
  });
  expect(areaByPatch(mesh)).toEqual(about({ 0: 6, sheet: 0.25 + 5 * 0.16 }));
});

test('stacked bodies that share single floors are one solid, whichever way the floors face', () => {
  const levels = [0, 0.1, 0.25, 0.4];
  const sides = levels
    .slice(1)
    .flatMap((z, n) => boxTriangles([0, 0, levels[n]], [1, 1, z]).slice(0, 8));
  const floors = levels.flatMap((z, n) => {
    const floor = sheet((u, v) => [u, v, z]);
    return n % 2 ? floor : reversed(floor);
  });
  const mesh = meshedCoarsely(toSoup([...sides, ...floors]), { keepSheets: true });
  expect(mesh.volume).toBeCloseTo(0.4, 3);
  expect(areaByPatch(mesh).sheet).toBeCloseTo(2, 2);
});
