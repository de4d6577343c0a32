import { IntList } from '@tetkit/core';
import { squaredDistanceToTriangle } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BoxSearch,
  buildBvh,
  buildWindingTree,
  closestPoint,
  intersectSegment,
  nearestTriangleWithin,
  orientSurface,
  sampleWallThickness,
  trianglesWithin,
  weld,
  windingNumber,
  windingVariation,
} from './index.js';
import { ballTriangles, boxTriangles, toSoup } from './shapes.fixture.js';

const eighth = fc.integer({ min: -12, max: 20 }).map((n) => n / 8);
const gridPoint = fc.tuple(eighth, eighth, eighth);
const cube = buildBvh(toSoup(boxTriangles([0, 0, 0], [1, 1, 1], 4)));
const depth = (p) => Math.min(...p.flatMap((x) => [x, 1 - x]));

test('the distance to a cube is the analytic one', () => {
  fc.assert(
    fc.property(gridPoint, (p) => {
      const { distance, point } = closestPoint(cube, ...p);
      expect(distance).toBeCloseTo(
        depth(p) > 0 ? depth(p) : Math.hypot(...p.map((x) => Math.max(-x, x - 1, 0))),
        14,
      );
      expect(depth([...point])).toBeCloseTo(0, 14);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('the closest point beats every sample of a soup, flat triangles included', () => {
  const triangle = fc.oneof(
    fc.tuple(gridPoint, gridPoint, gridPoint),
    fc.tuple(gridPoint, gridPoint).map(([a, b]) => [a, b, a]),
  );
  fc.assert(
    fc.property(
      fc.array(triangle, { minLength: 1, maxLength: 30, size: 'max' }),
      gridPoint,
      (soup, p) => {
        let sampled = Infinity;
        for (const [a, b, c] of soup) {
          for (let i = 0; i <= 20; i++) {
            for (let j = 0; i + j <= 20; j++) {
              sampled = Math.min(
                sampled,
                Math.hypot(
                  ...p.map((x, k) => (a[k] * (20 - i - j) + b[k] * i + c[k] * j) / 20 - x),
                ),
              );
            }
          }
        }
        const { distance } = closestPoint(buildBvh(toSoup(soup)), ...p);
        expect(distance).toBeLessThanOrEqual(sampled + 1e-12);
        expect(distance).toBeGreaterThan(sampled - 0.25);
      },
    ),
    { seed: 2 },
  );
});

test('queries within a reach agree with a look at every triangle', () => {
  const found = new IntList();
  const offset = new Float64Array(3);
  fc.assert(
    fc.property(gridPoint, fc.constantFrom(0.01, 0.3, 0.9), (p, reach) => {
      const points = Float64Array.of(9, 9, 9, ...p);
      const distances = Array.from(cube.order, (_, place) =>
        Math.sqrt(
          squaredDistanceToTriangle(
            cube.corners,
            9 * place,
            9 * place + 3,
            9 * place + 6,
            points,
            3,
          ),
        ),
      );
      const near = [...distances.keys()].filter((place) => distances[place] <= reach);
      trianglesWithin(cube, points, 3, reach, found);
      expect([...found.data.slice(0, found.length).sort()]).toEqual(near);

      const nearest = nearestTriangleWithin(cube, points, 3, reach, 5, offset);
      expect(nearest >= 0).toBe(near.length > 0);
      if (nearest < 0) return;
      expect(distances[nearest]).toBeCloseTo(Math.min(...distances), 14);
      expect(Math.hypot(...offset)).toBeCloseTo(distances[nearest], 14);
    }),
    { seed: 5 },
  );
});

test('a box search gives each triangle that meets the box once, also after one left unfinished', () => {
  const search = new BoxSearch(cube);
  expect(search.next()).toBe(-1);
  fc.assert(
    fc.property(gridPoint, (low) => {
      const high = low.map((x) => x + 0.5);
      search.start(0, 0, 0, 1, 1, 1);
      search.next();
      search.start(...low, ...high);
      const found = [];
      for (let place = search.next(); place >= 0; place = search.next()) found.push(place);
      const overlapsOn = (place, axis) => {
        const xs = [0, 3, 6].map((k) => cube.corners[9 * place + k + axis]);
        return Math.min(...xs) <= high[axis] && Math.max(...xs) >= low[axis];
      };
      const meeting = [...cube.order.keys()].filter((place) =>
        [0, 1, 2].every((axis) => overlapsOn(place, axis)),
      );
      expect(found).toEqual(expect.arrayContaining(meeting));
      expect(new Set(found).size).toBe(found.length);
      expect(found.length).toBeLessThan(cube.order.length / 2);
      expect(search.next()).toBe(-1);
    }),
    { seed: 6 },
  );
  const empty = new BoxSearch(buildBvh(toSoup([])));
  empty.start(-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity);
  expect(empty.next()).toBe(-1);
});

test('no segment slips out of a cube through an edge or a vertex', () => {
  const inner = fc.integer({ min: 1, max: 7 }).map((n) => n / 8);
  fc.assert(
    fc.property(fc.tuple(inner, inner, inner), gridPoint, (a, b) => {
      const { count, fractions } = intersectSegment(cube, a, b);
      expect(count > 0).toBe(depth(b) <= 0);
      for (const t of fractions) {
        expect(depth(a.map((x, k) => x + t * (b[k] - x)))).toBeCloseTo(0, 14);
      }
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(intersectSegment(cube, [2, 0.3, 0.4], [-2, 0.3, 0.4]).fractions).toEqual([0.25, 0.5]);
});

test('the winding number is 1 inside a ball and 0 outside, at any scale', () => {
  for (const scale of [1e-20, 1, 1e20]) {
    const soup = toSoup(ballTriangles(16));
    const tree = buildWindingTree({ ...soup, points: soup.points.map((x) => x * scale) });
    fc.assert(
      fc.property(gridPoint, (p) => {
        fc.pre(Math.abs(Math.hypot(...p) - 1) > 0.01);
        return (
          Math.abs(
            windingNumber(tree, ...p.map((x) => x * scale)) - (Math.hypot(...p) < 1 ? 1 : 0),
          ) < 0.03
        );
      }),
      { seed: 4, numRuns: 300 },
    );
  }
});

test('an open box winds 5/6 round its centre, and changes no faster than the bound', () => {
  const tree = buildWindingTree(weld(toSoup(boxTriangles().slice(2))).surface);
  expect(windingNumber(tree, 0.5, 0.5, 0.5)).toBeCloseTo(5 / 6, 12);
  const change = Math.abs(windingNumber(tree, -0.9, 0.5, 0.5) - windingNumber(tree, -1, 0.5, 0.5));
  expect(change).toBeLessThan(windingVariation(tree, -1, 0.5, 0.5, 0.1));
  expect(windingVariation(tree, -1, 0.5, 0.5, 0.1)).toBeLessThan(0.05);
});

test('wall thickness sees a plate, and looks through buried faces', () => {
  const plate = sampleWallThickness(
    orientSurface(toSoup(boxTriangles([0, 0, 0], [1, 1, 0.01]))).tree,
  );
  expect(plate[500]).toBeCloseTo(0.01, 12);
  const overlapping = [...boxTriangles(), ...boxTriangles([0.01, 0.2, 0.2], [2, 1.2, 1.2])];
  expect(sampleWallThickness(orientSurface(toSoup(overlapping)).tree)[0]).toBeGreaterThan(0.98);
});
