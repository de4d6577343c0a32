import { boundaryFaces, validate } from '@tetkit/core';
import { expect, test, vi } from 'vitest';
import { measureTets } from '@tetkit/quality';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { ballTriangles, boxTriangles, signedVolume, toSoup } from '@tetkit/surface/fixtures';
import { meshMeccano } from '../dist/index.js';

const bent = (map) => toSoup(ballTriangles(10).map((triangle) => triangle.map((p) => map(...p))));
const coarse = { size: 0.5, epsilon: 0.008 };

test.each([
  [
    'a pear from a cube',
    bent((x, y, z) => [x * (1 - 0.4 * z), y * (1 - 0.4 * z), 1.4 * z]),
    undefined,
    1,
  ],
  [
    'a bean from three cuboids',
    bent((x, y, z) => [1.8 * x, 0.7 * y + 0.4 * x * x, 0.7 * z]),
    [
      [-1.5, -0.5, -0.5, -0.5, 0.7, 0.5],
      [-0.5, -0.5, -0.5, 0.5, 0.7, 0.5],
      [0.5, -0.5, -0.5, 1.5, 0.7, 0.5],
    ],
    3.6,
  ],
])('%s has its volume, good tets and a one-to-one map', (_, surface, cuboids, frameVolume) => {
  const mesh = meshMeccano(surface, { ...coarse, cuboids });
  const { faults, volume } = validate(mesh, { manifold: true });
  const conditions = measureTets(mesh, 'condition');
  expect(faults).toEqual([]);
  expect(Math.abs(volume / signedVolume(surface) - 1)).toBeLessThan(0.015);
  expect(
    conditions.reduce((sum, condition) => sum + 1 / condition, 0) / conditions.length,
  ).toBeGreaterThan(0.68);
  expect(validate({ points: mesh.parameters, tets: mesh.tets })).toMatchObject({
    faults: [],
    volume: expect.closeTo(frameVolume, 9),
  });
});

/** The greatest distance to one surface from a grid of points on each triangle of another. */
function farthest({ points, triangles }, to) {
  const tree = buildBvh(to);
  let most = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    for (let u = 0; u <= 4; u++) {
      for (let v = 0; u + v <= 4; v++) {
        const place = [0, 1, 2].map((k) =>
          [u, v, 4 - u - v].reduce(
            (sum, weight, n) => sum + (weight / 4) * points[3 * triangles[at + n] + k],
            0,
          ),
        );
        most = Math.max(most, closestPoint(tree, ...place).distance);
      }
    }
  }
  return most;
}

const skinOf = (mesh) => ({ points: mesh.points, triangles: boundaryFaces(mesh).faces.cells });

/** A ball with two thin limbs, one of them bent, so that the middle of its box is outside it. */
function creature(x, y, z) {
  const [alongX, alongY] = [x, y].map((cosine) => 2.5 * Math.max(0, (cosine - 0.85) / 0.15));
  return [x + alongX, y + alongY, z + 0.1 * alongX ** 2];
}

test('a solid with limbs is meshed unaided and within the tolerance both ways, though turned, tiny and far off', () => {
  const turned = (x, y, z) => [2 * x + 2 * y - z, 2 * y - x + 2 * z, 2 * x - y + 2 * z];
  const surface = bent((...point) => turned(...creature(...point)).map((x) => 1 + (1e-6 * x) / 3));
  const epsilon = 1e-7;
  const onWarning = vi.fn();
  const mesh = meshMeccano(surface, { epsilon, size: 2e-6, onWarning });
  expect(onWarning).not.toHaveBeenCalled();
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  expect(validate({ points: mesh.parameters, tets: mesh.tets }).faults).toEqual([]);
  expect(farthest(surface, skinOf(mesh))).toBeLessThan(epsilon);
  expect(farthest(skinOf(mesh), surface)).toBeLessThan(epsilon);
});

test('a limb that rounding keeps the map from following is told of, with its distance', () => {
  // So far from the origin, the cuboid can be halved only a few times.
  const far = 1e11;
  const surface = bent((...point) => creature(...point).map((x) => x + far));
  const cuboid = [-0.5, -0.5, -0.5, 0.5, 0.5, 0.5].map((x) => x + far);
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const mesh = meshMeccano(surface, { epsilon: 0.2, size: 2, cuboids: [cuboid], onWarning });
  expect(validate(mesh).faults).toEqual([]);
  expect(warnings.map(({ code }) => code)).toEqual(['tolerance-missed']);
  const told = Number(/are (\S+) apart/.exec(warnings[0].message)[1]);
  expect(told / farthest(surface, skinOf(mesh))).toBeCloseTo(1, 1);
});

test('a surface or a meccano of another topology is refused with the reason', () => {
  const ball = toSoup(ballTriangles(4));
  const ring = [
    [0, 0, 0, 3, 1, 1],
    [0, 2, 0, 3, 3, 1],
    [0, 1, 0, 1, 2, 1],
    [2, 1, 0, 3, 2, 1],
  ];
  expect(() => meshMeccano(toSoup(ballTriangles(4).slice(1)))).toThrow('has holes');
  expect(() =>
    meshMeccano(toSoup([...boxTriangles(), ...boxTriangles([2, 2, 2], [3, 3, 3])])),
  ).toThrow('several pieces');
  expect(() => meshMeccano(ball, { cuboids: ring })).toThrow('has genus 1');
  expect(() =>
    meshMeccano(ball, {
      cuboids: [
        [0, 0, 0, 1, 1, 1],
        [1, 1, 0, 2, 2, 1],
      ],
    }),
  ).toThrow('only along an edge');
  expect(() =>
    meshMeccano(ball, {
      cuboids: [
        [5, 5, 5, 6, 6, 6],
        [6, 5, 5, 7, 6, 6],
        [5, 6, 5, 6, 7, 6],
      ],
    }),
  ).toThrow('cannot be cut into patches');
});

test('a size that would pass the limit is refused before any work, with one that fits', () => {
  const ball = toSoup(ballTriangles(10));
  const stages = [];
  const options = { epsilon: 0.05, maxTets: 10_000, onProgress: ({ stage }) => stages.push(stage) };
  let advised;
  try {
    meshMeccano(ball, { ...options, size: 0.01 });
  } catch ({ message }) {
    advised = Number(/use size (\S+)/.exec(message)[1]);
  }
  expect(stages).toEqual([]);
  expect(meshMeccano(ball, { ...options, size: advised }).tets.length / 4).toBeLessThan(10_000);
});
