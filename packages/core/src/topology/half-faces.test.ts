import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  boundaryFaces,
  buildHalfFaces,
  cellShape,
  CellType,
  toHybridMesh,
  toTetMesh,
} from '../index.js';
import { HOUSE_CELLS, HOUSE_POINTS, hybrid, tetGrid } from '../mesh/meshes.fixture.js';

test('half-face 4t + i lies opposite vertex i, under any numbering of the points', () => {
  const grid = tetGrid(2);
  const numbers = [...Array(27).keys()];
  fc.assert(
    fc.property(fc.shuffledSubarray(numbers, { minLength: 27 }), (order) => {
      const tets = grid.tets.map((v) => order[v]);
      const { opposite } = buildHalfFaces({ points: grid.points, tets });
      const face = (h) =>
        tets
          .slice(h & ~3, (h & ~3) + 4)
          .filter((_, i) => i !== h % 4)
          .sort();
      expect(opposite.filter((twin) => twin < 0)).toHaveLength(48);
      opposite.forEach((twin, h) => {
        if (twin >= 0) expect([opposite[twin], face(twin)]).toEqual([h, face(h)]);
      });
    }),
    { seed: 2, numRuns: 20 },
  );
});

test('hybrid cells pair across triangles and quadrilaterals, and faces own no half-face', () => {
  const mesh = hybrid(HOUSE_POINTS, [['quad', 0, 3, 2, 1], ...HOUSE_CELLS]);
  const { opposite, faceOffsets, cellOf } = buildHalfFaces(mesh);
  expect([...faceOffsets]).toEqual([0, 0, 6, 11, 16, 20]);
  const pairs = [...opposite.keys()]
    .filter((h) => opposite[h] > h)
    .map((h) => [cellOf[h], cellOf[opposite[h]]]);
  expect(pairs).toEqual([
    [1, 3],
    [1, 2],
    [2, 4],
  ]);
  expect(boundaryFaces(mesh).parents).toHaveLength(14);
});

test('three tets at a face are refused by name', () => {
  const mesh = {
    points: new Float64Array(18),
    tets: Int32Array.of(0, 1, 2, 3, 0, 2, 1, 4, 0, 1, 2, 5),
  };
  expect(() => buildHalfFaces(mesh)).toThrow(/points 0, 2, 1 of cell 2/);
});

test('mirroring any shape twice is the identity', () => {
  for (const type of Object.values(CellType)) {
    const { mirror, nodes } = cellShape(type);
    expect(mirror.map((node) => mirror[node])).toEqual([...nodes.keys()]);
  }
});

test('a tet mesh passes through the hybrid form with all that is attached', () => {
  const mesh = {
    ...tetGrid(1),
    materials: Int32Array.of(1, 1, 1, 2, 2, 2),
    materialNames: { 2: 'steel' },
    cellData: [{ name: 'e', components: 1, values: Float32Array.of(1, 2, 3, 4, 5, 6) }],
    cellSets: [{ name: 'some', indices: Int32Array.of(1, 4) }],
    boundary: {
      triangles: Int32Array.of(0, 3, 1),
      patches: Int32Array.of(7),
      patchNames: { 7: 'floor' },
      cellData: [{ name: 'e', components: 1, values: Float32Array.of(9) }],
      cellSets: [{ name: 'some', indices: Int32Array.of(0) }],
    },
  };
  expect(toTetMesh(structuredClone(toHybridMesh(mesh)))).toEqual(mesh);
  expect(() => toTetMesh(hybrid(HOUSE_POINTS, HOUSE_CELLS))).toThrow(/cell 0 is a hexahedron/);
});
