import { validate } from '@tetkit/core';
import { tetrahedralize } from '@tetkit/mesher';
import { ballTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';

test('improving a meccano mesh keeps the tolerance, and tells if it folds the map', () => {
  const bent = ([x, y, z]) => [x, y, 0.3 * z + 0.5 * x * x];
  const dish = toSoup(ballTriangles(10).map((triangle) => triangle.map(bent)));
  const codes = [];
  const mesh = tetrahedralize(dish, {
    method: 'meccano',
    size: 1,
    epsilon: 0.1,
    minDihedral: 25,
    onWarning: ({ code }) => codes.push(code),
  });
  expect(Math.max(mesh.audit.meshToInput, mesh.audit.inputToMesh)).toBeLessThan(0.1);
  const { faults } = validate({ points: mesh.pointData[0].values, tets: mesh.tets });
  expect(faults.map(({ code }) => code)).toContain('not-positive');
  expect(codes).toContain('map-folded');
  expect(new Set(codes).size).toBe(codes.length);
});
