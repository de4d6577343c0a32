import { validate } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import { buildEnvelope, weld } from '@tetkit/surface';
import { expect } from 'vitest';
import { skinOf } from '@tetkit/core/fixtures';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { meshSoup } from './mesh-soup.js';

export const mapTriangles = (triangles, map) => triangles.map((triangle) => triangle.map(map));

/** Turns about the z axis and then the x axis. */
export function turned(triangles, first, second) {
  return mapTriangles(triangles, ([x, y, z]) => {
    const [u, v] = [
      x * Math.cos(first) - y * Math.sin(first),
      x * Math.sin(first) + y * Math.cos(first),
    ];
    return [
      u,
      v * Math.cos(second) - z * Math.sin(second),
      v * Math.sin(second) + z * Math.cos(second),
    ];
  });
}

/** A few boxes that pass through each other, of which some are hardly turned at all. */
export function randomBoxes(random, count) {
  return Array.from({ length: count }, () => {
    const low = [0, 1, 2].map(() => -Math.ceil(4 * random()) / 4);
    const angle = () => (random() < 0.5 ? 3 * random() : 10 ** (-9 * random()));
    return turned(
      boxTriangles(
        low,
        low.map((x) => x + 1.25),
      ),
      angle(),
      angle(),
    );
  }).flat();
}

/** Meshes some triangles or surfaces, and checks that the result is valid. */
export function meshed(input, options = {}) {
  const mesh = meshSoup(Array.isArray(input[0]) ? toSoup(input) : input, options);
  const { faults, volume } = validate(mesh);
  expect(faults).toEqual([]);
  return { ...mesh, volume };
}

/** Whether all of one surface is within a distance of another. */
export function isWithin({ points, triangles }, other, distance) {
  const envelope = buildEnvelope(weld(other).surface, distance);
  return triangles.every(
    (_, at) => at % 3 > 0 || envelope.contains(points, ...triangles.subarray(at, at + 3)),
  );
}

export const followsBothWays = (mesh, surface) =>
  isWithin(skinOf(mesh), surface, mesh.epsilon) &&
  isWithin(surface, skinOf(mesh), 1.5 * mesh.epsilon);

export function areaByPatch({ points, boundary: { triangles, patches, patchNames } }) {
  const areas = {};
  patches.forEach(
    (patch, t) =>
      (areas[patchNames?.[patch] ?? patch] =
        (areas[patchNames?.[patch] ?? patch] ?? 0) +
        crossOf(points, ...triangles.subarray(3 * t, 3 * t + 3), new Float64Array(3)) / 2),
  );
  return areas;
}
