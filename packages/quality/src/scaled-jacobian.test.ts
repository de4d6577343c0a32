import { expect, test } from 'vitest';
import { HOUSE_POINTS, hybrid } from '@tetkit/core/fixtures';
import { hybridQualityReport, scaledJacobians } from './index.js';

const cube = HOUSE_POINTS.slice(0, 8);
const triangle = (z) => [
  [0, 0, z],
  [0.5, Math.sqrt(0.75), z],
  [1, 0, z],
];
const cellOf = (name, points) => hybrid(points, [[name, ...points.keys()]]);

test.each([
  ['hexahedron', cube, 1],
  ['prism', [...triangle(0), ...triangle(1)], 1],
  ['pyramid', [...cube.slice(0, 4), [0.5, 0.5, Math.SQRT1_2]], 1],
  [
    'tet',
    [
      [1, 1, 1],
      [-1, 1, -1],
      [1, -1, -1],
      [-1, -1, 1],
    ],
    1,
  ],
  ['hexahedron', cube.map(([x, y, z]) => [x + z, y, z]), Math.SQRT1_2],
  ['hexahedron', cube.map(([x, y, z]) => [-x, 9 * y, z]), -1],
  ['hexahedron', cube.with(6, cube[5]), 0],
  ['pyramid', [...cube.slice(0, 4), [0.5, 0.5, 1e9]], 2 - Math.SQRT2],
])('the scaled Jacobian of %s %#', (name, points, wanted) => {
  expect(scaledJacobians(cellOf(name, points))[0]).toBeCloseTo(wanted, 12);
});

test('the report passes over faces, and finds a dented corner', () => {
  const mesh = hybrid(
    [...cube, [0.3, 0.3, 0.3]],
    [
      ['quad', 0, 1, 2, 3],
      ['hexahedron', 0, 1, 2, 3, 4, 5, 6, 7],
      ['hexahedron', 0, 1, 2, 3, 4, 5, 8, 7],
    ],
  );
  expect(hybridQualityReport(mesh)).toMatchObject({
    solids: 2,
    notPositive: 1,
    scaledJacobian: { max: 1, worst: [{ cell: 2 }, { cell: 1 }] },
  });
});
