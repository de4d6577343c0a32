import { boundaryFaces, validate } from '@tetkit/core';
import { expect } from 'vitest';

/** A prism on a regular polygon, with its top turned and each side folded inward. With three sides and 30° it is Schönhardt's. */
export function twistedPrism(sides, twist, height = 1) {
  const corner = (n, level) => {
    const angle = (2 * Math.PI * (n % sides)) / sides + level * twist;
    return [Math.cos(angle), Math.sin(angle), level * height];
  };
  const triangles = [];
  for (let n = 0; n < sides; n++) {
    triangles.push([corner(n, 0), corner(n + 1, 0), corner(n + 1, 1)]);
    triangles.push([corner(n, 0), corner(n + 1, 1), corner(n, 1)]);
    if (n === 0 || n === sides - 1) continue;
    triangles.push([corner(0, 0), corner(n + 1, 0), corner(n, 0)]);
    triangles.push([corner(0, 1), corner(n, 1), corner(n + 1, 1)]);
  }
  return triangles;
}

/**
 * Chazelle's polyhedron: a block with notches from below along y and from above along x, whose edges lie on the
 * saddles z = xy and z = xy + gap. It needs a number of added points that grows with the square of `notches`.
 */
export function chazelle(notches, gap) {
  const low = -1;
  const high = notches;
  const floor = -notches - 2;
  const ceiling = notches * notches + 2;
  const width = 1 / 64;
  const triangles = [];
  const quad = (a, b, c, d) => triangles.push([a, b, c], [a, c, d]);
  // `at` places a point by its distances across and along the notches.
  const half = (at, base, other, lift) => {
    const profile = (along) => [
      at(low, along, base),
      ...Array.from({ length: notches }, (_, n) => [
        at(n - width, along, base),
        at(n, along, n * along + lift),
        at(n + width, along, base),
      ]).flat(),
      at(high, along, base),
    ];
    const [front, back] = [profile(low), profile(high)];
    for (let n = 1; n < front.length; n++) quad(front[n - 1], front[n], back[n], back[n - 1]);
    for (const [along, line] of [
      [low, front],
      [high, back],
    ]) {
      // Between two notches the wall is a strip up to their edges; above those it is a fan.
      const tips = [
        at(low, along, other),
        ...line.filter((_, n) => n % 3 === 2),
        at(high, along, other),
      ];
      for (let n = 0; n <= notches; n++) quad(line[3 * n], line[3 * n + 1], tips[n + 1], tips[n]);
      triangles.push([tips[0], tips[1], tips.at(-1)]);
      for (let n = 1; n < notches; n++) triangles.push([tips[n], tips[n + 1], tips.at(-1)]);
    }
  };
  half((across, along, z) => [across, along, z], floor, ceiling, 0);
  half((across, along, z) => [along, across, z], ceiling, floor, gap);
  return triangles;
}

/** The faces of a random set of the cubes of a grid, each split along a random diagonal. Cubes may touch at edges and corners. */
export function voxelSkin(width, random) {
  const cells = Array.from({ length: width ** 3 }, (_, n) => n === 0 || random() < 0.6);
  const isSolid = (cell) =>
    cell.every((k) => k >= 0 && k < width) && cells[cell[0] + width * (cell[1] + width * cell[2])];
  const triangles = [];
  for (let n = 0; n < cells.length; n++) {
    const cell = [n % width, Math.floor(n / width) % width, Math.floor(n / width ** 2)];
    for (let side = 0; cells[n] && side < 6; side++) {
      const [axis, isHigh] = [side >> 1, side & 1];
      if (isSolid(cell.map((x, k) => (k === axis ? x + 2 * isHigh - 1 : x)))) continue;
      const corners = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ].map(([u, v]) => cell.map((x, k) => x + [isHigh, u, v][(k + 3 - axis) % 3]));
      if (!isHigh) corners.reverse();
      if (random() < 0.5) corners.push(corners.shift());
      triangles.push(corners.slice(0, 3), [corners[0], corners[2], corners[3]]);
    }
  }
  return { triangles, volume: cells.filter(Boolean).length };
}

/** A text for each triangle that depends only on the places of its corners, in order of those texts. */
export function facesByPlace(points, triangles) {
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    [0, 1, 2]
      .map((k) => points.subarray(3 * triangles[3 * t + k], 3 * triangles[3 * t + k] + 3).join())
      .sort()
      .join(' '),
  ).sort();
}

/** Checks that a mesh is valid, and that its boundary is exactly the triangles of a surface. */
export function expectSameBoundary(mesh, surface) {
  expect(validate(mesh).faults).toEqual([]);
  expect(facesByPlace(mesh.points, boundaryFaces(mesh).faces.cells)).toEqual(
    facesByPlace(surface.points, surface.triangles),
  );
}

/** The volume of each material, by its name or else its number. */
export function volumesOf({ points, tets, materials, materialNames }) {
  const volumes = {};
  for (let t = 0; t < tets.length / 4; t++) {
    const [u, v, w] = [1, 2, 3].map((n) =>
      [0, 1, 2].map((k) => points[3 * tets[4 * t + n] + k] - points[3 * tets[4 * t] + k]),
    );
    const cross = [0, 1, 2].map(
      (k) => v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3],
    );
    const name = materialNames?.[materials[t]] ?? materials?.[t] ?? 1;
    volumes[name] = (volumes[name] ?? 0) + u.reduce((sum, x, k) => sum + x * cross[k], 0) / 6;
  }
  return volumes;
}
