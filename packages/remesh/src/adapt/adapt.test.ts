import {
  CellType,
  findPeriodicSides,
  hybridBlock,
  markPeriodic,
  periodicAxesOf,
  validate,
} from '@tetkit/core';
import {
  mapPoints,
  partOf,
  roughBall,
  roughCube,
  skinOf,
  withMaterials,
} from '@tetkit/core/fixtures';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { expect, test } from 'vitest';
import { cubeWithInnerStructure, measureInnerStructure } from '../inner-structure.fixture.js';
import { dot, judge, layerTensor, placeOf, sampled } from './adapt.fixture.js';
import { adapt } from './adapt.js';
import { adaptHybrid } from './hybrid.js';

const SLANT = [2 / 7, 3 / 7, 6 / 7];
const slanted = (...p) => layerTensor(SLANT, 0.02 + 0.5 * Math.abs(dot(SLANT, p) - 0.8), 0.3);
const onWarning = (warning) => expect.unreachable(warning.message);

test('a slanted layer gets unit edges and good tets, and the fit is reported truly', () => {
  const { mesh, fit } = adapt(roughCube(3, 1), { metric: slanted, onWarning });
  expect(validate(mesh)).toMatchObject({ faults: [], volume: expect.closeTo(1, 12) });
  const { share, least, mean } = judge(mesh, slanted);
  expect(share).toBeGreaterThan(0.93);
  expect(least).toBeGreaterThan(0.3);
  expect(mean).toBeGreaterThan(0.78);
  expect(fit.unitEdges).toBeCloseTo(share, 9);
  expect(fit.meanRatio.min).toBeCloseTo(least, 6);
  expect(fit.meanRatio.mean).toBeCloseTo(mean, 6);
});

test('a metric is interpolated in log space, other fields linearly, at any scale', () => {
  const countAt = (scale) => {
    const cube = mapPoints(roughCube(2, 2), (...p) => p.map((x) => scale * x));
    const size = (x) => scale * 0.15 * 3 ** (x / scale);
    const pointData = [sampled(cube, size, 'size'), sampled(cube, (_, y) => y / scale, 'y')];
    const { mesh } = adapt({ ...cube, pointData }, { metric: 'size', onWarning });
    const [sizes, heights] = mesh.pointData;
    sizes.values.forEach((value, v) => {
      expect(value / size(mesh.points[3 * v])).toBeCloseTo(1, 7);
      expect(heights.values[v]).toBeCloseTo(mesh.points[3 * v + 1] / scale, 9);
    });
    return mesh.tets.length;
  };
  expect(countAt(2 ** -80)).toBe(countAt(1));
});

test('a curved boundary stays within epsilon', () => {
  const ball = roughBall(4, 3);
  const { mesh } = adapt(ball, { metric: slanted, epsilon: 0.01 });
  expect(validate(mesh).faults).toEqual([]);
  for (const [from, to] of [
    [mesh, ball],
    [ball, mesh],
  ]) {
    const tree = buildBvh(skinOf(to));
    for (const v of new Set(skinOf(from).triangles)) {
      expect(closestPoint(tree, ...placeOf(from, v)).distance).toBeLessThanOrEqual(0.01);
    }
  }
});

test('materials, a sheet, curves and given vertices are kept', () => {
  const input = cubeWithInnerStructure(4);
  const before = measureInnerStructure(input);
  const after = measureInnerStructure(adapt(input, { metric: slanted }).mesh);
  for (const name of ['fault', 'well', 'cable']) expect(after[name]).toBeCloseTo(before[name], 9);
  expect(after.sensors).toEqual(before.sensors);

  const halves = withMaterials(roughCube(2, 0, 0), (x) => (x < 0.5 ? 1 : 2));
  const { mesh } = adapt(halves, { metric: () => 0.25 });
  expect(validate(partOf(mesh, 1)).volume).toBeCloseTo(0.5, 12);
});

test('the sides of a periodic cell stay paired', () => {
  const cube = roughCube(3, 0, 0);
  const cell = markPeriodic(cube, findPeriodicSides(cube, 'xy'));
  const metric = (x, y, z) => layerTensor([0, 0, 1], 0.05 + 0.4 * Math.abs(z - 0.5), 0.25);
  const { mesh } = adapt(cell, { metric, onWarning });
  expect(validate(mesh).faults).toEqual([]);
  expect(periodicAxesOf(mesh)).toBe('xy');
  expect(findPeriodicSides(mesh, 'xy')[0].pairs.length).toBeGreaterThan(50);
  expect(judge(mesh, metric).share).toBeGreaterThan(0.9);
});

test('other solids than tets stay as they are, with their fields', () => {
  const block = hybridBlock(3);
  const input = { ...block, pointData: [sampled(block, (x, y) => x + 2 * y)] };
  const others = (mesh) =>
    [...mesh.cellTypes.keys()]
      .filter((cell) => mesh.cellTypes[cell] !== CellType.tet)
      .map((cell) => mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]))
      .map((nodes) => Array.from(nodes, (v) => placeOf(mesh, v)));
  const { mesh } = adaptHybrid(input, { metric: () => 0.1 });
  expect(validate(mesh)).toMatchObject({ faults: [], volume: expect.closeTo(1, 12) });
  expect(others(mesh)).toEqual(others(input));
  expect(mesh.cellTypes.length).toBeGreaterThan(input.cellTypes.length);
  const wanted = sampled(mesh, (x, y) => x + 2 * y).values;
  mesh.pointData[0].values.forEach((value, v) => expect(value).toBeCloseTo(wanted[v], 9));
});

test('a count or a metric that cannot be met is warned of', () => {
  const cube = roughCube(3, 1);
  const codesOf = (options) => {
    const codes = [];
    adapt(cube, { ...options, onWarning: ({ code }) => codes.push(code) });
    return codes;
  };
  expect(codesOf({ metric: () => 10 })).toEqual(['metric-missed']);
  const hidden = (...p) => (Math.hypot(...p.map((x) => x - 0.5)) < 0.05 ? 0.01 : 0.4);
  expect(codesOf({ metric: hidden })).toContain('metric-missed');
  const errorOf = sampled(cube, (x) => x * x);
  expect(codesOf({ errorOf, tets: 5000, minSize: 0.4 })).toEqual(['tets-missed']);
});

test('bad input is refused, with its place', () => {
  const cube = roughCube(2, 0, 0);
  const good = sampled(cube, () => [1, 0, 1, 0, 0, 1]);
  const spoiled = (value) => ({ ...good, values: good.values.with(6 * 5 + 1, value) });
  const cases = [
    [{ metric: spoiled(2) }, /not positive definite at vertex 5 /],
    [{ metric: spoiled(NaN) }, /not finite at vertex 5 /],
    [{ metric: { components: 1, values: [1, 1] } }, /for 2 vertices, but the mesh has 27/],
    [{ metric: () => 0.001 }, /about 10,000,000,000 tets/],
    [{ metric: (x) => (x % 0.5 ? -1 : 0.3) }, /not above 0 at \(/],
    [{ metric: 'none' }, /no point field "none"/],
    [{ metric: good, tets: 5 }, /either a metric/],
    [{ metric: good, minSize: 2, maxSize: 1 }, /above maxSize/],
    [{ metric: () => 1, grading: 1 }, /not a function/],
  ];
  for (const [options, message] of cases) expect(() => adapt(cube, options)).toThrow(message);
  const tangled = { ...cube, points: cube.points.with(3 * 13, 2) };
  expect(() => adapt(tangled, { metric: good })).toThrow(/untangle/);
});
