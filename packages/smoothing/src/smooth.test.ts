import { orient, validate } from '@tetkit/core';
import { Editor, openMesh, Star, TetShape } from '@tetkit/editing';
import { farthestDistance } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  mapPoints,
  partOf,
  roughBall,
  roughCube,
  skinOf,
  tetGrid,
  withMaterials,
} from '@tetkit/core/fixtures';
import { measureTets } from '@tetkit/quality';
import { Distortion } from './steppers/distortion.js';
import { Odt } from './steppers/odt.js';
import { SmallSines } from './steppers/small-sines.js';
import { smooth, untangle } from './smooth.js';
import { SMOOTHERS } from './smoothers.js';

const worstAngle = (mesh) =>
  measureTets(mesh, 'dihedral').reduce((least, angle) => Math.min(least, angle, 180 - angle), 90);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

function starOf(mesh, v) {
  const open = openMesh(mesh, { creaseAngle: 180, epsilon: Infinity });
  const star = new Star(new Editor({ ...open, metric: new TetShape() })).gather(v);
  star.findFreedom();
  return star.measure();
}

test.each(SMOOTHERS)(
  '%s leaves a better valid mesh, whose boundary is within the tolerance both ways',
  (method) => {
    fc.assert(
      fc.property(fc.nat(), fc.boolean(), (seed, round) => {
        const mesh = round ? roughBall(4, seed) : roughCube(4, seed, 0.25);
        const copy = structuredClone(mesh);
        const result = smooth(mesh, { method, epsilon: 0.01 });
        expect(mesh).toEqual(copy);
        expect(result.tets).toEqual(mesh.tets);
        expect(validate(result).faults).toEqual([]);
        expect(worstAngle(result)).toBeGreaterThanOrEqual(worstAngle(mesh) - 1e-9);
        expect(mean(measureTets(result, 'amips'))).toBeLessThan(mean(measureTets(mesh, 'amips')));
        expect(farthestDistance(skinOf(result), skinOf(mesh), 0.08)).toBeLessThanOrEqual(0.01);
        expect(farthestDistance(skinOf(mesh), skinOf(result), 0.08)).toBeLessThanOrEqual(0.01);
      }),
      { seed: 1, numRuns: 8 },
    );
  },
);

test.each(['b-odt', 'b-odt-basic'])(
  '%s moves the boundary and keeps the volume of each material',
  (method) => {
    const mesh = withMaterials(roughBall(6, 2), (x, y) => {
      if (x > 0) return 1;
      return y > 0 ? 2 : 3;
    });
    const result = smooth(mesh, { method, epsilon: Infinity, rounds: 20 });
    expect(skinOf(mesh).triangles.some((v) => result.points[3 * v] !== mesh.points[3 * v])).toBe(
      true,
    );
    for (const material of [1, 2, 3]) {
      expect(
        validate(partOf(result, material)).volume / validate(partOf(mesh, material)).volume,
      ).toBeCloseTo(1, 13);
    }
  },
);

test('tensor voting keeps the edges and corners of a cube, which the basic form rounds off', () => {
  const mesh = roughCube(4, 3);
  const drift = (method) =>
    smooth(mesh, { method, epsilon: Infinity }).points.reduce(
      (most, x, at) =>
        Math.max(most, Number.isInteger(mesh.points[at]) ? Math.abs(x - mesh.points[at]) : 0),
      0,
    );
  expect(drift('b-odt')).toBeLessThan(1e-12);
  expect(drift('b-odt-basic')).toBeGreaterThan(1e-3);
});

test.each([
  ['an inner', 62],
  ['a boundary', 7],
])('the closed form for %s vertex minimises the interpolation error', (_, v) => {
  const star = starOf(roughBall(4, 5), v);
  const step = new Float64Array(3);
  const { points, tets } = star.editor.mesh;
  const home = points.slice(3 * v, 3 * v + 3);
  expect(new Odt('basic').findStep(star, step)).toBe(true);
  // Over one tet the error is its volume times the sum of its squared edges, over 20.
  const error = (offset) => {
    points.set(
      home.map((x, k) => x + step[k] + offset[k]),
      3 * v,
    );
    let sum = 0;
    for (let at = 3; at < star.link.length; at += 4) {
      const corners = [...tets.subarray(4 * star.link.data[at], 4 * star.link.data[at] + 4)];
      if (!corners.includes(-1)) {
        for (const a of corners) {
          for (const b of corners) {
            for (let k = 0; k < 3; k++) {
              sum += orient(points, ...corners) * (points[3 * a + k] - points[3 * b + k]) ** 2;
            }
          }
        }
      }
    }
    return sum;
  };
  for (let k = 0; k < 3; k++) {
    const offset = new Float64Array(3).fill(1e-3, k, k + 1);
    star.constrain(offset);
    const [ahead, here, behind] = [1, 0, -1].map((sense) => error(offset.map((x) => sense * x)));
    expect(Math.abs(ahead - behind)).toBeLessThan(1e-5 * (ahead + behind - 2 * here));
  }
});

test.each([
  ['distortion', new Distortion(), 1e-6],
  ['small sines', new SmallSines(3), 0.03],
])('the gradient of %s is its slope', (_, objective, tolerance) => {
  const star = starOf(roughCube(4, 8), 62);
  const derivatives = new Float64Array(9);
  const h = 1e-7;
  objective.prepare(star);
  objective.evaluate(star, new Float64Array(3), derivatives);
  const at = (k, offset) =>
    objective.evaluate(star, new Float64Array(3).fill(offset, k, k + 1), new Float64Array(9));
  for (let k = 0; k < 3; k++) {
    expect(Math.abs((at(k, h) - at(k, -h)) / (2 * h) - derivatives[k])).toBeLessThan(
      tolerance * Math.hypot(...derivatives.subarray(0, 3)),
    );
  }
});

test("Escobar's cube, whose boundary has grown tenfold round its inside, is untangled to the quality of a regular mesh", () => {
  const grid = mapPoints(tetGrid(5), (x, y, z) => [5 - y, x, z]);
  const onSide = (x) => x === 0 || x === 5;
  const tangled = mapPoints(grid, (...p) => p.map((x) => (p.some(onSide) ? 2 * x : x / 5)));
  expect(validate(tangled).faults[0].code).toBe('not-positive');
  const { mesh, inverted } = untangle(tangled);
  expect([inverted, validate(mesh).faults]).toEqual([0, []]);
  for (const v of skinOf(grid).triangles) {
    expect(mesh.points.subarray(3 * v, 3 * v + 3)).toEqual(
      tangled.points.subarray(3 * v, 3 * v + 3),
    );
  }
  const free = smooth(mesh, { method: 'amips', rounds: 60 });
  expect(mean(measureTets(free, 'condition').map((condition) => 1 / condition))).toBeGreaterThan(
    0.7,
  );
});

test('the same with its sides folded needs a boundary that may slide', () => {
  const onSide = (x) => x === 0 || x === 5;
  const grid = mapPoints(tetGrid(5), (x, y, z) => [5 - y, x, z]);
  const tangled = mapPoints(grid, (...p) =>
    p.map((x) => (p.filter(onSide).length > 1 || onSide(x) ? 2 * x : x / 5)),
  );
  expect(untangle(tangled).inverted).toBeGreaterThan(0);
  expect(validate(untangle(tangled, { fixedBoundary: false }).mesh)).toMatchObject({
    valid: true,
    volume: expect.closeTo(1000, 9),
  });
});

test('inner vertices that are scattered far, or all in one place, are untangled', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1, 4, 0), (seed, share) => {
      const grid = roughCube(6, 0, 0);
      const rough = roughCube(6, seed, share);
      const skin = new Set(skinOf(grid).triangles);
      const inner = share ? rough.points : rough.points.map(() => 0.5);
      const points = grid.points.map((x, at) => (skin.has(Math.floor(at / 3)) ? x : inner[at]));
      expect(validate(untangle({ ...grid, points }).mesh).faults).toEqual([]);
    }),
    { seed: 2, numRuns: 9 },
  );
});

test('a boundary that is itself inside out is reported, and bad options are named', () => {
  const mesh = mapPoints(tetGrid(2), (x, y, z) => (x + y + z === 0 ? [3, 3, 3] : [x, y, z]));
  expect(untangle(mesh).inverted).toBeGreaterThan(0);
  for (const options of [
    { method: 'magic' },
    { rounds: -1 },
    { epsilon: 0 },
    { creaseAngle: 0 },
    { pinned: [1e6] },
  ]) {
    expect(() => smooth(tetGrid(2), options)).toThrow(
      expect.objectContaining({ code: 'bad-option' }),
    );
  }
});

test('pinned points and a fixed boundary stay, and a linear field follows the points', () => {
  const rough = roughCube(4, 1);
  const linear = ({ points }) =>
    Float64Array.from(
      { length: points.length / 3 },
      (_, v) => points[3 * v] + 2 * points[3 * v + 2],
    );
  const result = smooth(
    { ...rough, pointData: [{ name: 'u', components: 1, values: linear(rough) }] },
    { fixedBoundary: true, pinned: [62] },
  );
  for (const v of [62, ...skinOf(rough).triangles]) {
    expect(result.points[3 * v + 1]).toBe(rough.points[3 * v + 1]);
  }
  expect(result.points).not.toEqual(rough.points);
  linear(result).forEach((value, v) =>
    expect(result.pointData[0].values[v]).toBeCloseTo(value, 12),
  );
});
