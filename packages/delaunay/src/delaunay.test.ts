import { boundaryFaces, inSphere, orient, validate } from '@tetkit/core';
import { circumcentre, sequence } from '@tetkit/core/internal';
import { convexHull, Delaunay, delaunay } from '@tetkit/delaunay';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { randomNumbers } from '@tetkit/core/fixtures';
import { range, triples } from '@tetkit/elements/fixtures';
import { signedVolume } from '@tetkit/surface/fixtures';
import { sortAlongCurve } from '../dist/insertion-order.js';
import { isInsideSphere } from '../dist/sphere-test.js';

const grid = (n) => range(n ** 3).map((v) => [v % n, Math.floor(v / n) % n, Math.floor(v / n / n)]);
const cloud = (random, count) => range(count).map(() => [random(), random(), random()]);
const KINDS = {
  random: (random) => cloud(random, 120),
  grid: (random) => grid(5).filter(() => random() < 0.9),
  'decimal grid': (random) =>
    grid(5)
      .filter(() => random() < 0.9)
      .map((p) => p.map((x) => 0.1 * x - 0.3)),
  'turned grid': (random, angle = random()) =>
    grid(4).map(([x, y, z]) => [
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
      z,
    ]),
  'exact sphere': (random) =>
    grid(15)
      .map((p) => p.map((x) => x - 7))
      .filter(([x, y, z]) => x * x + y * y + z * z === 50 && random() < 0.9),
  'rounded sphere with its centre': (random) => [
    ...cloud(random, 150).map((p) =>
      p.map((x) => (x - 0.5) / Math.hypot(...p.map((y) => y - 0.5))),
    ),
    [0, 0, 0],
  ],
  'near-duplicates': (random) =>
    cloud(random, 12).flatMap((p) => [
      p,
      p,
      ...range(3).map(() => p.map((x) => x * (1 + 2 ** -51 * Math.round(4 * random())))),
    ]),
  'skew lines': (random) => range(40).map((n) => (n % 2 ? [random(), 0, 0] : [0, random(), 1])),
  'a plane and a point': (random) => [
    ...range(80).map(() => [Math.round(9 * random()), Math.round(9 * random()), 0]),
    [3, 3, 1e-9],
  ],
};

function expectDelaunay({ points, tets }) {
  const count = points.length / 3;
  const { faults, volume } = validate({ points, tets }, { manifold: true });
  const { faces } = boundaryFaces({ points, tets });
  let violations = 0;
  for (let v = 0; v < count; v++) {
    for (let at = 0; at < tets.length; at += 4) {
      if (
        !tets.subarray(at, at + 4).includes(v) &&
        inSphere(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3], v) > 0
      ) {
        violations++;
      }
    }
    for (let at = 0; at < faces.cells.length; at += 3) {
      if (orient(points, faces.cells[at], faces.cells[at + 1], faces.cells[at + 2], v) > 0) {
        violations++;
      }
    }
  }
  expect([faults.filter(({ code }) => code !== 'non-conforming-face'), violations]).toEqual([
    [],
    0,
  ]);
  expect(signedVolume(convexHull(points)) / volume).toBeCloseTo(1, 6);
}

test.each(Object.keys(KINDS))(
  '%s: spheres are empty and positive tets fill the hull, at any scale',
  (kind) => {
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(1, 1e-30, 1e30, 2 ** -90), (seed, scale) => {
        const input = Float64Array.from(KINDS[kind](randomNumbers(seed)).flat(), (x) => scale * x);
        const mesh = delaunay(input);
        expect(
          input.every(
            (x, at) => x === mesh.points[3 * mesh.pointMap[Math.floor(at / 3)] + (at % 3)],
          ),
        ).toBe(true);
        // A power of two changes no sign, and keeps the judge's own products from underflowing.
        expectDelaunay({
          ...mesh,
          points: mesh.points.map((x) => x * 2 ** -Math.round(Math.log2(scale))),
        });
      }),
      { seed: 1, numRuns: 8 },
    );
  },
);

test('the filtered sphere test agrees with the exact one on near ties', () => {
  const random = randomNumbers(1);
  let [wrong, ties] = [0, 0];
  for (let run = 0; run < 60_000; run++) {
    const step = [0.1, 1 / 99, 1, 1e-7][run % 4];
    const origin = Math.floor(100 * random() ** 3) - 1;
    const points = new Float64Array(15).map(() => step * (origin + Math.floor(3 * random())));
    if (!(orient(points, 0, 1, 2, 3) > 0)) continue;
    const exact = inSphere(points, 0, 1, 2, 3, 4);
    if (Math.abs(exact) < 1e-9 * step ** 5) ties++;
    if (isInsideSphere(points, 0, 1, 2, 3, 4, step === 1 ? 1 : 0) !== exact > 0) wrong++;
  }
  expect([wrong, ties > 3000]).toEqual([0, true]);
});

test('the circumcentre of a sliver that is flat but for one bit is right', () => {
  const offset = new Float64Array(3);
  expect(
    circumcentre(
      Float64Array.of(0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1 + 2 ** -52),
      0,
      1,
      2,
      3,
      offset,
    ),
  ).toBeCloseTo(Math.SQRT1_2, 14);
  expect([...offset]).toEqual([0.5, 0.5, 2 ** -53]);
});

test('the curve steps from each cell of a grid to a neighbour', () => {
  // The outer points are on the sides of the box, and the others in the middles of their cells.
  const places = [0, 192, 320, 448, 576, 704, 832, 1024];
  const cells = grid(8);
  const points = cells.map((p) => p.map((x) => places[x]));
  const members = sequence(512);
  sortAlongCurve(Float64Array.from(points.flat()), members);
  expect(
    new Set(
      range(511).map((n) =>
        cells[members[n]].reduce((sum, x, k) => sum + Math.abs(x - cells[members[n + 1]][k]), 0),
      ),
    ),
  ).toEqual(new Set([1]));
});

test('later insertion, location and nearest vertices agree with brute force', () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(...Object.keys(KINDS)), (seed, kind) => {
      const random = randomNumbers(seed);
      const first = [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ];
      const growing = new Delaunay(first.flat());
      const later = KINDS[kind](random);
      const vertices = later.map((point) => growing.insert(point));
      const mesh = growing.toMesh();
      const points = triples(mesh.points);
      const hull = growing.convexHull();
      expect(vertices.map((v) => points[v])).toEqual(later.map((point) => point.map((x) => x + 0)));
      expectDelaunay(mesh);
      for (const query of [...cloud(random, 20).map((p) => p.map((x) => 3 * x - 1)), points[5]]) {
        const distances = points.map((p) => Math.hypot(...p.map((x, k) => x - query[k])));
        const all = Float64Array.from([...mesh.points, ...query]);
        expect(distances[growing.nearestVertex(query)]).toBeCloseTo(Math.min(...distances), 12);
        const tet = growing.locate(query);
        if (tet) {
          expect(range(4).every((k) => orient(all, ...tet.with(k, points.length)) >= 0)).toBe(true);
        } else {
          expect(
            triples(hull.triangles).some((face) => orient(all, ...face, points.length) > 0),
          ).toBe(true);
        }
      }
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('duplicates are merged and mapped, and fields follow', () => {
  const onWarning = vi.fn();
  const points = Float64Array.of(0, 0, 0, 1, 0, 0, -0, 0, 0, 0, 1, 0, 0, 0, 1);
  const mesh = delaunay(
    {
      points,
      pointData: [{ name: 'id', components: 1, values: sequence(5) }],
      pointSets: [{ name: 'set', indices: Int32Array.of(2, 4) }],
    },
    { onWarning },
  );
  expect(
    [mesh.pointMap, mesh.pointData[0].values, mesh.pointSets[0].indices].map((list) => [...list]),
  ).toEqual([
    [0, 1, 0, 2, 3],
    [0, 1, 3, 4],
    [0, 3],
  ]);
  expect(onWarning).toHaveBeenCalledOnce();
});

test.each([
  [[0, 0, 0, 1, 0, 0, 0, 1, 0], 'there are 3 points, and a tet needs 4'],
  [range(15).map(() => 0), 'all 5 points coincide'],
  [range(5).flatMap((n) => [n, 2 * n, 1]), 'lie on one line'],
  [range(9).flatMap((n) => [n, n * n, n + n * n]), 'lie in one plane'],
  [range(12).with(7, NaN), 'point 2 is not finite'],
  [KINDS['skew lines'](randomNumbers(1)).flat(), 'limit of 200 tets'],
])('bad points %# are named', (points, message) => {
  expect(() => delaunay(points, { maxTets: 200 })).toThrow(message);
});
