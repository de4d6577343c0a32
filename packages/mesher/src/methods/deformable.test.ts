import { validate } from '@tetkit/core';
import { tetrahedralize } from '@tetkit/mesher';
import { ballTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';

test('improving a meccano mesh keeps the tolerance, and tells if it folds the map', () => {
  const lens = toSoup(ballTriangles(8).map((triangle) => triangle.map(([x, y, z]) => [x, y, 0.4 * z])));
  const codes = [];
  const mesh = tetrahedralize(lens, {
    method: 'meccano',
    size: 1,
    epsilon: 0.06,
    minDihedral: 35,
    onWarning: ({ code }) => codes.push(code),
  });
  expect(Math.max(mesh.audit.meshToInput, mesh.audit.inputToMesh)).toBeLessThan(0.06);
  const { faults } = validate({ points: mesh.pointData[0].values, tets: mesh.tets });
  expect(faults.map(({ code }) => code)).toContain('not-positive');
  expect(codes).toContain('map-folded');
  expect(new Set(codes).size).toBe(codes.length);
});
