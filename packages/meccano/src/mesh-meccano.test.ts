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

/** A ball with three thin limbs, two of them bent, so that the middle of its box is outside it. */
function creature(x, y, z) {
  const limb = (cosine) => 3 * Math.max(0, (cosine - 0.9) / 0.1) ** 2;
  const [alongX, alongY, alongZ] = [x, y, z].map(limb);
  return [x + alongX, y + alongY + 0.1 * alongX ** 2, z + alongZ + 0.1 * alongY ** 2];
}

test.each([
  ['as it is', 1, (x, y, z) => [x, y, z]],
  [
    'turned, tiny and far off',
    1e-6,
    (x, y, z) =>
      [2 * x + 2 * y - z, 2 * y - x + 2 * z, 2 * x - y + 2 * z].map((c) => 1 + (1e-6 * c) / 3),
  ],
])(
  'a solid with thin limbs, %s, is meshed unaided and within the tolerance both ways',
  (_, scale, place) => {
    const surface = bent((...point) => place(...creature(...point)));
    const epsilon = 0.08 * scale;
    const onWarning = vi.fn();
    const mesh = meshMeccano(surface, { epsilon, size: 2 * scale, onWarning });
    expect(onWarning).not.toHaveBeenCalled();
    expect(validate(mesh, { manifold: true }).faults).toEqual([]);
    expect(validate({ points: mesh.parameters, tets: mesh.tets }).faults).toEqual([]);
    expect(farthest(surface, skinOf(mesh))).toBeLessThan(epsilon);
    expect(farthest(skinOf(mesh), surface)).toBeLessThan(epsilon);
  },
);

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
