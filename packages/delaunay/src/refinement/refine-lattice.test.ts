import { inSphere, orient, validate } from '@tetkit/core';
import { circumcentre } from '@tetkit/core/internal';
import { Delaunay, refineLattice } from '@tetkit/delaunay';
import { formula, sphere, toFunction, torus } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomNumbers } from '@tetkit/core/fixtures';
import { range, triples } from '@tetkit/elements/fixtures';
import { qualityReport } from '@tetkit/quality';

const UNIT = [0, 0, 0, 1, 1, 1];
const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
const anglesOf = (mesh) => qualityReport(mesh, { measures: ['dihedral'] }).measures.dihedral;

function expectQuality(mesh, ratio) {
  const { dihedral, radiusEdge } = qualityReport(mesh, {
    measures: ['dihedral', 'radiusEdge'],
  }).measures;
  expect(validate(mesh).faults).toEqual([]);
  expect(Math.max(30 - dihedral.min, dihedral.max - 135, radiusEdge.max - ratio)).toBeLessThan(
    1e-7,
  );
}

/** The greatest ratio of the local feature size at a vertex to its shortest edge. */
function crowding({ points, tets }, featureSize) {
  const all = triples(points);
  const nearest = all.map(() => Infinity);
  for (let at = 0; at < tets.length; at++) {
    const v = tets[at];
    for (let k = 1; k < 4; k++) {
      nearest[v] = Math.min(nearest[v], distance(all[v], all[tets[at ^ k]]));
    }
  }
  return all.reduce((most, p, v) => Math.max(most, featureSize(p) / nearest[v]), 0);
}

/** Checks that the ball at each place holds a vertex, and that the first few places are covered. */
function expectMet(mesh, places, sizing) {
  const all = triples(mesh.points);
  const whole = new Delaunay(mesh.points);
  const probe = Float64Array.from([...mesh.points, 0, 0, 0]);
  const covers = (at) =>
    range(4).every((k) => orient(probe, ...mesh.tets.slice(at, at + 4).with(k, all.length)) >= 0);
  for (const place of places) {
    expect(distance(place, all[whole.nearestVertex(place)]) / sizing(...place)).toBeLessThanOrEqual(
      1 + 1e-9,
    );
  }
  for (const place of places.slice(0, 10)) {
    probe.set(place, mesh.points.length);
    expect(
      range(mesh.tets.length / 4).some(
        (t) => distance(place, all[mesh.tets[4 * t]]) < 3 * sizing(...place) && covers(4 * t),
      ),
    ).toBe(true);
  }
}

test('a sizing function is met with the angles, ratio and spacing of section 4.4', () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const random = randomNumbers(seed);
      const place = () => [random(), random(), random()];
      const dips = range(3).map(() => ({
        at: place(),
        size: 0.001 + 0.03 * random(),
        slope: 0.3 + 0.7 * random(),
      }));
      const sizing = (...p) =>
        Math.min(...dips.map(({ at, size, slope }) => size + slope * distance(p, at)));
      const mesh = refineLattice({ bounds: UNIT, sizing });
      expectQuality(mesh, Math.sqrt(5) / 2);
      expectMet(mesh, [...dips.map(({ at }) => at), ...range(500).map(place)], sizing);
      const featureSize = (p, within = p.map((x) => Math.min(1, Math.max(0, x)))) =>
        sizing(...within) + distance(p, within);
      expect(crowding(mesh, featureSize)).toBeLessThan(6.701);
    }),
    { seed: 1, numRuns: 8 },
  );
});

const INPUTS = {
  random: (random) => range(12).map(() => [random(), random(), random()]),
  'close pairs': (random) =>
    range(3)
      .map(() => [random(), random(), random()])
      .flatMap((p) => [p, p, p.map((x) => x + 1e-6 * random())]),
  'turned grid': (random, angle = random()) =>
    range(18)
      .map((v) => [v % 3, Math.floor(v / 3) % 3, Math.floor(v / 9)])
      .map(([x, y, z]) => [
        x * Math.cos(angle) - y * Math.sin(angle),
        x * Math.sin(angle) + y * Math.cos(angle),
        z,
      ]),
  'lattice points': (random) =>
    range(10).map(() => range(3).map(() => Math.floor(8 * random()) / 8)),
};

test.each(Object.keys(INPUTS))(
  '%s as input vertices are all kept, with the bounds of section 4.5',
  (kind) => {
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(Infinity, 0.2), (seed, sizing) => {
        const inputs = INPUTS[kind](randomNumbers(seed));
        const mesh = refineLattice({ vertices: inputs.flat(), sizing });
        expectQuality(mesh, 1.368);
        expect(
          Array.from(mesh.pointMap, (v) => [...mesh.points.subarray(3 * v, 3 * v + 3)]),
        ).toEqual(inputs.map((p) => p.map((x) => x + 0)));
        const distinct = [...new Map(inputs.map((p) => [String(p), p])).values()];
        expect(
          crowding(mesh, (p) =>
            Math.min(
              distinct.map((q) => distance(p, q)).sort((a, b) => a - b)[1],
              sizing + distance(p, distinct[0]),
            ),
          ),
        ).toBeLessThan(53.086);
      }),
      { seed: 1, numRuns: 8 },
    );
  },
);

test.each([
  ['a torus', torus(1, 0.3)],
  ['a formula', formula('hypot(hypot(x,y)-1,z)-0.3')],
  ['a callback', (x, y, z) => Math.hypot(Math.hypot(x, y) - 1, z) - 0.3],
])('the mesh of %s covers it closely, with BCC tets at a constant size', (_, domain) => {
  const mesh = refineLattice({ domain, bounds: [-2, -2, -2, 2, 2, 2], sizing: 0.1 });
  const field = toFunction(domain);
  const random = randomNumbers(1);
  expect(anglesOf(mesh)).toMatchObject({ min: expect.closeTo(60, 7), max: expect.closeTo(90, 7) });
  expectMet(
    mesh,
    range(9000)
      .map(() => range(3).map(() => 4 * random() - 2))
      .filter((p) => field(...p) < 0),
    () => 0.1,
  );
  expect(Math.max(...triples(mesh.points).map((p) => field(...p)))).toBeLessThan(0.22);
});

test.each([
  [{ sizing: 0 }, 'sizing must be above 0'],
  [{ sizing: (x) => x }, 'it must be positive'],
  [{ sizing: 1e-4 }, 'over the limit of 100,000,000'],
  [{ sizing: (x, y, z) => 1e-3 + Math.abs(z) + 0 * x * y, maxTets: 20_000 }, 'the limit of 20,000'],
  [
    { vertices: [0.3, 0.3, 0.3, 0.3, 0.3, 0.30000000000000004] },
    'finer than 64-bit coordinates resolve',
  ],
])('bad options %# are named', (options, message) => {
  expect(() => refineLattice({ domain: sphere(1), ...options })).toThrow(message);
});

/** The extreme angles of all tets of a lattice, up to translation, with a circumradius of at most `radius` and none of `coarser` inside. */
function extremeAngles(isMember, radius, firsts, coarser = () => false) {
  const span = Math.floor(2 * radius + 1e-9);
  const offset = new Float64Array(3);
  const tets = [];
  const all = range((2 * span + 3) ** 3)
    .map((n) =>
      range(3).map((k) => (Math.floor(n / (2 * span + 3) ** k) % (2 * span + 3)) - span - 1),
    )
    .filter(isMember);
  const points = Float64Array.from(all.flat());
  const isNear = (a, b) => distance(all[a], all[b]) <= 2 * radius + 1e-9;
  const blockers = range(all.length).filter((v) => coarser(all[v]));
  for (const a of firsts.map((first) => all.findIndex((p) => distance(p, first) === 0))) {
    const near = range(all.length).filter((v) => isNear(a, v));
    for (const b of near) {
      for (const c of near.filter((v) => v > b && isNear(b, v))) {
        for (const d of near.filter((v) => v > b && orient(points, a, b, c, v) > 0)) {
          if (
            circumcentre(points, a, b, c, d, offset) <= radius + 1e-9 &&
            !blockers.some((v) => inSphere(points, a, b, c, d, v) > 0)
          ) {
            tets.push(a, b, c, d);
          }
        }
      }
    }
  }
  const { min, max } = anglesOf({ points, tets: Int32Array.from(tets) });
  return [min, max];
}

test('Lemma 11: small tets of the simple cubic lattice are within 30°–135°', () => {
  expect(extremeAngles(() => true, Math.sqrt(5) / 2, [[0, 0, 0]])).toEqual([
    expect.closeTo(30, 9),
    expect.closeTo(135, 9),
  ]);
});

test('Lemma 12: small BCC tets with no point of the coarser lattice inside are within 35.264°–125.264°', () => {
  const isMember = ([x, y, z]) => ((x ^ y) & 1) === 0 && ((y ^ z) & 1) === 0;
  expect(
    extremeAngles(
      isMember,
      Math.sqrt(3),
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
      ([x]) => x % 2 === 0,
    ),
  ).toEqual([expect.closeTo(35.2644, 4), expect.closeTo(125.2644, 4)]);
});
