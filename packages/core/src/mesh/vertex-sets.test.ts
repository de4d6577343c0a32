import { expect, test } from 'vitest';
import { toTetMesh } from './convert.js';
import { hybrid } from './meshes.fixture.js';

test('vertex cells become point sets of a tet mesh, by the names of their labels', () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const mesh = {
    ...hybrid(points, [
      ['tet', 0, 1, 2, 3],
      ['vertex', 1],
      ['vertex', 2],
      ['vertex', 3],
    ]),
    labels: Int32Array.of(1, 5, 0, 5),
    vertexNames: { 5: 'probe' },
    pointSets: [{ name: 'probe', indices: Int32Array.of(0, 1) }],
  };
  expect(toTetMesh(mesh).pointSets).toEqual([
    { name: 'probe', indices: Int32Array.of(0, 1, 3) },
    { name: 'vertices', indices: Int32Array.of(2) },
  ]);
});
