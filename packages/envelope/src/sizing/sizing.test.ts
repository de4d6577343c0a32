import { seededRandom } from '@tetkit/core/internal';
import { roughCube } from '@tetkit/core/fixtures';
import { formula } from '@tetkit/fields';
import { measureTets } from '@tetkit/quality';
import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { makeJob } from '../soup/job.js';
import { meshed } from '../soups.fixture.js';
import { GradedSizes } from './graded-sizes.js';

const cube = boxTriangles();
const distance = (p, q) => Math.hypot(...p.map((x, k) => x - q[k]));
const ball = ([x, y, z], radius, size) =>
  formula(`${size} + max(0, sign(hypot(x-${x}, y-${y}, z-${z}) - ${radius}))`);

/** The graded size in the unit cube, in model units. */
function sizesOf(sizing, options = {}) {
  const job = makeJob([toSoup(cube)], { size: 0.4, sizing, ...options });
  return (p) => job.sizing.at(...p.map((x) => x * job.scale)) / job.scale;
}

test('graded sizes are within 3% of the least over all sources', () => {
  const random = seededRandom(3);
  const place = () => [random(), random(), random()];
  const sources = Array.from({ length: 200 }, () => ({ at: place(), size: 0.2 * random() }));
  const points = Float64Array.from(sources.flatMap(({ at }) => at));
  const graded = new GradedSizes({ points, sizes: Float64Array.from(sources, (s) => s.size) }, 0.7);
  for (const p of Array.from({ length: 100 }, place)) {
    const least = Math.min(0.15, ...sources.map(({ at, size }) => size + 0.7 * distance(at, p)));
    expect(graded.limit(0.15, ...p) / least).toBeGreaterThan(1 - 1e-12);
    expect(graded.limit(0.15, ...p) / least).toBeLessThan(1 / 0.97);
  }
});

test.each([
  ['a formula', (centre) => ball(centre, 3e-4, 1e-4), 3e-4, 1e-4],
  [
    'a function',
    (centre) => (x, y, z) => (distance([x, y, z], centre) < 0.02 ? 0.004 : 1),
    0.02,
    0.004,
  ],
])(
  'a small fine ball of %s is found, and the size grows from it by a half',
  (_, make, radius, size) => {
    const centre = [0.413, 0.377, 0.591];
    const sizeAt = sizesOf(make(centre));
    for (const away of [0, 4 * size, 0.1, 0.3]) {
      const got = sizeAt([centre[0] + 0.999 * radius + away, centre[1], centre[2]]);
      expect(Math.abs(got / (size + away / 2) - 1)).toBeLessThan(0.2);
    }
  },
);

test('one fine vertex of a background mesh is found', () => {
  const grid = roughCube(7, 0, 0);
  const places = Array.from({ length: grid.points.length / 3 }, (_, v) => [
    ...grid.points.subarray(3 * v, 3 * v + 3),
  ]);
  const fine = places.find((p) => distance(p, [3 / 7, 2 / 7, 4 / 7]) < 1e-9);
  const values = Float64Array.from(places, (p) => (p === fine ? 0.002 : 50));
  const sizeAt = sizesOf({ ...grid, pointData: [{ name: 'size', components: 1, values }] });
  expect(sizeAt([fine[0] + 0.2, fine[1], fine[2]])).toBeCloseTo(0.102, 1);
});

test('a gentle sizing is left as it is, and what it asks outside the shape does not count', () => {
  expect(sizesOf(formula('0.02 + 0.4*x'))([0.3, 0.5, 0.5])).toBeCloseTo(0.14, 12);
  const apart = toSoup([...cube, ...boxTriangles([3, 0, 0], [4, 1, 1])]);
  const { sizing, scale } = makeJob([apart], { size: 1, sizing: ball([2, 0.5, 0.5], 0.4, 1e-6) });
  expect(sizing.at(scale, scale / 2, scale / 2)).toBe(scale);
});

test('a step in the sizing gives good tets, of the right size within it', () => {
  const centre = [0.43, 0.38, 0.55];
  const mesh = meshed(cube, { size: 0.4, sizing: ball(centre, 0.04, 0.012) });
  const pointOf = (v) => [...mesh.points.subarray(3 * v, 3 * v + 3)];
  const lengths = [];
  for (let at = 0; at < mesh.tets.length; at += 4) {
    const [a, b] = [0, 3].map((k) => pointOf(mesh.tets[at + k]));
    if (distance(a, centre) < 0.03) lengths.push(distance(a, b));
  }
  expect(Math.abs(lengths.reduce((a, b) => a + b) / lengths.length / 0.012 - 1)).toBeLessThan(0.25);
  expect(measureTets(mesh, 'dihedral').reduce((a, b) => Math.min(a, b))).toBeGreaterThan(20);
});

test('a small region that needs too many tets is refused, with a size that would do', () => {
  const centre = [0.43, 0.38, 0.55];
  const refusalAt = (size) => {
    try {
      sizesOf(ball(centre, 0.01, size), { maxTets: 20_000 });
    } catch ({ message }) {
      return message;
    }
  };
  const message = refusalAt(5e-4);
  // Regular tets with edges of that length, in the ball alone.
  const regular = ((4 / 3) * Math.PI * 0.01 ** 3) / (5e-4 ** 3 / (6 * Math.SQRT2));
  const estimate = Number(/about (\S+) tets/.exec(message)[1].replaceAll(',', ''));
  expect(estimate / regular).toBeGreaterThan(1);
  expect(estimate / regular).toBeLessThan(2);
  expect(refusalAt(Number(/keep it at (\S+)/.exec(message)[1]))).toBeUndefined();
});
