import { boundaryFaces } from '../index.js';
import { seededRandom } from '../internal.js';
import { tetGrid } from './meshes.fixture.js';

export function mapPoints(mesh, map) {
  const points = mesh.points.slice();
  for (let at = 0; at < points.length; at += 3) {
    points.set(map(...mesh.points.subarray(at, at + 3)), at);
  }
  return { ...mesh, points };
}

/** A unit cube of n³ cells whose vertices are moved by up to a share of a cell, within the sides that they are on. */
export function roughCube(n, seed, share = 0.3) {
  const random = seededRandom(seed);
  return mapPoints(tetGrid(n), (...p) =>
    p.map((x) => (x === 0 || x === n ? x : x + share * (2 * random() - 1)) / n),
  );
}

/** The same, rounded off part of the way to a ball, so that no side is flat. */
export function roughBall(n, seed, share = 0.2) {
  return mapPoints(roughCube(n, seed, share), (...p) => {
    const q = p.map((x) => 2 * x - 1);
    const stretch = 0.3 + (0.7 * Math.max(...q.map(Math.abs))) / (Math.hypot(...q) || 1);
    return q.map((x) => x * stretch);
  });
}

export function centroidOf({ points }, vertices) {
  return [0, 1, 2].map(
    (k) => vertices.reduce((sum, v) => sum + points[3 * v + k], 0) / vertices.length,
  );
}

export function withMaterials(mesh, materialAt) {
  return {
    ...mesh,
    materials: Int32Array.from({ length: mesh.tets.length / 4 }, (_, t) =>
      materialAt(...centroidOf(mesh, mesh.tets.subarray(4 * t, 4 * t + 4))),
    ),
  };
}

export const skinOf = (mesh) => ({
  points: mesh.points,
  triangles: boundaryFaces({ points: mesh.points, tets: mesh.tets }).faces.cells,
});

export const partOf = (mesh, material) => ({
  points: mesh.points,
  tets: mesh.tets.filter((_, at) => mesh.materials[at >> 2] === material),
});
