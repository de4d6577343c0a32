import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { distance, grouped, meshedCoarsely, pointOf, tetVolumes } from '../inner/inner.fixture.js';

const box = boxTriangles([0, 0, 0], [2, 1, 1]);
const bar = grouped({ end: box.slice(0, 2), rest: box.slice(2) });

/** The mean length of the sides of the tets, among those whose ends pass a test. */
function meanEdge(mesh, passes) {
  const lengths = [...mesh.tets.keys()]
    .map((at) => [pointOf(mesh, mesh.tets[at]), pointOf(mesh, mesh.tets[at ^ 1])])
    .filter((ends) => ends.every(passes))
    .map((ends) => distance(...ends));
  return lengths.reduce((a, b) => a + b) / lengths.length;
}

test('a patch gets its size, and a lower grading carries that farther', () => {
  const [steep, gentle] = [1, 0.2].map((grading) =>
    meshedCoarsely(bar, { size: 0.6, sizeOf: { end: 0.15 }, grading }),
  );
  expect(meanEdge(steep, ([x]) => x < 1e-9) / 0.15).toBeCloseTo(1, 0.3);
  expect(meanEdge(steep, ([x]) => x > 1)).toBeGreaterThan(0.45);
  expect(meanEdge(gentle, ([x]) => x > 0.3 && x < 1)).toBeLessThan(0.33);
});

test('a region gets its size throughout', () => {
  const core = boxTriangles([0.3, 0.3, 0.3], [0.7, 0.7, 0.7]);
  const mesh = meshedCoarsely(grouped({ box, core }), { regions: true, sizeOf: { 2: 0.12 } });
  const isInCore = (point) => point.every((x) => x > 0.299 && x < 0.701);
  expect(meanEdge(mesh, isInCore) / 0.12).toBeCloseTo(1, 0.3);
});

test('an unknown name, and a size that needs too many tets, are refused', () => {
  expect(() => meshedCoarsely(bar, { sizeOf: { tip: 0.1 } })).toThrow(/"tip".*"rest"/);
  expect(() => meshedCoarsely(bar, { sizeOf: { end: 1e-5 } })).toThrow(/over the limit/);
});

test('no tet is over the limit on volume, and few are wasted', () => {
  const volumes = tetVolumes(meshedCoarsely(toSoup(box), { maxVolume: 0.004 }));
  expect(Math.max(...volumes)).toBeLessThanOrEqual(0.004);
  expect(volumes.length).toBeLessThan((4 * 2) / 0.004);
});
