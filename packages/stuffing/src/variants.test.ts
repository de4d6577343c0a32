import { boundaryFaces, boundingBox, buildHalfFaces, validate } from '@tetkit/core';
import { clip, formula, fromFunction, sphere, toFunction, torus, union } from '@tetkit/fields';
import { PRESETS } from '@tetkit/stencils';
import { stuff, stuffAsync, stuffSurface, stuffSurfaceAsync } from '@tetkit/stuffing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  expectGuarantee,
  noiseFields,
  smoothFields,
  UNIT_BOUNDS,
  zeroFields,
} from './fields.fixture.js';

/** Noise in a shell round a solid core, so that grading has an interior to work on. */
const roughBalls = noiseFields.map(
  (random) => (x, y, z) => Math.sqrt(x * x + y * y + z * z) - 0.8 + 0.15 * random(x, y, z),
);

/** Triangles by their coordinates, each starting at its lowest corner, so that two meshes can be compared. */
function triangleKeys(points, triangles) {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = [0, 1, 2].map((k) =>
      points.subarray(3 * triangles[3 * t + k], 3 * triangles[3 * t + k] + 3).join(),
    );
    const first = corners.indexOf(corners.toSorted()[0]);
    return [0, 1, 2].map((k) => corners[(first + k) % 3]).join(' ');
  }).sort();
}
const skinOf = (mesh) => triangleKeys(mesh.points, boundaryFaces(mesh).faces.cells);

describe.each(Object.keys(PRESETS))('%s', (preset) => {
  test('holds its bounds on noise, uniform and graded, and on the surface alone', () => {
    for (const [fields, size] of [
      [noiseFields, 0.25],
      [zeroFields, 0.25],
      [roughBalls, 0.125],
    ]) {
      fc.assert(
        fc.property(fields, (field) => {
          const options = { size, bounds: UNIT_BOUNDS, preset };
          for (const graded of [false, true]) expectGuarantee(stuff(field, { ...options, graded }));
          const { points, triangles, guarantee } = stuffSurface(field, options);
          expect(guarantee).toEqual(PRESETS[preset].bounds);
          const angles = Array.from(triangles, (a, k) => {
            const [u, v] = [1, 2].map((n) =>
              [0, 1, 2].map(
                (axis) =>
                  points[3 * triangles[k - (k % 3) + ((k + n) % 3)] + axis] - points[3 * a + axis],
              ),
            );
            return (
              (Math.acos(
                (u[0] * v[0] + u[1] * v[1] + u[2] * v[2]) / Math.hypot(...u) / Math.hypot(...v),
              ) *
                180) /
              Math.PI
            );
          });
          expect(
            angles.filter(
              (angle) =>
                !(angle >= guarantee.exposedPlane[0] && angle <= guarantee.exposedPlane[1]),
            ),
          ).toEqual([]);
        }),
        { seed: PRESETS[preset].row, numRuns: 2 },
      );
    }
  });
});

test.each([
  ['a rough ball', roughBalls, 0.09],
  ['a smooth field', smoothFields, 0.09],
  ['a field with zeros', zeroFields, 0.25],
])('graded, uniform and surface-only runs on %s have the very same boundary', (_, fields, size) => {
  fc.assert(
    fc.property(fields, (field) => {
      const options = { size, bounds: UNIT_BOUNDS };
      const wanted = skinOf(stuff(field, options)).join();
      const { points, triangles } = stuffSurface(field, options);
      expect(skinOf(stuff(field, { ...options, graded: true })).join() === wanted).toBe(true);
      expect(triangleKeys(points, triangles).join() === wanted).toBe(true);
    }),
    { seed: 1, numRuns: 2 },
  );
});

test('grading keeps the volume, and its tets and field calls follow the area', () => {
  let calls = 0;
  const ball = fromFunction((x, y, z) => (calls++, Math.hypot(x, y, z) - 1), {
    lipschitz: 1,
    bounds: [-2, -2, -2, 2, 2, 2],
  });
  const [coarse, fine] = [0.06, 0.03].map((size) => {
    calls = 0;
    return { mesh: stuff(ball, { size, graded: true }), calls };
  });
  expect(fine.calls / coarse.calls).toBeLessThan(4.5);
  expect(fine.mesh.tets.length / coarse.mesh.tets.length).toBeLessThan(4.5);
  expectGuarantee(fine.mesh);
  expect(validate(coarse.mesh, { manifold: true })).toMatchObject({
    faults: [],
    volume: expect.closeTo(validate(stuff(ball, { size: 0.06 })).volume, 9),
  });
});

describe.each([false, true])('both sides, graded %s', (graded) => {
  const onlyMaterial = (mesh, material) => ({
    points: mesh.points,
    tets: mesh.tets.filter((_, k) => mesh.materials[k >> 2] === material),
  });

  test.each(Object.keys(PRESETS).filter((name) => PRESETS[name].doubleSided))(
    'share their interface face for face with %s',
    (preset) => {
      fc.assert(
        fc.property(fc.oneof(noiseFields, zeroFields, smoothFields), (field) => {
          const options = { size: 0.25, bounds: [-4, -2, -2, 2, 2, 2], preset };
          const shape = clip(field, UNIT_BOUNDS);
          const mesh = stuff(shape, { ...options, graded, bothSides: true });
          expectGuarantee(mesh);
          const box = boundingBox(mesh.points);
          expect(box).toEqual(options.bounds);
          expect(validate(mesh).volume).toBeCloseTo(96, 8);
          const { cells } = boundaryFaces(mesh).faces;
          expect(
            cells.every((v) => box.some((side, k) => mesh.points[3 * v + (k % 3)] === side)),
          ).toBe(true);

          const { opposite } = buildHalfFaces(mesh);
          const shared = opposite.filter(
            (twin, h) =>
              twin >= 0 && mesh.materials[h >> 2] === 1 && mesh.materials[twin >> 2] === 2,
          );
          const inside = skinOf(onlyMaterial(mesh, 1));
          expect(shared).toHaveLength(inside.length);
          expect(inside.join() === skinOf(stuff(shape, options)).join()).toBe(true);
        }),
        { seed: 3, numRuns: 3 },
      );
    },
  );

  test('fill a box round a shape that is far from most of it', () => {
    const mesh = stuff(torus(1, 0.4), {
      size: 0.2,
      bounds: [-3.2, -3.2, -3.2, 3.2, 3.2, 3.2],
      graded,
      bothSides: true,
    });
    expect(mesh.materialNames).toEqual({ 1: 'inside', 2: 'outside' });
    expect(validate(mesh, { manifold: true })).toMatchObject({
      faults: [],
      volume: expect.closeTo(6.4 ** 3, 7),
    });
    expect(validate(onlyMaterial(mesh, 1)).volume).toBeCloseTo(3.1, 0.5);
  });
});

describe('seeds', () => {
  const balls = formula('hypot(mod(x + 2, 4) - 2, y, z) - 1');

  test.each([{}, { graded: true }])(
    'find just their own parts of an endless field %o',
    (variant) => {
      const one = validate(stuff(sphere(1), { size: 0.125 })).volume;
      const mesh = stuff(balls, {
        size: 0.125,
        seeds: [
          [0, 0, 0],
          [0.5, 0.1, 0],
          [-400.9, 0, 0.1],
        ],
        ...variant,
      });
      expectGuarantee(mesh);
      expect(validate(mesh).volume).toBeCloseTo(2 * one, 2);
    },
  );

  test('leave a part that they do not reach to the outside', () => {
    const pair = toFunction(union(sphere(1), sphere(3, [4.3, 0, 0])));
    const mesh = stuff(pair, {
      size: 0.2,
      seeds: [[0, 0, 0]],
      bounds: [-2, -2, -2, 8, 2, 2],
      graded: true,
      bothSides: true,
    });
    expectGuarantee(mesh);
    expect(
      mesh.tets.every((v, k) => mesh.materials[k >> 2] === 2 || mesh.points[3 * v] < 1.01),
    ).toBe(true);
  });

  test.each([
    [balls, [[2, 0, 0]], {}, /next to the seed \(2, 0, 0\)/],
    [formula('z'), [[0, 0, -1]], { maxTets: 1e5 }, /may have no end/],
    [formula('z'), [[0, 0, -1]], { graded: true, maxBytes: 1e6 }, /may have no end/],
    [balls, [], {}, /one or more points/],
  ])('refuse request %#', (field, seeds, options, message) => {
    expect(() => stuff(field, { size: 0.1, seeds, ...options })).toThrow(message);
  });
});

test('the variants give the same bytes on the pool', async () => {
  const options = { size: 0.05, preset: 'min-dihedral-ordered', graded: true };
  const same = (a, b) => Buffer.compare(new Uint8Array(a.buffer), new Uint8Array(b.buffer)) === 0;
  expect(
    same(
      stuff(torus(1, 0.4), options).tets,
      (await stuffAsync(torus(1, 0.4), { ...options, threads: 3 })).tets,
    ),
  ).toBe(true);
  expect(
    same(
      stuffSurface(sphere(1), options).points,
      (await stuffSurfaceAsync(sphere(1), { ...options, threads: 3 })).points,
    ),
  ).toBe(true);
});

test.each([
  [{ size: 0.0005, graded: true }, /over the limit of 100,000,000/],
  [{ size: 0.005, bothSides: true }, /over the limit of 100,000,000/],
  [{ size: 0.1, bothSides: true, preset: 'max-dihedral' }, /both sides needs a preset/],
])('refuses %o', (options, message) => {
  expect(() => stuff(sphere(1), options)).toThrow(message);
});
