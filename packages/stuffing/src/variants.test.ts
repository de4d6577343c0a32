import { boundaryFaces, boundingBox, buildHalfFaces, validate } from '@tetkit/core';
import { clip, formula, fromFunction, sphere, toFunction, torus, union } from '@tetkit/fields';
import { PRESETS } from '@tetkit/stencils';
import { stuff, stuffAsync, stuffSurface, stuffSurfaceAsync } from '@tetkit/stuffing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { digest } from './digest.fixture.js';
import {
  expectGuarantee,
  noise,
  noiseFields,
  smoothFields,
  UNIT_BOUNDS,
  zeroFields,
} from './fields.fixture.js';

/** Noise in a shell round a solid core, so that grading has an interior to work on. */
const roughBall = (random) => (x, y, z) =>
  Math.sqrt(x * x + y * y + z * z) - 0.8 + 0.15 * random(x, y, z);

/** Triangles by their coordinates, each starting at its lowest corner, so that two meshes can be compared. */
function triangleKeys(points, triangles) {
  const names = new Map();
  for (const v of new Set(triangles)) names.set(v, points.subarray(3 * v, 3 * v + 3).join());
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = [0, 1, 2].map((k) => names.get(triangles[3 * t + k]));
    const first = corners.indexOf(corners.toSorted()[0]);
    return [0, 1, 2].map((k) => corners[(first + k) % 3]).join(' ');
  }).sort();
}
const skinOf = (mesh) => triangleKeys(mesh.points, boundaryFaces(mesh).faces.cells);

/** The angle, in degrees, at each corner of each triangle. */
function planeAngles({ points, triangles }) {
  const difference = (to, from) => [0, 1, 2].map((k) => points[3 * to + k] - points[3 * from + k]);
  return Array.from(triangles, (corner, at) => {
    const first = at - (at % 3);
    const [ux, uy, uz] = difference(triangles[first + ((at + 1) % 3)], corner);
    const [vx, vy, vz] = difference(triangles[first + ((at + 2) % 3)], corner);
    const lengths = Math.sqrt((ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz));
    return (Math.acos((ux * vx + uy * vy + uz * vz) / lengths) * 180) / Math.PI;
  });
}

describe.each(Object.keys(PRESETS))(
  '%s holds its bounds uniform, graded and on the surface alone',
  (preset) => {
    const { row, bounds } = PRESETS[preset];

    function expectBounds(field, size) {
      const options = { size, bounds: UNIT_BOUNDS, preset };
      for (const graded of [false, true]) expectGuarantee(stuff(field, { ...options, graded }));
      const surface = stuffSurface(field, options);
      const [min, max] = bounds.exposedPlane;
      expect(surface.guarantee).toEqual(bounds);
      expect(planeAngles(surface).filter((angle) => !(angle >= min && angle <= max))).toEqual([]);
    }

    test('on noise, with and without zeros', () => {
      const fields = fc.oneof(noiseFields, zeroFields);
      fc.assert(
        fc.property(fields, (field) => expectBounds(field, 0.25)),
        { seed: row, numRuns: 8 },
      );
    });

    test('on a rough ball', () => expectBounds(roughBall(noise(row)), 0.125));
  },
);

test.each([
  ['a rough ball', noiseFields.map(roughBall), 0.14],
  ['a smooth field', smoothFields, 0.22],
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
    { seed: 1, numRuns: 8 },
  );
});

test('grading keeps the volume, and its tets and field calls follow the area', () => {
  let calls = 0;
  function distance(x, y, z) {
    calls++;
    return Math.hypot(x, y, z) - 1;
  }
  const ball = fromFunction(distance, {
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

  test('share their interface face for face, with each double-sided preset', () => {
    const presets = Object.keys(PRESETS).filter((name) => PRESETS[name].doubleSided);
    let turn = 0;
    fc.assert(
      fc.property(fc.oneof(noiseFields, zeroFields, smoothFields), (field) => {
        const preset = presets[turn++ % presets.length];
        // A box must be 16 cubes across to be graded.
        const side = graded ? 3 : 2.25;
        const options = {
          size: 0.375,
          bounds: [-2 * side, -side, -side, side, side, side],
          preset,
        };
        const shape = clip(field, UNIT_BOUNDS);
        const mesh = stuff(shape, { ...options, graded, bothSides: true });
        expectGuarantee(mesh);
        const box = boundingBox(mesh.points);
        expect(box).toEqual(options.bounds);
        expect(validate(mesh).volume).toBeCloseTo(12 * side ** 3, 8);
        const { cells } = boundaryFaces(mesh).faces;
        expect(
          cells.every((v) => box.some((side, k) => mesh.points[3 * v + (k % 3)] === side)),
        ).toBe(true);

        const { opposite } = buildHalfFaces(mesh);
        const shared = opposite.filter(
          (twin, h) => twin >= 0 && mesh.materials[h >> 2] === 1 && mesh.materials[twin >> 2] === 2,
        );
        const inside = skinOf(onlyMaterial(mesh, 1));
        expect(shared).toHaveLength(inside.length);
        expect(inside.join() === skinOf(stuff(shape, options)).join()).toBe(true);
      }),
      { seed: 3, numRuns: 9 },
    );
  });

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
  const onPool = { ...options, threads: 3 };
  expect(digest(await stuffAsync(torus(1, 0.4), onPool))).toBe(
    digest(stuff(torus(1, 0.4), options)),
  );
  expect(digest(await stuffSurfaceAsync(sphere(1), onPool))).toBe(
    digest(stuffSurface(sphere(1), options)),
  );
});

test.each([
  [{ size: 0.0005, graded: true }, /over the limit of 100,000,000/],
  [{ size: 0.005, bothSides: true }, /over the limit of 100,000,000/],
  [{ size: 0.1, bothSides: true, preset: 'max-dihedral' }, /both sides needs a preset/],
])('refuses %o', (options, message) => {
  expect(() => stuff(sphere(1), options)).toThrow(message);
});
