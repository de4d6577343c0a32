import { validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureTets } from '@tetkit/quality';
import { centroidOf, partOf, roughCube } from '@tetkit/core/fixtures';
import { ballTriangles, boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { meshSoup } from './mesh-soup.js';
import {
  areaByPatch,
  expectBoundaryNear,
  expectSurfaceNear,
  mapTriangles,
  meshed,
  randomBoxes,
  shaken,
  turned,
} from './soups.fixture.js';

const cube = boxTriangles();
const coarse = { size: 0.3 };
const leastAngle = (mesh) => measureTets(mesh, 'dihedral').reduce((a, b) => Math.min(a, b));
const code = (code) => expect.objectContaining({ code });

test.each([
  ['cubes that overlap', [...cube, ...boxTriangles([0.5, 0.5, 0.5], [1.5, 1.5, 1.5])], 1.875],
  ['two sides flipped', [...reversed(cube.slice(0, 4)), ...cube.slice(4)], 1],
  ['a cube inside out', reversed(cube), 1],
  ['boxes that touch', [...cube, ...boxTriangles([1, 0, 0], [2, 1, 1], 2)], 2],
  ['boxes a hair apart', [...cube, ...boxTriangles([1 + 1e-5, 0, 0], [2, 1, 1], 2)], 2],
  ['a cavity', [...cube, ...reversed(boxTriangles([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]))], 0.875],
  [
    'repeated and flat triangles',
    [
      ...cube,
      cube[3],
      [
        [0, 0, 0],
        [0.5, 0, 0],
        [1, 0, 0],
      ],
      [
        [1, 1, 1],
        [1, 1, 1],
        [0, 0, 0],
      ],
    ],
    1,
  ],
  ['a missing triangle', cube.slice(1), 1],
  ['a missing side', turned(cube.slice(2), 1, 2), 1],
  [
    'a stray sheet',
    [
      ...cube,
      [
        [0.5, 0.5, 0.5],
        [1.5, 0.2, 0.5],
        [1.5, 0.8, 0.6],
      ],
    ],
    1,
  ],
])('%s: the right volume, a manifold boundary and good angles', (_, triangles, volume) => {
  const mesh = meshed(triangles, coarse);
  expect(mesh.volume).toBeCloseTo(volume, 4);
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  expect(leastAngle(mesh)).toBeGreaterThan(18);
});

test.each([
  [1e-6, 0],
  [1, 1e6],
  [1e20, 0],
])('a turned cube of side %s at %s keeps its corners and its flat sides', (side, shift) => {
  const triangles = mapTriangles(turned(cube, 0.3, 0.7), (p) => p.map((x) => side * x + shift));
  const mesh = meshed(triangles, { size: 0.3 * side });
  const vertices = new Set(
    Array.from({ length: mesh.points.length / 3 }, (_, v) =>
      mesh.points.subarray(3 * v, 3 * v + 3).join(),
    ),
  );
  expect(triangles.flat().every((corner) => vertices.has(corner.join()))).toBe(true);
  expect(mesh.volume / side ** 3).toBeCloseTo(1, 7);
});

test.each([
  ['a thin plate', turned(boxTriangles([0, 0, 0], [1, 1, 0.01]), 1, 1), coarse],
  ['a spike', mapTriangles(ballTriangles(4), (p) => (p[2] > 0.99 ? [0, 0, 4] : p)), {}],
  ['a coarse ball', ballTriangles(8), {}],
  ['a fine ball', ballTriangles(24), {}],
  ['a rough ball', shaken(ballTriangles(5), 0.1, seededRandom(1)), { size: 0.5, epsilon: 0.03 }],
])('%s stays within the tolerance both ways', (_, triangles, options) => {
  const mesh = meshed(triangles, options);
  expectBoundaryNear(mesh, toSoup(triangles));
  expectSurfaceNear(mesh, toSoup(triangles));
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  expect(leastAngle(mesh)).toBeGreaterThan(10);
});

test('random boxes that cross give valid meshes that lie on them, and the same bytes again', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const triangles = randomBoxes(seededRandom(seed), 3);
      const options = { size: 1, epsilon: 0.015 };
      const mesh = meshed(triangles, options);
      expect(mesh.volume).toBeGreaterThan(0.99 * 1.25 ** 3);
      // Only this direction holds, since the faces that are buried in another box vanish.
      expectBoundaryNear(mesh, toSoup(triangles));
      if (seed % 3 === 0) expect(meshed(triangles, options)).toEqual(mesh);
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
});

test('noisy spheres with holes and flipped faces give valid meshes of about their volume', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0.02, 0.2), (seed, noise) => {
      const random = seededRandom(seed);
      const triangles = shaken(ballTriangles(5), noise, random)
        .filter(() => random() > 0.04)
        .map((triangle) => (random() < 0.1 ? triangle.toReversed() : triangle));
      const { volume } = meshed(triangles, { size: 0.5, epsilon: 0.01 });
      expect(Math.abs(volume - 4)).toBeLessThan(0.5);
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
});

test('patches keep their names and areas, across a flat side too', () => {
  const triangles = turned(boxTriangles([0, 0, 0], [1, 1, 1], 2), 1, 0.5);
  // A side has eight triangles. The inlet is a quarter of the first side, and the outlet all of the second.
  const patches = new Int32Array(triangles.length).fill(5).fill(3, 0, 2).fill(4, 8, 16);
  const areas = areaByPatch(
    meshed(
      { ...toSoup(triangles), patches, patchNames: { 3: 'inlet', 4: 'outlet', 5: 'wall' } },
      coarse,
    ),
  );
  expect(areas).toEqual({
    inlet: expect.closeTo(0.25, 9),
    outlet: expect.closeTo(1, 9),
    wall: expect.closeTo(4.75, 9),
  });
});

test.each([
  [{}, { 1: 0.875, 2: 1 }],
  [{ combine: 'union' }, { 1: 1.875 }],
  [{ combine: 'intersection' }, { 1: 0.125 }],
  [{ combine: 'difference' }, { 1: 0.875 }],
  [{ combine: 'union', bounds: [-1, -1, -1, 2, 2, 0.75] }, { 1: 0.75 + 0.25 - 0.0625 }],
  [
    { outside: 'add', bounds: [-1, -0.5, -0.5, 2, 2, 2] },
    { 1: 0.875, 2: 1, 3: 18.75 - 1.875 },
  ],
  [{ outside: 'only', bounds: [-1, -0.5, 0, 2, 2, 2] }, { 1: 15 - 1.875 }],
])('two cubes with %j', (options, volumes) => {
  const mesh = meshed([toSoup(cube), toSoup(boxTriangles([0.5, 0.5, 0.5], [1.5, 1.5, 1.5]))], {
    size: 0.4,
    ...options,
  });
  expect([...new Set(mesh.materials)].sort().map(String)).toEqual(Object.keys(volumes));
  for (const [material, volume] of Object.entries(volumes)) {
    expect(validate(partOf(mesh, Number(material))).volume).toBeCloseTo(volume, 6);
  }
  if (options.outside) {
    expect(areaByPatch(mesh)['x-min']).toBeCloseTo(2.5 * (2 - options.bounds[2]), 9);
  }
});

test('the sizing may be a function or a background mesh', () => {
  const sizeAt = (x) => 0.06 + 0.3 * x;
  const grid = roughCube(2, 0, 0);
  const background = {
    ...grid,
    pointData: [
      {
        name: 'size',
        components: 1,
        values: grid.points.filter((_, at) => at % 3 === 0).map(sizeAt),
      },
    ],
  };
  for (const sizing of [sizeAt, background]) {
    const mesh = meshed(cube, { sizing, size: 1 });
    const ratios = [];
    for (let at = 0; at < mesh.tets.length; at += 4) {
      const [a, b] = [0, 3].map((k) => centroidOf(mesh, [mesh.tets[at + k]]));
      ratios.push(Math.hypot(...a.map((x, k) => x - b[k])) / sizeAt((a[0] + b[0]) / 2));
    }
    expect(Math.abs(ratios.reduce((a, b) => a + b) / ratios.length - 1)).toBeLessThan(0.2);
    expect(Math.max(...ratios)).toBeLessThan(2);
  }
  expect(() => meshSoup(toSoup(cube), { sizing: (x) => x - 0.5 })).toThrow(code('bad-field'));
});

test('a time limit gives a valid mesh and says so; a signal stops the work', () => {
  const codes = [];
  const controller = new AbortController();
  expect(
    meshed(ballTriangles(8), { timeLimit: 1e-6, onWarning: (warning) => codes.push(warning.code) })
      .volume,
  ).toBeCloseTo(4.1, 1);
  expect(codes).toEqual(['time-limit']);
  expect(() =>
    meshSoup(toSoup(cube), {
      signal: controller.signal,
      onProgress: ({ stage }) => stage === 'optimising' && controller.abort(),
    }),
  ).toThrow(code('aborted'));
});

test('what has no volume, or would be too large, is refused with a way out', () => {
  for (const triangles of [
    [],
    cube.slice(0, 2),
    [
      [
        [1, 1, 1],
        [1, 1, 1],
        [1, 1, 1],
      ],
    ],
  ]) {
    expect(() => meshSoup(toSoup(triangles))).toThrow('encloses no volume');
  }
  expect(() =>
    meshSoup([toSoup(cube), toSoup(cube)], { ...coarse, combine: 'difference' }),
  ).toThrow(code('no-volume'));
  expect(() => meshSoup(toSoup(cube), { epsilon: 1e-14 })).toThrow(/use at least/);
  const maxTets = 3000;
  let advised;
  try {
    meshSoup(toSoup(cube), { size: 1e-5, maxTets });
  } catch ({ message }) {
    advised = Number(/use size (\S+)/.exec(message)[1]);
  }
  expect(advised).toBeGreaterThan(1e-5);
  expect(meshed(cube, { size: advised, maxTets }).tets.length / 4).toBeLessThan(maxTets);
  for (const options of [{ size: 0 }, { combine: 'xor' }, { creaseAngle: -1 }, { timeLimit: -1 }]) {
    expect(() => meshSoup(toSoup(cube), options)).toThrow(code('bad-option'));
  }
});
