import { inSphere, validate } from '@tetkit/core';
import { randomNumbers } from '@tetkit/core/fixtures';
import { refineDelaunay } from '@tetkit/delaunay';
import { range } from '@tetkit/elements/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const minus = (p, q) => p.map((x, k) => x - q[k]);
const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
const cross = (p, q) => [1, 2, 0].map((k) => p[k] * q[(k + 1) % 3] - p[(k + 1) % 3] * q[k]);

/** The corners of a cube, and a tight cluster in it. */
function clusterInCube(seed, width) {
  const random = randomNumbers(seed);
  const corners = range(8).flatMap((n) => [n & 1, (n >> 1) & 1, n >> 2]);
  const cluster = range(18).map(() => 0.4 + 0.02 * random());
  return [...corners, ...cluster].map((x) => x * width);
}

/** The volume, circumcentre and radius-edge ratio of each tet. */
function measureTets({ points, tets }) {
  return range(tets.length / 4).map((t) => {
    const corners = [...tets.subarray(4 * t, 4 * t + 4)].map((v) => [
      ...points.subarray(3 * v, 3 * v + 3),
    ]);
    const edges = corners.slice(1).map((corner) => minus(corner, corners[0]));
    const normals = range(3).map((n) => cross(edges[(n + 1) % 3], edges[(n + 2) % 3]));
    const sixVolumes = dot(edges[0], normals[0]);
    const offset = range(3).map(
      (k) => edges.reduce((sum, e, n) => sum + dot(e, e) * normals[n][k], 0) / (2 * sixVolumes),
    );
    const lengths = corners.flatMap((p, n) =>
      corners.slice(n + 1).map((q) => Math.hypot(...minus(p, q))),
    );
    return {
      volume: sixVolumes / 6,
      centre: offset.map((x, k) => x + corners[0][k]),
      ratio: Math.hypot(...offset) / Math.min(...lengths),
    };
  });
}

test('the refined mesh is Delaunay, fills the same hull, and has no skinny tet with its centre inside', () => {
  const property = (seed, width, radiusEdge) => {
    const given = clusterInCube(seed, width);
    const mesh = refineDelaunay(given, { radiusEdge });
    const { points, tets } = mesh;
    expect(validate(mesh).faults).toEqual([]);
    expect([...points.subarray(0, given.length)]).toEqual(given);
    expect(points.length).toBeGreaterThan(given.length);

    const measured = measureTets(mesh);
    expect(measured.reduce((sum, { volume }) => sum + volume, 0) / width ** 3).toBeCloseTo(1, 9);
    const inner = measured.filter(({ centre }) =>
      centre.every((x) => Math.abs(x / width - 0.5) < 0.499),
    );
    expect(Math.max(...inner.map(({ ratio }) => ratio))).toBeLessThan(radiusEdge + 1e-6);
    const holdsPoint = (t) =>
      range(points.length / 3).some(
        (v) => inSphere(points, ...tets.subarray(4 * t, 4 * t + 4), v) > 0,
      );
    expect(range(tets.length / 4).some(holdsPoint)).toBe(false);
  };
  const settings = [fc.integer(), fc.constantFrom(1e-6, 1, 3e5), fc.constantFrom(1.5, 2)];
  fc.assert(fc.property(...settings, property), { seed: 1, numRuns: 6 });
});

test('spacings and the caller keep points away', () => {
  const given = clusterInCube(1, 1);
  const addedWith = (options) => refineDelaunay(given, options).points.subarray(given.length);
  expect(addedWith({ spacings: range(14).fill(0.1) }).length).toBeLessThan(addedWith({}).length);
  expect(addedWith({ spacings: range(14).fill(Infinity) })).toHaveLength(0);
  const low = addedWith({ admits: (centre) => centre[2] < 0.4 });
  expect(low.length).toBeGreaterThan(0);
  expect(low.filter((z, at) => at % 3 === 2 && z >= 0.4)).toHaveLength(0);
});

test.each([
  [{ radiusEdge: 0.9 }, /radiusEdge must be 1 or more/],
  [{ spacings: [1] }, /1 spacings for 14 points/],
  [{ maxTets: 100 }, /limit of 100 tets/],
])('%o is refused', (options, message) => {
  expect(() => refineDelaunay(clusterInCube(1, 1), options)).toThrow(message);
});
