import { boundaryFaces, validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import { qualityReport } from '@tetkit/quality';
import { weld } from '@tetkit/surface';
import {
  ballTriangles,
  boxTriangles,
  reversed,
  signedVolume,
  toSoup,
} from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mapTriangles, turned } from '../soups.fixture.js';
import { fillSurface } from './fill-surface.js';
import {
  chazelle,
  expectSameBoundary,
  facesByPlace,
  twistedPrism,
  volumesOf,
  voxelSkin,
} from './hard-shapes.fixture.js';

const seeds = fc.integer({ min: 1, max: 1e6 });
const cube = (low, high, n = 1) => boxTriangles([low, low, low], [high, high, high], n);
const near = (volumes) =>
  Object.fromEntries(Object.entries(volumes).map(([key, x]) => [key, expect.closeTo(x, 9)]));

/** As it is; turned, so that planes and spheres hold only to rounding; or turned, tiny and far from the origin. */
function placed(triangles, random) {
  const way = Math.floor(3 * random());
  if (way === 0) return toSoup(triangles);
  const askew = turned(triangles, 6 * random(), 6 * random());
  return toSoup(way === 1 ? askew : mapTriangles(askew, (p) => p.map((x) => 1e-6 * (x + 1e4))));
}

function keepsEveryTriangle(numRuns, make) {
  const property = fc.property(seeds, (seed) => {
    const random = seededRandom(seed);
    const surface = placed(make(random), random);
    expectSameBoundary(fillSurface(surface), surface);
  });
  fc.assert(property, { seed: 21, numRuns, endOnFailure: true });
}

/** A ball whose upper triangles are the patch `cap`. */
function cappedBall() {
  const triangles = ballTriangles(8);
  const patches = Int32Array.from(triangles, (corners) =>
    corners.every((p) => p[2] > 0.5) ? 1 : 2,
  );
  return { ...toSoup(triangles), patches, patchNames: { 1: 'cap', 2: 'rest' } };
}

function facesOfPatch(points, { triangles, patches, patchNames }, name) {
  return facesByPlace(
    points,
    triangles.filter((_, at) => patchNames[patches[Math.floor(at / 3)]] === name),
  );
}

describe('every triangle is kept', () => {
  test('on twisted prisms', () => {
    keepsEveryTriangle(10, (random) => {
      const sides = 3 + Math.floor(8 * random());
      // At π less a side's angle, the folds would meet in the axis.
      const twist = (0.02 + 0.97 * random()) * (Math.PI - (2 * Math.PI) / sides);
      return twistedPrism(sides, twist, 0.1 + 3 * random());
    });
  });

  test("on Chazelle's polyhedra", () => {
    keepsEveryTriangle(4, (random) =>
      chazelle(2 + Math.floor(4 * random()), 10 ** (-3 * random() - 0.5)),
    );
  });

  test('on grids, whose points share planes and spheres', () => {
    keepsEveryTriangle(8, (random) => voxelSkin(2 + Math.floor(3 * random()), random).triangles);
  });

  test('on a needle that is only as wide as rounding', () => {
    const [a, b, c, d] = [
      [-7, 0, 0],
      [8, 0, 0],
      [0, 0, 5],
      [1, 6, 2],
    ];
    const m = [2, 0, 2e-15];
    const surface = toSoup([
      [a, b, m],
      [a, m, c],
      [m, b, c],
      [b, a, d],
      [c, b, d],
      [a, c, d],
    ]);
    expectSameBoundary(fillSurface(surface), surface);
  });
});

test("Schönhardt's prism gets a point inside, and its volume", () => {
  const surface = toSoup(twistedPrism(3, Math.PI / 6));
  const mesh = fillSurface(surface);
  expect(mesh.points.length).toBeGreaterThan(18);
  expect(volumesOf(mesh)).toEqual(near({ 1: signedVolume(surface) }));
});

test("the input's vertices come first, with their data, and its triangles keep their order", () => {
  const { surface } = weld(cappedBall());
  const count = surface.points.length / 3;
  const ids = (length) => [
    { name: 'id', components: 1, values: Int32Array.from({ length }, (_, n) => n) },
  ];
  const pointSets = [{ name: 'some', indices: Int32Array.of(3, 7) }];
  const mesh = fillSurface({
    ...surface,
    pointData: ids(count),
    pointSets,
    cellData: ids(surface.patches.length),
  });
  expect(mesh.points.subarray(0, 3 * count)).toEqual(surface.points);
  expect(mesh.pointData[0].values.subarray(0, count)).toEqual(ids(count)[0].values);
  expect(mesh.pointSets).toEqual(pointSets);
  expect(mesh.boundary.triangles).toEqual(surface.triangles);
  expect(mesh.boundary.patches).toEqual(surface.patches);
  expect(mesh.boundary.cellData).toEqual(ids(surface.patches.length));
  expect(qualityReport(mesh).measures.dihedral.min).toBeGreaterThan(20);
});

describe('materials', () => {
  test('a shell within a solid is a cavity, and with regions a material', () => {
    const surface = toSoup([...cube(0, 3, 2), ...reversed(cube(1, 2))]);
    const mesh = fillSurface(surface);
    expectSameBoundary(mesh, surface);
    expect(volumesOf(mesh)).toEqual(near({ 1: 26 }));
    const regions = Object.values(volumesOf(fillSurface(surface, { regions: true })));
    expect(regions.sort((a, b) => a - b)).toEqual(Object.values(near([1, 26])));
  });

  test('several inputs may nest, and share triangles', () => {
    const inputs = [cube(0, 3), cube(1, 2)].map(toSoup);
    const shared = (triangles) => triangles.filter((corners) => corners.every((p) => p[0] === 3));
    const beside = boxTriangles([3, 0, 0], [4, 3, 3]).filter((corners) =>
      corners.some((p) => p[0] > 3),
    );
    inputs.push(toSoup([...beside, ...reversed(shared(cube(0, 3)))]));
    const mesh = fillSurface(inputs);
    expect(volumesOf(mesh)).toEqual(near({ 1: 26, 2: 1, 3: 9 }));
    expect(mesh.boundary.triangles).toHaveLength(3 * 34);
  });

  test('the outside is filled out to a box whose sides are patches', () => {
    const surface = toSoup(cube(0, 1, 2));
    const mesh = fillSurface(surface, { outside: 'only', bounds: [-1, -1, -1, 2, 2, 3], size: 1 });
    expect(validate(mesh).faults).toEqual([]);
    expect(volumesOf(mesh)).toEqual(near({ outside: 35 }));
    expect(Object.values(mesh.boundary.patchNames)).toContain('z-max');
    expect(facesByPlace(mesh.points, boundaryFaces(mesh).faces.cells)).toEqual(
      expect.arrayContaining(facesByPlace(surface.points, surface.triangles)),
    );
  });
});

test('sizes refine the inside only', () => {
  const surface = toSoup(cube(0, 1, 3));
  const tetCount = (options) => {
    const mesh = fillSurface(surface, options);
    expectSameBoundary(mesh, surface);
    return mesh.tets.length / 4;
  };
  expect(tetCount({ size: 0.12 })).toBeGreaterThan(4 * tetCount({}));
  expect(tetCount({ size: 1, sizing: (x) => 0.1 + x })).toBeGreaterThan(tetCount({}));
  expect(tetCount({ maxVolume: 1e-3 })).toBeGreaterThan(1000);
});

test('a size that the triangles leave no room for is reported', () => {
  const codes = [];
  fillSurface(toSoup(cube(0, 1)), { size: 0.1, onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(['size-missed']);
});

test('one patch is kept, and the rest is remeshed within the tolerance', () => {
  const surface = cappedBall();
  const mesh = fillSurface(surface, { keepPatches: ['cap'], size: 0.7, epsilon: 0.08 });
  expect(validate(mesh).faults).toEqual([]);
  expect(facesOfPatch(mesh.points, mesh.boundary, 'cap')).toEqual(
    facesOfPatch(surface.points, surface, 'cap'),
  );
  const rest = facesOfPatch(mesh.points, mesh.boundary, 'rest');
  expect(rest.length).toBeLessThan(facesOfPatch(surface.points, surface, 'rest').length / 2);
  for (const v of mesh.boundary.triangles) {
    expect(Math.hypot(...mesh.points.subarray(3 * v, 3 * v + 3))).toBeGreaterThan(0.9);
  }
});

test('a cavity whose shell faces outward is reported', () => {
  const codesOf = (inner) => {
    const codes = [];
    fillSurface(toSoup([...cube(0, 3), ...inner]), { onWarning: ({ code }) => codes.push(code) });
    return codes;
  };
  expect(codesOf(cube(1, 2))).toEqual(['nested-shell']);
  expect(codesOf(reversed(cube(1, 2)))).toEqual([]);
});

test('triangles that cannot be faces are reported', () => {
  const warnings = [];
  const surface = toSoup([
    ...cube(0, 1),
    [
      [0, 0, 0],
      [0, 0, 0],
      [1, 0, 0],
    ],
  ]);
  fillSurface(surface, { onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(['triangles-dropped']);
});

test.each([
  ['is open', cube(0, 1).slice(1), {}, /open along 3 edges, as at \(.*default method/],
  [
    'crosses itself',
    [...cube(0, 2), ...cube(0.7, 3.1)],
    {},
    /crosses or touches itself.*at \(.*default method/,
  ],
  ['touches itself', [...cube(0, 3), ...boxTriangles([1, 1, 3], [2, 2, 4])], {}, /touches itself/],
  ['would be cut', cube(0, 1), { bounds: [0, 0, 0, 1, 1, 0.5] }, /bounds would cut/],
  ['needs too many tets', cube(0, 1), { sizeOf: { 1: 1e-4 } }, /tets/],
  ['lacks the patch', cube(0, 1), { keepPatches: ['lid'] }, /no patch "lid"/],
])('a surface that %s is refused', (_, triangles, options, message) => {
  expect(() => fillSurface(toSoup(triangles), options)).toThrow(message);
});
