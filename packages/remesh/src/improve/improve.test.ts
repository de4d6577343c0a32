import { validate } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import { farthestDistance } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  centroidOf,
  mapPoints,
  partOf,
  roughBall,
  roughCube,
  skinOf,
  withMaterials,
} from '@tetkit/core/fixtures';
import { simplify } from '../simplify/simplify.js';
import { topologyOf, withoutVoid } from '../topology.fixture.js';
import { describe } from '../remeshed.js';
import { improve, IMPROVE_METHODS } from './improve.js';

const quick = { effort: 0.05 };

test('rough and tangled meshes end valid, with good angles, few more tets and the same boundary', () => {
  fc.assert(
    fc.property(fc.nat(), fc.boolean(), fc.constantFrom(0.3, 0.49), (seed, round, share) => {
      const input = round ? roughBall(5, seed, 0.3) : roughCube(5, seed, share);
      const { mesh, dihedral, reached } = improve(input, { ...quick, epsilon: 0.01 });
      expect([reached, validate(mesh, { manifold: true }).faults]).toEqual([true, []]);
      expect(dihedral[0]).toBeGreaterThan(24);
      expect(mesh.tets.length).toBeLessThanOrEqual(1.1 * input.tets.length);
      expect(farthestDistance(skinOf(mesh), skinOf(input), 0.05)).toBeLessThanOrEqual(0.01);
      expect(farthestDistance(skinOf(input), skinOf(mesh), 0.05)).toBeLessThanOrEqual(0.01);
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
});

test.each(IMPROVE_METHODS)('%s makes neither extreme angle worse, at any scale', (method) => {
  for (const [share, scale] of [
    [0, 1],
    [0.25, 1e-30],
    [0.25, 1e30],
  ]) {
    const input = mapPoints(roughBall(4, 1, share), (...p) => p.map((x) => (x + 1e4) * scale));
    const [min, max] = describe(input).dihedral;
    const { mesh, dihedral } = improve(input, { ...quick, method, rounds: 5 });
    expect(validate(mesh).faults).toEqual([]);
    expect(Math.min(dihedral[0] - min, max - dihedral[1])).toBeGreaterThanOrEqual(-1e-9);
  }
});

test('B-ODT keeps the volume while it raises the angles', () => {
  const input = roughBall(6, 4, 0.3);
  const { mesh, dihedral } = improve(input, { method: 'b-odt', epsilon: 0.02 });
  expect(validate(mesh).volume / validate(input).volume).toBeCloseTo(1, 13);
  expect(dihedral[0]).toBeGreaterThan(Math.max(19, describe(input).dihedral[0]));
});

function dressedCube(n) {
  const { materials } = withMaterials(roughCube(n, 0, 0), (x) => (x < 0.5 ? 7 : 9));
  const rough = roughCube(n, 3);
  const points = rough.points.map((x, at) =>
    at % 3 === 0 && (at / 3) % (n + 1) === n / 2 ? 0.5 : x,
  );
  const mesh = { ...rough, points, materials };
  const { triangles } = skinOf(mesh);
  const vertices = Int32Array.from({ length: points.length / 3 }, (_, v) => v);
  return {
    ...mesh,
    materialNames: { 7: 'steel' },
    boundary: {
      triangles,
      patches: Int32Array.from({ length: triangles.length / 3 }, (_, t) =>
        centroidOf(mesh, triangles.subarray(3 * t, 3 * t + 3))[2] === 0 ? 4 : 5,
      ),
      patchNames: { 4: 'floor' },
    },
    pointData: [
      {
        name: 'u',
        components: 1,
        values: Float64Array.from(vertices, (v) => points[3 * v + 1] - 3 * points[3 * v + 2]),
      },
    ],
    cellData: [
      {
        name: 'stiffness',
        components: 1,
        values: Float32Array.from(materials, (material) => 10 * material),
      },
    ],
    pointSets: [
      { name: 'lid', indices: vertices.filter((v) => points[3 * v + 2] === 1) },
      { name: 'probe', indices: Int32Array.of((n + 1) ** 2 + n + 2) },
    ],
  };
}

test.each([
  ['improve', (mesh) => improve(mesh, quick)],
  ['simplify', (mesh) => simplify(mesh, { tets: 300 })],
])('%s keeps materials, patches, sets and fields', (_, run) => {
  const input = dressedCube(6);
  const { mesh } = run(input);
  const { points, boundary, pointSets } = mesh;
  const normal = new Float64Array(3);
  expect(validate(mesh).faults).toEqual([]);
  expect(validate(partOf(mesh, 7)).volume).toBeCloseTo(0.5, 9);
  expect([mesh.materialNames, boundary.patchNames]).toEqual([{ 7: 'steel' }, { 4: 'floor' }]);
  const flux = (patch) =>
    boundary.patches.reduce((sum, own, t) => {
      crossOf(points, ...boundary.triangles.subarray(3 * t, 3 * t + 3), normal);
      return own === patch ? sum + normal[2] / 2 : sum;
    }, 0);
  expect(flux(4)).toBeCloseTo(-1, 9);
  expect(flux(5)).toBeCloseTo(1, 9);
  mesh.pointData[0].values.forEach((u, v) =>
    expect(u).toBeCloseTo(points[3 * v + 1] - 3 * points[3 * v + 2], 9),
  );
  expect([...mesh.cellData[0].values]).toEqual(
    [...mesh.materials].map((material) => 10 * material),
  );
  expect([...pointSets[0].indices]).toEqual(
    [...mesh.pointData[0].values.keys()].filter((v) => points[3 * v + 2] === 1),
  );
  expect(centroidOf(mesh, pointSets[1].indices)).toEqual(
    centroidOf(input, input.pointSets[1].indices),
  );
});

test('mirrored tets are turned, a seam is joined, and three tets at a face are refused', () => {
  const cube = roughCube(2, 0, 0);
  const count = cube.points.length / 3;
  const codes = [];
  // The second cube is a mirror image, and splits the common side by the other diagonals.
  const points = Float64Array.from([
    ...cube.points,
    ...mapPoints(cube, (x, y, z) => [x + 1, 1 - y, z]).points,
  ]);
  const { mesh } = improve(
    { points, tets: Int32Array.from([...cube.tets, ...cube.tets.map((v) => v + count)]) },
    { ...quick, onWarning: ({ code }) => codes.push(code) },
  );
  expect([codes, validate(mesh, { manifold: true }).faults]).toEqual([['coincident-points'], []]);
  expect(validate(mesh).volume).toBeCloseTo(2, 12);
  expect(() =>
    improve({ ...cube, tets: Int32Array.from([...cube.tets, ...cube.tets.subarray(0, 4)]) }),
  ).toThrow(/face on points .* shared by three/);
});

test('a target is met or said to be missed, and work can be stopped', () => {
  const input = roughCube(3, 1);
  const controller = new AbortController();
  expect(improve(input, { minDihedral: 25 })).toMatchObject({ reached: true, inverted: 0 });
  expect(improve(input, { effort: 0.01, minDihedral: 65 }).reached).toBe(false);
  expect(() => improve(input, { minDihedral: 90 })).toThrow('minDihedral');
  expect(() =>
    improve(input, {
      signal: controller.signal,
      onProgress: ({ stage }) => stage === 'sweeping' && controller.abort(),
    }),
  ).toThrow('stopped');
});

test('simplifying meets the count and keeps volumes and topology', () => {
  // A ring round a hole, with an inclusion.
  const { materials } = withMaterials(roughCube(14, 0, 0), (x, y, z) => {
    if (Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 1 / 14) return 0;
    return [x, y, z].every((c) => c > 1 / 14 && c < 5 / 14) ? 2 : 1;
  });
  const input = withoutVoid({ ...roughBall(14, 1, 0.1), materials });
  const { mesh, reached, dihedral } = simplify(input, { tets: 2000 });
  expect([reached, validate(mesh).faults, topologyOf(mesh)]).toEqual([true, [], topologyOf(input)]);
  expect(mesh.tets.length / 4).toBeLessThanOrEqual(2000);
  expect(mesh.tets.length / 4).toBeGreaterThanOrEqual(1960);
  expect(dihedral[0]).toBeGreaterThan(12);
  for (const material of [1, 2]) {
    expect(
      Math.abs(
        validate(partOf(mesh, material)).volume / validate(partOf(input, material)).volume - 1,
      ),
    ).toBeLessThan(0.01);
  }
  const fewest = simplify(mesh, { tets: 3 });
  expect([fewest.reached, validate(fewest.mesh).faults, topologyOf(fewest.mesh)]).toEqual([
    false,
    [],
    topologyOf(input),
  ]);
  expect(() => simplify(input, { tets: 0 })).toThrow('tets must be');
});
