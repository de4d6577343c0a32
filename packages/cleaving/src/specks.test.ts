import { tetGrid } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { absorbSpecks } from './specks.js';

/** The material of tet 0 of a cube of material 2 afterwards, if it was of material 1, which has some volume. */
function afterwards(volume, skipped) {
  const { points, tets } = tetGrid(2);
  const materials = new Int32Array(tets.length / 4).fill(2).fill(1, 0, 1);
  const draft = { points, tets, materials, onWalls: new Uint8Array(points.length / 3) };
  const all = Int32Array.from(materials.keys());
  absorbSpecks(draft, [0, 30], all, Float64Array.of(0, volume, 1e3), skipped);
  expect(materials.subarray(1).every((material) => material === 2)).toBe(true);
  return materials[0];
}

test('a speck joins what is round it, unless its label would miss it', () => {
  expect([afterwards(1e3, 0), afterwards(1e3, 2), afterwards(1, 0)]).toEqual([2, 2, 1]);
});
