import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MEASURES, measureTets, qualityReport } from './index.js';

const meshOf = (...tets) => ({
  points: Float64Array.from(tets.flat(2)),
  tets: Int32Array.from({ length: 4 * tets.length }, (_, i) => i),
});
const regular = [
  [1, 1, 1],
  [-1, 1, -1],
  [1, -1, -1],
  [-1, -1, 1],
];
const corner = (height) => [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, height],
];
const degrees = (radians) => (radians * 180) / Math.PI;
const slope = degrees(Math.acos(3 ** -0.5));

test.each([
  ['dihedral', degrees(Math.acos(1 / 3)), [90, 90, 90, slope, slope, slope]],
  ['plane', 60, [60, 60, 60, 45, 45, 90, 45, 45, 90, 45, 45, 90]],
  [
    'solid',
    Math.acos(23 / 27),
    [Math.PI / 2, ...Array(3).fill(2 * Math.acos(3 ** -0.5) - Math.PI / 2)],
  ],
  ['radiusRatio', 1, [Math.sqrt(3) - 1]],
  ['radiusEdge', Math.sqrt(6) / 4, [Math.sqrt(3) / 2]],
  ['aspectRatio', Math.sqrt(1.5), [Math.sqrt(6)]],
  ['meanRatio', 1, [(2 * Math.cbrt(2)) / 3]],
  ['condition', 1, [Math.sqrt(1.5)]],
  ['amips', 3, [4.5 / Math.cbrt(2)]],
  ['volume', 8 / 3, [1 / 6]],
])('%s of the regular tet and of a cube corner', (name, ofRegular, ofCorner) => {
  const wanted = [...ofCorner.map(() => ofRegular), ...ofCorner];
  expect([...measureTets(meshOf(regular, corner(1)), name)]).toEqual(
    wanted.map((value) => expect.closeTo(value, 11)),
  );
});

test('shape measures ignore scale and numbering, and angles obey their identities', () => {
  const point = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.tuple(point, point, point, point),
      fc.integer({ min: -30, max: 30 }),
      ([a, b, c, d], power) => {
        const mesh = meshOf([a, b, c, d]);
        fc.pre(measureTets(mesh, 'volume')[0] > 1);
        const other = meshOf([d, c, b, a].map((p) => p.map((x) => x * 10 ** power)));
        for (const name of Object.keys(MEASURES).slice(0, -1)) {
          const wanted = measureTets(mesh, name).sort();
          measureTets(other, name)
            .sort()
            .forEach((value, k) => expect(value / wanted[k]).toBeCloseTo(1, 7));
        }
        const sum = (name) => measureTets(mesh, name).reduce((x, y) => x + y);
        expect(sum('plane')).toBeCloseTo(720, 8);
        expect(degrees(sum('solid'))).toBeCloseTo(2 * sum('dihedral') - 720, 7);
      },
    ),
    { seed: 1 },
  );
});

test('flat, collapsed and inverted tets get the worst values, never NaN', () => {
  const report = qualityReport(meshOf(regular, corner(0), corner(-1), Array(4).fill([1, 2, 3])));
  expect(report.notPositive).toBe(3);
  for (const { min, max } of Object.values(report.measures)) expect([min, max]).not.toContain(NaN);
  expect(report.measures.meanRatio.worst[0].cell).toBe(2);
  expect([report.measures.dihedral.min, report.measures.amips.max]).toEqual([0, Infinity]);
});

test('the report counts every angle and lists the worst tets in order', () => {
  const { measures, volume } = qualityReport(
    meshOf(corner(1), corner(0.01), regular, corner(0.1)),
    { measures: ['dihedral'], worst: 2 },
  );
  expect(volume).toBeCloseTo(1.11 / 6 + 8 / 3, 12);
  expect(Object.keys(measures)).toEqual(['dihedral']);
  expect(measures.dihedral.worst.map(({ cell }) => cell)).toEqual([1, 3]);
  expect(measures.dihedral.worst[0].value).toBe(measures.dihedral.min);
  expect(measures.dihedral.histogram.counts.slice(0, 10)).toEqual([2, 0, 0, 0, 0, 3, 0, 6, 4, 9]);
});
