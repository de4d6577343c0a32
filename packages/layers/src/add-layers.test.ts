import { CellType, cellVolume, toHybridMesh, validate } from '@tetkit/core';
import { mapPoints, roughBall, tetGrid, withMaterials } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { addLayers, checkLayerOptions } from './index.js';
import {
  cellsOf,
  countOf,
  expectSound,
  fieldOf,
  nodesOf,
  patchAreas,
  placeOf,
  withPatches,
} from './layers.fixture.js';

/** A cube from 0 to 4, with 32 triangles on each side. */
const CUBE = tetGrid(4);
const DUCT = withPatches(CUBE, (x) => ({ 0: 'inlet', 4: 'outlet' })[x] ?? 'pipe');
const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

function layered(mesh, options) {
  const warnings = [];
  const result = addLayers(mesh, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { ...result, warnings, codes: warnings.map(({ code }) => code) };
}

test('on a flat floor, each layer has its height exactly, and ends in quads on the sides', () => {
  const input = withPatches(CUBE, (x, y, z) => (z === 0 ? 'floor' : ({ 0: 'left' }[x] ?? 'rest')));
  const result = layered(input, { layers: 3, firstLayer: 0.2, growth: 2, layersOn: ['floor'] });
  expectSound(result, input);
  expect(result.warnings).toEqual([]);
  expect(result.walls).toEqual([
    { name: 'floor', area: 16, coverage: 1, firstHeight: expect.closeTo(0.2, 12) },
  ]);
  const levels = [0, 0.2, 0.6, 1.4];
  const layers = fieldOf(result.cellData, 'layer');
  const prisms = cellsOf(result, (type) => type === CellType.prism);
  expect(prisms).toHaveLength(3 * 32);
  for (const cell of prisms) {
    const [low, high] = levels.slice(layers[cell] - 1);
    const heights = nodesOf(result, cell).map((v) => placeOf(result, v)[2]);
    expect(heights).toEqual(closeTo([low, low, low, high, high, high]));
  }
  expect(countOf(result, CellType.quad)).toBe(3 * 16);
  const { floor, left, rest } = patchAreas(result);
  expect([floor, left, rest]).toEqual(closeTo([16, 16, 64]));
});

test.each([
  [1, 0],
  [1e-6, 0],
  [1, 1e6],
])('by default a duct has layers on its walls alone, at scale %d and %d away', (scale, shift) => {
  const input = { ...DUCT, points: DUCT.points.map((x) => scale * x + shift) };
  const result = layered(input, { layers: 4, firstLayer: '0.5%' });
  expectSound(result, input, 6);
  expect(result.warnings).toEqual([]);
  expect(result.walls).toMatchObject([{ name: 'pipe', coverage: 1 }]);
  expect(result.walls[0].firstHeight / (0.005 * scale * Math.sqrt(48))).toBeCloseTo(1, 1);
  expect(countOf(result, CellType.quad)).toBe(4 * 32);
});

test('without a first height, the last layer is a fair share of the edges high', () => {
  const { walls, warnings } = layered(DUCT, { layers: 5 });
  expect(warnings).toEqual([]);
  expect(walls[0].firstHeight * 1.2 ** 4).toBeGreaterThan(0.15);
  expect(walls[0].firstHeight * 1.2 ** 4).toBeLessThan(0.5);
});

test('where a patch ends within a flat side, pyramids and tets close the layers, with a warning', () => {
  const input = withPatches(CUBE, (x, y, z) => (z === 0 && x < 2 ? 'plate' : 'rest'));
  const result = layered(input, { layers: 2, firstLayer: 0.1, layersOn: ['plate'] });
  expectSound(result, input);
  expect(countOf(result, CellType.pyramid)).toBe(2 * 4);
  expect(result.walls[0].coverage).toBe(0.5);
  expect(result.codes).toEqual(['layer-coverage']);
  expect(result.warnings[0].message).toMatch(/50% of the wall "plate".* \(1\.\d+, .*, 0\)/);
});

test('layers open no crack at a convex rim', () => {
  const isKept = (t) =>
    nodesOf(toHybridMesh(CUBE), t).every((v) => {
      const [x, , z] = placeOf(CUBE, v);
      return x >= 2 || z >= 2;
    });
  const tets = CUBE.tets.filter((_, at) => isKept(at >> 2));
  const step = withPatches({ points: CUBE.points, tets }, (x, y, z) =>
    z === 2 && x < 2 ? 'tread' : 'rest',
  );
  const result = addLayers(step, { layers: 2, firstLayer: 1e-4, layersOn: ['tread'] });
  expect(validate(result).faults).toEqual([]);
  expect(patchAreas(result).rest).toBeCloseTo(patchAreas(toHybridMesh(step)).rest, 9);
});

test('in a gap that narrows, layers get thinner and then fewer', () => {
  const grid = tetGrid(8);
  const side = 8;
  const isFloorOrLid = (x, y, z) => z === 0 || z === side;
  const named = withPatches(grid, (...at) => (isFloorOrLid(...at) ? 'plates' : 'symmetry'));
  const widthAt = (x) => 0.02 + 2 * (x / side) ** 2;
  const points = named.points.map(
    (x, at, all) => (x / side) * (at % 3 === 2 ? widthAt(all[at - 2]) : 2),
  );
  const input = { ...named, points };
  const result = layered(input, { layers: 4, firstLayer: 0.05 });
  expectSound(result, input, 3);
  const layers = fieldOf(result.cellData, 'layer');
  const counts = [1, 2, 3, 4].map(
    (k) => cellsOf(result, (type, cell) => type === CellType.prism && layers[cell] === k).length,
  );
  expect(counts[3]).toBeGreaterThan(100);
  expect(counts[3]).toBeLessThan(counts[0]);
  expect(result.codes).toContain('layer-coverage');
});

test('materials, fields, sets and curves pass through', () => {
  const parted = withMaterials(DUCT, (x) => (x < 2 ? 1 : 2));
  const places = Array.from({ length: CUBE.points.length / 3 }, (_, v) => placeOf(CUBE, v));
  const pointAt = (...place) => places.findIndex((own) => own.join() === place.join());
  const linear = ([x, y, z]) => x + 2 * y - 3 * z;
  const input = {
    ...parted,
    pointData: [{ name: 'u', components: 1, values: Float64Array.from(places, linear) }],
    cellData: [{ name: 'k', components: 1, values: parted.materials.map((m) => 10 * m) }],
    pointSets: [
      { name: 'in', indices: Int32Array.from(places.keys()).filter((v) => places[v][0] === 0) },
    ],
    curves: { lines: Int32Array.of(pointAt(1, 1, 1), pointAt(1, 2, 1)) },
  };
  const result = layered(input, { layers: 2, firstLayer: 0.1 });
  expectSound(result, input);
  const all = Array.from({ length: result.points.length / 3 }, (_, v) => placeOf(result, v));
  expect([...fieldOf(result.pointData, 'u')]).toEqual(closeTo(all.map(linear)));
  expect([...result.pointSets[0].indices]).toEqual([...all.keys()].filter((v) => all[v][0] === 0));
  const volumes = [0, 0];
  for (const cell of cellsOf(result, (type) => type >= CellType.tet)) {
    volumes[result.labels[cell] - 1] += cellVolume(result, cell);
    expect(fieldOf(result.cellData, 'k')[cell]).toBe(10 * result.labels[cell]);
  }
  expect(volumes).toEqual(closeTo([32, 32]));
  const [line] = cellsOf(result, (type) => type === CellType.line);
  expect(nodesOf(result, line).flatMap((v) => all[v])).toEqual([1, 1, 1, 1, 2, 1]);
});

test('round a body, only the outside gets layers', () => {
  const isBody = (...at) => at.every((x) => x > 1 && x < 3);
  const input = {
    ...withMaterials(
      withPatches(CUBE, () => 'x-min'),
      (...at) => (isBody(...at) ? 1 : 2),
    ),
    materialNames: { 2: 'outside' },
  };
  const result = layered(input, { layers: 2, firstLayer: 0.05 });
  expectSound(result, input);
  expect(result.walls).toMatchObject([{ area: 24, coverage: 1 }]);
  const prisms = cellsOf(result, (type) => type === CellType.prism);
  expect(new Set(prisms.map((cell) => result.labels[cell]))).toEqual(new Set([2]));
});

test('the input is left alone, and the result is the same each time', () => {
  const input = roughBall(4, 1);
  const copy = structuredClone(input);
  const first = addLayers(input, { layers: 2 });
  expect(input).toEqual(copy);
  expect(addLayers(input, { layers: 2 })).toEqual(first);
});

test.each([
  [{ layers: 0 }, /layers must be a whole number/],
  [{ firstLayer: 0 }, /firstLayer must be/],
  [{ firstLayer: '-1%' }, /firstLayer must be/],
  [{ growth: -1 }, /growth must be/],
  [{ layers: 100, growth: 3 }, /a growth nearer 1/],
  [{ layersOn: ['hull'] }, /no patch "hull".*"inlet"/],
  [{ firstLayer: 3 }, /no wall has more than .* of room/],
])('%o is refused, and can be before there is a mesh', (options, message) => {
  const foreseen = { shape: [0, 0, 0, 4, 4, 4], domain: [0, 0, 0, 4, 4, 4], patches: ['inlet'] };
  expect(() => addLayers(DUCT, { layers: 3, ...options })).toThrow(message);
  expect(() => checkLayerOptions({ layers: 3, ...options }, foreseen)).toThrow(message);
});

test('a mesh with no wall, or with inverted tets, is refused', () => {
  expect(() =>
    addLayers(
      withPatches(CUBE, () => 'inlet'),
      { layers: 1 },
    ),
  ).toThrow(/no wall/);
  const mirrored = mapPoints(CUBE, (x, y, z) => [-x, y, z]);
  expect(() => addLayers(mirrored, { layers: 1 })).toThrow(/need a valid mesh/);
});

test('a very thin first layer keeps its height and covers the wall, with a warning of its aspect ratio', () => {
  const { walls, codes } = layered(DUCT, { layers: 2, firstLayer: 1e-5 });
  expect(walls).toMatchObject([{ coverage: 1, firstHeight: expect.closeTo(1e-5, 7) }]);
  expect(codes).toEqual(['layer-aspect']);
});

test('a set of the points of a curved inlet gains the nodes of the layers on it', () => {
  const indices = Int32Array.from({ length: 25 }, (_, n) => 5 * n);
  const bent = mapPoints(DUCT, (x, y, z) => [x + 0.002 * (y * y - z * z), y, z]);
  const input = { ...bent, pointSets: [{ name: 'in', indices }] };
  const result = addLayers(input, { layers: 2, firstLayer: 0.05 });
  const isInlet = (type, cell) =>
    type < CellType.tet && result.patchNames[result.labels[cell]] === 'inlet';
  const onInlet = new Set(cellsOf(result, isInlet).flatMap((cell) => nodesOf(result, cell)));
  expect(onInlet.size).toBe(25 + 2 * 16);
  expect(new Set(result.pointSets[0].indices)).toEqual(onInlet);
});

test('a thick stack leaves good tets above 10°, and tells if it makes poor ones worse', () => {
  const options = { layers: 4, firstLayer: 0.25, growth: 1.2 };
  expect(layered(CUBE, options).codes).not.toContain('poor-angles');
  const flattened = mapPoints(tetGrid(2), (x, y, z) => [x, y, z / 7]);
  expect(layered(flattened, { layers: 2, firstLayer: 0.05 }).warnings).toContainEqual({
    code: 'poor-angles',
    message: expect.stringContaining('squeezed'),
  });
});
