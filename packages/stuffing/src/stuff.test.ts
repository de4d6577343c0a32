import { validate } from '@tetkit/core';
import {
  box,
  clip,
  difference,
  formula,
  fromSurface,
  sphere,
  toFunction,
  torus,
} from '@tetkit/fields';
import { stuff, stuffAsync } from '@tetkit/stuffing';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ballTriangles, boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { digest } from './digest.fixture.js';
import {
  boundaryPoints,
  expectGuarantee,
  noise,
  noiseFields,
  smoothFields,
  UNIT_BOUNDS,
  zeroFields,
} from './fields.fixture.js';

describe.each(['heuristic', 'discard'])(
  'with quadrupleZero %s the guarantee holds',
  (quadrupleZero) => {
    test.each([
      ['on smooth fields', smoothFields, 0.17],
      ['on noise', noiseFields, 0.25],
      ['on fields that are zero at lattice points', zeroFields, 0.25],
    ])('%s', (_, fields, size) => {
      fc.assert(
        fc.property(fields, (field) => {
          const mesh = stuff(field, { size, bounds: UNIT_BOUNDS, quadrupleZero });
          expect(mesh.guarantee.dihedral).toEqual([9.3171, 161.6432]);
          expectGuarantee(mesh);
        }),
        { seed: 1, numRuns: 15 },
      );
    });
  },
);

test('every boundary vertex lies on the surface', () => {
  fc.assert(
    fc.property(smoothFields, (field) => {
      const value = toFunction(clip(field, UNIT_BOUNDS));
      const mesh = stuff(field, { size: 0.16, bounds: UNIT_BOUNDS });
      expect(boundaryPoints(mesh).filter((p) => Math.abs(value(...p)) > 1e-10)).toEqual([]);
    }),
    { seed: 2, numRuns: 8 },
  );
});

test('a field that answers differently each time still gives a good mesh', () => {
  let calls = 0;
  const random = noise(5);
  expectGuarantee(stuff(() => random(calls++, 0, 0), { size: 0.2, bounds: UNIT_BOUNDS }));
});

test('the volume error of a sphere falls as the square of the size', () => {
  const errors = [0.2, 0.1, 0.05].map((size) => {
    const { faults, volume } = validate(stuff(sphere(1), { size }), { manifold: true });
    expect(faults).toEqual([]);
    return 1 - volume / ((4 * Math.PI) / 3);
  });
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0.5);
  expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 0.5);
});

test('skipping space changes no tet', () => {
  const shape = difference(sphere(1), torus(0.8, 0.2));
  const [skipped, sampled] = [shape, toFunction(shape)].map((field) =>
    stuff(field, { size: 0.06, bounds: UNIT_BOUNDS }),
  );
  expectGuarantee(skipped);
  expect(skipped.tets.length).toBe(sampled.tets.length);
  expect(validate(skipped).volume).toBeCloseTo(validate(sampled).volume, 9);
});

test.each([
  [1e-6, 0],
  [1, 1e6],
  [1e9, -1e9],
])(
  'a soup of width %s at %s, with its faces on lattice planes, meshes like any other',
  (width, shift) => {
    const mesh = stuff(
      fromSurface(toSoup(boxTriangles(Array(3).fill(shift), Array(3).fill(shift + width)))),
      { size: width / 16 },
    );
    expectGuarantee(mesh);
    expect(validate(mesh).volume / width ** 3).toBeCloseTo(1, 1.5);
  },
);

test('a hole in a soup is capped', () => {
  const mesh = stuff(fromSurface(toSoup(ballTriangles().filter(([p]) => p[2] < 0.9))), {
    size: 0.1,
  });
  expectGuarantee(mesh);
  expect(validate(mesh).volume).toBeCloseTo(4.07, 1);
});

test('the quadruple-zero options keep none, some or all', () => {
  const options = { size: 0.25, bounds: UNIT_BOUNDS, preset: 'double-min-dihedral' };
  const [none, some, all] = ['discard', 'heuristic', 'keep'].map((quadrupleZero) =>
    stuff(noise(1), { ...options, quadrupleZero }),
  );
  expect(none.tets.length).toBeLessThan(some.tets.length);
  expect(some.tets.length).toBeLessThan(all.tets.length);
  expectGuarantee(all);
});

test('refine halves the size until the surface is resolved, and warns if it never is', () => {
  const onWarning = vi.fn();
  expect(stuff(sphere(1), { size: 0.1, quadrupleZero: 'refine', onWarning }).size).toBe(0.1);
  expect(stuff(torus(1, 0.2), { size: 0.4, quadrupleZero: 'refine', onWarning }).size).toBeLessThan(
    0.4,
  );
  expect(onWarning).not.toHaveBeenCalled();
  expect(
    stuff(noise(1), { size: 0.5, bounds: UNIT_BOUNDS, quadrupleZero: 'refine', onWarning }).size,
  ).toBe(0.0625);
  expect(onWarning).toHaveBeenCalledOnce();
});

test.each([
  [
    'a formula',
    formula('sin(9*x)*cos(9*y) + sin(9*y)*cos(9*z) + sin(9*z)*cos(9*x)', { bounds: UNIT_BOUNDS }),
  ],
  ['CSG with a soup', difference(fromSurface(toSoup(ballTriangles())), box([0, 0, 0, 2, 2, 2]))],
  ['a callback', clip((x, y, z) => x * x + y * y + z * z - 0.8, UNIT_BOUNDS)],
])('%s gives the same bytes on any number of threads', async (_, field) => {
  const onWarning = vi.fn();
  const wanted = digest(stuff(field, { size: 0.08 }));
  for (const threads of [1, 3, 2, 3]) {
    expect(digest(await stuffAsync(field, { size: 0.08, threads, onWarning }))).toBe(wanted);
  }
  expect(onWarning).not.toHaveBeenCalled();
});

test.each([
  [sphere(1), { size: 0.001 }, 'limit-exceeded', /about 50,\d00,000,000 tets.*use size 0.009/],
  [sphere(1), { size: 0.1, maxTets: 50_000 }, 'limit-exceeded', /limit of 50,000/],
  [formula('1 + x^2'), { size: 0.1, bounds: UNIT_BOUNDS }, 'no-volume', /negative inside/],
  [formula('log(x)'), { size: 0.1, bounds: UNIT_BOUNDS }, 'bad-field', /not a number/],
  [sphere(1), { size: 0.1, preset: 'best' }, 'bad-option', /min-dihedral/],
  [
    sphere(1),
    { size: 0.1, quadrupleZero: 'keep', preset: 'min-dihedral' },
    'bad-option',
    /double-/,
  ],
  [sphere(1), { size: 0.1, signal: AbortSignal.abort() }, 'aborted', /stopped/],
])('refuses request %#', async (field, options, code, message) => {
  const error = expect.objectContaining({ code, message: expect.stringMatching(message) });
  expect(() => stuff(field, options)).toThrow(error);
  await expect(stuffAsync(field, options)).rejects.toEqual(error);
});
