import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orientSurface, toSurface, weld } from './index.js';
import { boxTriangles, reversed, signedVolume, toSoup } from './shapes.fixture.js';

const unit = boxTriangles();
const inner = boxTriangles([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);

test.each([
  ['inside out', reversed(unit), 1],
  ['hollow', [...unit, ...reversed(inner)], 0.875],
  ['hollow and inside out', [...reversed(unit), ...inner], 0.875],
  ['a part within a part', [...unit, ...inner], 1.125],
  ['one of two parts inside out', [...unit, ...reversed(boxTriangles([2, 0, 0], [3, 1, 1]))], 2],
  [
    'an inside-out part that sticks out of another',
    [...unit, ...reversed(boxTriangles([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]))],
    1.25,
  ],
  ['double-sided', [...unit, ...reversed(unit)], 1],
  ['partly double-sided', [...unit, ...reversed(unit.slice(2, 4))], 1],
  ['repeated', [...unit, ...unit], 1],
  ['open and inside out', reversed(unit.slice(2)), 1],
])('%s', (_, triangles, volume) => {
  expect(signedVolume(orientSurface(toSoup(triangles)).surface)).toBeCloseTo(volume, 12);
});

test('the wall between touching boxes goes', () => {
  const { surface, tree } = orientSurface(toSoup([...unit, ...boxTriangles([1, 0, 0], [2, 1, 1])]));
  expect([surface.triangles.length / 3, signedVolume(surface), tree.openLengths[0]]).toEqual([
    20, 2, 0,
  ]);
});

test('any choice of flipped faces is put right, and reported', () => {
  const box = boxTriangles([0, 0, 0], [1, 1, 1], 2);
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 48, maxLength: 48 }), (flips) => {
      const result = orientSurface(
        toSoup(box.map((triangle, t) => (flips[t] ? triangle.toReversed() : triangle))),
      );
      expect(signedVolume(result.surface)).toBeCloseTo(1, 12);
      expect([...result.flipped]).toEqual(flips.map(Number));
    }),
    { seed: 1 },
  );
});

test('welding closes cracks within the tolerance, and patches follow', () => {
  const soup = toSoup([
    [
      [0, 0, 0],
      [0, 0, 0],
      [5, 5, 5],
    ],
    ...unit,
  ]);
  const cracked = {
    ...soup,
    points: soup.points.map((x, i) => x + 1e-9 * i),
    patches: Int32Array.from({ length: 13 }, (_, t) => 10 * t),
  };
  const { surface, parents } = weld(cracked, { tolerance: 1e-6 });
  expect([surface.points.length / 3, parents[0], surface.patches[11]]).toEqual([8, 1, 120]);
  expect(weld(cracked).surface.points).toHaveLength(39 * 3);
});

test('a concave polygon is filled without folding, in either direction', () => {
  const xs = [4, 4, 3, 3, 1, 1, 0, 0];
  const zs = [0, 3, 3, 1, 1, 3, 3, 0];
  const points = Float64Array.from(xs.flatMap((x, n) => [x, 0, zs[n]]));
  for (const [cells, sense] of [
    [Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7), -1],
    [Int32Array.of(7, 6, 5, 4, 3, 2, 1, 0), 1],
  ]) {
    const { triangles } = toSurface({
      points,
      cells,
      cellTypes: Uint8Array.of(7),
      cellOffsets: Int32Array.of(0, 8),
    });
    const lifted = points.map((x, i) => (i % 3 === 1 ? 3 : x));
    const areas = [0, 1, 2, 3, 4, 5].map(
      (t) => sense * signedVolume({ points: lifted, triangles: triangles.slice(3 * t, 3 * t + 3) }),
    );
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((a, b) => a + b)).toBeCloseTo(8, 12);
  }
});

test('the surface of a tet mesh keeps its patches', () => {
  const surface = toSurface({
    points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
    tets: Int32Array.of(0, 1, 2, 3),
    boundary: {
      triangles: Int32Array.of(0, 2, 1),
      patches: Int32Array.of(5),
      patchNames: { 5: 'floor' },
    },
  });
  expect([signedVolume(surface), [...surface.patches], surface.patchNames]).toEqual([
    1 / 6,
    [0, 0, 0, 5],
    { 5: 'floor' },
  ]);
});
