import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import * as f from './index.js';

const ramp = {
  values: Float32Array.from({ length: 27 }, (_, i) => (i % 3) + Math.floor(i / 9)),
  shape: [3, 3, 3],
  origin: [-1, -1, -1],
};
const shapes = {
  sphere: [f.sphere(1, [0.5, 0, 0]), [2.5, 0, 0], 1],
  box: [f.box([-1, -1, -1, 1, 1, 0.5]), [4, 5, 0], 5],
  cylinder: [f.cylinder(1, [0, 0, -1], [0, 0, 1]), [4, 0, 5], 5],
  capsule: [f.capsule(1, [0, 0, -1], [0, 0, 1]), [3, 0, 5], 4],
  torus: [f.torus(1, 0.5), [0, 1, 0], -0.5],
  union: [f.union(f.sphere(1), f.sphere(1, [1, 0, 0])), [3, 0, 0], 1],
  difference: [f.difference(f.sphere(1.5), f.halfSpace([0, 0, 0], [0, 0, 2])), [0, 0, -0.5], 0.5],
  blend: [f.blend(f.sphere(1, [-1, 0, 0]), f.sphere(1, [1, 0, 0]), 2), [0, 0, 0], -0.5],
  offset: [f.offset(f.scale(f.sphere(1), 0.5), 1), [2, 0, 0], 0.5],
  turned: [
    f.translate(f.rotate(f.box([0, -0.5, -0.5, 2, 0.5, 0.5]), [0, 0, 1], 90), [0, -1, 0]),
    [0, 3, 0],
    2,
  ],
  formula: [f.formula('sin(3*x) + y*z', { bounds: [-1, -1, -1, 1, 1, 1] }), [0, 0.5, 0.5], 0.25],
  grid: [f.fromGrid(ramp, 1.5), [0.25, 0, 0.5], 1.25],
  callback: [
    f.fromFunction((x, y) => x + y, { lipschitz: 1.5, bounds: [-1, -1, -1, 1, 1, 1] }),
    [0.25, 0.25, 0],
    0.5,
  ],
  soup: [
    f.fromSurface(
      toSoup([
        ...boxTriangles([-1, -1, -1], [0.6, 0.6, 0.6]),
        ...boxTriangles([0.1, 0.1, 0.1], [1.3, 1.3, 1.3]),
      ]),
    ),
    [-0.5, -0.5, -0.75],
    -0.25,
  ],
  openSoup: [
    f.fromSurface(toSoup(boxTriangles([-1, -1, -1], [1, 1, 1]).slice(1))),
    [0.5, 0, 0],
    -0.5,
  ],
};
const coordinate = fc.noBias(fc.integer({ min: -2400, max: 2400 })).map((n) => n / 997);
const point = fc.tuple(coordinate, coordinate, coordinate);

describe.each(Object.entries(shapes))('%s', (name, [field, place, value]) => {
  const sampler = f.createSampler(field);
  const at = f.toFunction(field);

  test('has the expected value, also after cloning', () => {
    expect(f.isPortable(field)).toBe(name !== 'callback');
    expect(
      f.toFunction(f.isPortable(field) ? structuredClone(field) : field)(...place),
    ).toBeCloseTo(value, 12);
  });

  test('keeps within its bounds and its ranges', () => {
    const bounds = f.fieldBounds(field);
    fc.assert(
      fc.property(point, point, (p, spread) => {
        const range = new Float64Array(2);
        sampler.range(
          Float64Array.of(
            ...p.map((x, k) => x - Math.abs(spread[k]) / 9),
            ...p.map((x) => x + 0.01),
          ),
          range,
        );
        const found = at(...p);
        return (
          range[0] <= found &&
          found <= range[1] &&
          (found >= 0 || p.every((x, k) => x >= bounds[k] && x <= bounds[k + 3]))
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('cuts where the sign changes', () => {
    const points = fc.sample(point, { seed: 2, numRuns: 1500 });
    const signs = new Int8Array(points.length);
    sampler.signs(Float64Array.from(points.flat()), points.length, signs);
    expect([...signs]).toEqual(points.map((p) => Math.sign(at(...p))));
    const inside = points.filter((_, i) => signs[i] < 0);
    const outside = points.filter((_, i) => signs[i] > 0);
    expect(inside.length).toBeGreaterThan(10);
    const cuts = new Float64Array(inside.length);
    sampler.cuts(
      Float64Array.from(inside.flat()),
      Float64Array.from(outside.flat()),
      cuts.length,
      cuts,
    );
    const gap = name === 'openSoup' ? 1e-5 : 1e-10;
    cuts.forEach((t, i) => {
      const [before, after] = [t - gap, t + gap].map((s) =>
        at(...inside[i].map((x, k) => x + s * (outside[i][k] - x))),
      );
      expect(before * after).toBeLessThanOrEqual(0);
    });
  });
});

test('a step function is cut by bisection', () => {
  const cut = new Float64Array(1);
  f.createSampler((x) => (x < 0.3 ? -1e-200 : Infinity)).cuts(
    Float64Array.of(0, 0, 0),
    Float64Array.of(1, 0, 0),
    1,
    cut,
  );
  expect(cut[0]).toBeCloseTo(0.3, 11);
});

test('a value that is not a number is named with its place', () => {
  expect(() =>
    f.createSampler(f.formula('sqrt(x)')).signs(Float64Array.of(-1, 2, 3), 1, new Int8Array(1)),
  ).toThrow(/not a number at \(-1, 2, 3\)/);
});

test.each([
  () => f.sphere(-1),
  () => f.box([0, 0, 0, 1, 0, 1]),
  () => f.cylinder(1, [0, 0, 0], [0, 0, 0]),
  () => f.scale(f.sphere(1), 0),
  () => f.union(),
  () => f.fromGrid({ ...ramp, shape: [3, 3, 2] }),
  () => f.createSampler({}),
])('refuses bad shape %#', (make) => {
  expect(make).toThrow(expect.objectContaining({ name: 'TetkitError' }));
});
