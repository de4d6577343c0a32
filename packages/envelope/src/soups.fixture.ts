import { validate } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import { expect } from 'vitest';
import { skinOf } from '@tetkit/core/fixtures';
import { boxTriangles, farthestDistance, toSoup } from '@tetkit/surface/fixtures';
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

/** Moves each vertex by up to `noise` along each axis, and keeps the triangles joined. */
export function shaken(triangles, noise, random) {
  const moved = new Map();
  const shake = (x) => x + noise * (2 * random() - 1);
  return mapTriangles(triangles, (p) => {
    const key = p.join();
    if (!moved.has(key)) moved.set(key, p.map(shake));
    return moved.get(key);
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

/** Checks by brute force that all of a mesh's boundary is within its tolerance of a surface. */
export function expectBoundaryNear(mesh, surface) {
  const distance = farthestDistance(skinOf(mesh), surface);
  expect(distance / mesh.epsilon, 'from the boundary, in tolerances').toBeLessThanOrEqual(1);
}

/** Checks by brute force that all of a surface is within a mesh's tolerance of its boundary. */
export function expectSurfaceNear(mesh, surface) {
  const distance = farthestDistance(surface, skinOf(mesh));
  expect(distance / mesh.epsilon, 'from the surface, in tolerances').toBeLessThanOrEqual(1);
}

/** The area of each patch, by its name or else its number. */
export function areaByPatch({ points, boundary: { triangles, patches, patchNames } }) {
  const areas = {};
  const normal = new Float64Array(3);
  for (const [t, patch] of patches.entries()) {
    const name = patchNames?.[patch] ?? patch;
    const area = crossOf(points, ...triangles.subarray(3 * t, 3 * t + 3), normal) / 2;
    areas[name] = (areas[name] ?? 0) + area;
  }
  return areas;
}
