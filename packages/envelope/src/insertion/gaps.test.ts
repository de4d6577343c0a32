import { expect, test } from 'vitest';
import { skinOf } from '@tetkit/core/fixtures';
import { measureTets } from '@tetkit/quality';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expectBoundaryNear, mapTriangles, meshed, turned } from '../soups.fixture.js';
import { Filling } from './filling.js';

const options = { size: 0.5, epsilon: 0.01 };
const leastAngle = (mesh) => measureTets(mesh, 'dihedral').reduce((a, b) => Math.min(a, b));

/** The area of a mesh's boundary, and how many of its edges have more than two faces. */
function boundaryOf(mesh) {
  const { points, triangles } = skinOf(mesh);
  const counts = new Map();
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const sides = [0, 1, 2].map((k) => {
      const a = triangles[at + k];
      const b = triangles[at + ((k + 1) % 3)];
      const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return Math.hypot(...[0, 1, 2].map((axis) => points[3 * a + axis] - points[3 * b + axis]));
    });
    const half = (sides[0] + sides[1] + sides[2]) / 2;
    area += Math.sqrt(sides.reduce((product, side) => product * (half - side), half));
  }
  return { area, pinched: [...counts.values()].filter((count) => count > 2).length };
}

/** A unit cube, sheared so that its sides at the z axis run at two angles. */
const sector = (from, to) =>
  mapTriangles(boxTriangles(), ([x, y, z]) => [
    x * Math.cos(from) + y * Math.cos(to),
    x * Math.sin(from) + y * Math.sin(to),
    z,
  ]);

test.each([
  [0.05, 'closed', 10],
  [0.3, 'closed', 10],
  [0.6, 'kept', 12],
])('a gap of %s tolerances is %s as a whole', (width, _, area) => {
  const gap = width * options.epsilon;
  const boxes = [...boxTriangles(), ...boxTriangles([1 + gap, 0, 0], [2, 1, 1], 3)];
  const mesh = meshed(turned(boxes, 0.4, 0.9), options);
  expect(boundaryOf(mesh)).toEqual({ area: expect.closeTo(area, 1), pinched: 0 });
  expect(leastAngle(mesh)).toBeGreaterThan(20);
});

test('a gap between two materials goes to the first', () => {
  const parts = [boxTriangles(), boxTriangles([1.003, 0, 0], [2, 1, 1], 3)].map(toSoup);
  const mesh = meshed(parts, options);
  const volumes = measureTets(mesh, 'volume');
  const second = volumes.reduce(
    (sum, volume, t) => sum + (mesh.materials[t] === 2 ? volume : 0),
    0,
  );
  expect(mesh.volume).toBeCloseTo(2, 5);
  expect(second).toBeCloseTo(0.997, 3);
});

test('solids that meet along an edge at a narrow angle are joined there', () => {
  const triangles = turned([...sector(0, 1.5), ...sector(1.8, 3.3)], 0.4, 0.9);
  const mesh = meshed(triangles, options);
  expect(boundaryOf(mesh).pinched).toBe(0);
  expect(mesh.volume).toBeCloseTo(2 * Math.sin(1.5), 1);
  expect(leastAngle(mesh)).toBeGreaterThan(20);
  expectBoundaryNear(mesh, toSoup(triangles));
});

test('cubes that touch along an edge stay as they are', () => {
  const mesh = meshed([...boxTriangles(), ...boxTriangles([1, 1, 0], [2, 2, 1])], options);
  expect(mesh.volume).toBeCloseTo(2, 9);
  expect(boundaryOf(mesh).pinched).toBeGreaterThan(0);
});

test('a film that stands on a block keeps its height, and gets good tets', () => {
  const film = boxTriangles([0.3, 0.5, 0.9], [0.7, 0.501, 1.2]);
  const mesh = meshed([...boxTriangles(), ...film], options);
  const heights = mesh.points.filter((_, at) => at % 3 === 2);
  expect(Math.max(...heights)).toBeGreaterThan(1.2 - options.epsilon);
  expect(boundaryOf(mesh).pinched).toBe(0);
  expect(leastAngle(mesh)).toBeGreaterThan(20);
});

test('a filling takes in a loss that saves more in faces, and no other', () => {
  // Five tets in a row, with faces of area 1 between them.
  const filling = new Filling(5);
  filling.gains.set([3, -1.5, 3, -0.5, -4]);
  for (let t = 0; t < 4; t++) {
    filling.twins[4 * t + 1] = 4 * t + 4;
    filling.twins[4 * t + 4] = 4 * t + 1;
    filling.capacities[4 * t + 1] = 1;
    filling.capacities[4 * t + 4] = 1;
  }
  expect([...filling.choose()].sort()).toEqual([0, 1, 2]);
});
