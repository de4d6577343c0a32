import { boundaryFaces, cellShape, CellType, hybridBlock, orient, validate } from '@tetkit/core';
import { hybrid, hybridGrid, randomNumbers } from '@tetkit/core/fixtures';
import { appendCells, referenceCorners, uniformCells } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { splitCell, splitMesh } from './index.js';
import { splittingsOf } from './splittings.js';

const rows = (array, width) =>
  Array.from({ length: array.length / width }, (_, n) => [
    ...array.subarray(width * n, width * n + width),
  ]);
const keysOf = (triangles) =>
  rows(triangles, 3)
    .map((row) => row.sort((a, b) => a - b).join())
    .sort();
const skinOf = ({ points, tets }) => keysOf(boundaryFaces({ points, tets }).faces.cells);
const faultsOf = (mesh) => validate(mesh).faults.map(({ code }) => code);
const badCells = ({ inverted, parents }) => [...new Set(inverted.map((t) => parents[t]))];

/** A grid of unit cells whose points are moved at random, with its outer faces as cells. */
function shaken(grid, seed, amount) {
  const random = randomNumbers(seed);
  const mesh = { ...grid, points: grid.points.map((x) => x + amount * (random() - 0.5)) };
  return appendCells(mesh, boundaryFaces(mesh).faces);
}

/** Tries every splitting of a cell, whatever its neighbours. */
function canBePositive({ points, cells, cellOffsets, cellTypes }, cell) {
  const isPositive = (tet) => orient(points, ...tet.map((k) => cells[cellOffsets[cell] + k])) > 0;
  return Array.from({ length: 64 }, (_, bits) => splittingsOf(cellTypes[cell], bits))
    .flat()
    .some((tets) => rows(tets, 4).every(isPositive));
}

const hexahedra = hybridBlock(4, ['hexahedron']);
hexahedra.points = hexahedra.points.map((x) => 4 * x);

test('only hexahedra that no diagonals can mend keep inverted tets, and faces still match', () => {
  let mended = 0;
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const input = shaken(hexahedra, seed, 0.85);
      const split = splitMesh(input);
      expect(badCells(split).filter((cell) => canBePositive(input, cell))).toEqual([]);
      expect(skinOf(split.mesh)).toEqual(keysOf(split.mesh.boundary.triangles));
      const out = new Int32Array(24);
      for (let cell = 0; cell < 64; cell++) {
        const count = splitCell(CellType.hexahedron, input.cells, 8 * cell, out);
        const wasBad = rows(out, 4)
          .slice(0, count)
          .some((tet) => orient(input.points, ...tet) <= 0);
        if (wasBad && !badCells(split).includes(cell)) mended++;
      }
    }),
    { seed: 1, numRuns: 20 },
  );
  expect(mended).toBeGreaterThan(50);
});

test('rough meshes of all four solids stay conforming, and Steiner points only ever help', () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const input = shaken(hybridGrid(3, seed), seed, 0.8);
      const [plain, helped] = [false, true].map((steiner) => splitMesh(input, { steiner }));
      for (const { mesh, inverted } of [plain, helped]) {
        expect(faultsOf(mesh)).toEqual(inverted.length > 0 ? ['not-positive'] : []);
        expect(skinOf(mesh)).toEqual(keysOf(mesh.boundary.triangles));
      }
      expect(badCells(plain)).toEqual(expect.arrayContaining(badCells(helped)));
    }),
    { seed: 2, numRuns: 15 },
  );
});

test('parts with global ids keep the rule on their boundaries', () => {
  const input = shaken(hexahedra, 3, 0.9);
  const globalIds = Array.from({ length: 125 }, (_, v) => v);
  const ruled = skinOf(splitMesh(hexahedra).mesh);
  expect(skinOf(splitMesh(input).mesh)).not.toEqual(ruled);
  expect(skinOf(splitMesh(input, { globalIds }).mesh)).toEqual(ruled);
});

/** A solid with two tets on each quadrilateral, whose common face lies on the diagonal that `bits` picks. */
function hemmedIn(name, bits) {
  const { type, faces, corners } = cellShape(CellType[name]);
  const points = rows(referenceCorners(type), 3);
  const mean = (chosen) =>
    [0, 1, 2].map((k) => chosen.reduce((sum, v) => sum + points[v][k], 0) / chosen.length);
  const all = [...Array(corners).keys()];
  const centre = mean(all);
  const cells = [[name, ...all]];
  for (const [n, face] of faces.filter(({ length }) => length === 4).entries()) {
    const apex = points.push(mean(face).map((x, k) => 1.5 * x - 0.5 * centre[k])) - 1;
    const [a, b, c, d] = face.map((_, k) => face[(k + ((bits >> n) & 1)) % 4]);
    cells.push(['tet', a, b, c, apex], ['tet', a, c, d, apex]);
  }
  return hybrid(points, cells);
}

test.each([
  ['pyramid', 2, 0],
  ['prism', 8, 2],
  ['hexahedron', 64, 18],
])(
  'a %s takes the diagonals of the triangles that face it, with a Steiner point only if it must',
  (name, ways, impossible) => {
    let added = 0;
    for (let bits = 0; bits < ways; bits++) {
      const input = hemmedIn(name, bits);
      const height = {
        name: 'z',
        components: 1,
        values: input.points.filter((_, at) => at % 3 === 2),
      };
      const pointSets = [
        { name: 'all', indices: Int32Array.from(height.values.keys()) },
        { name: 'first', indices: Int32Array.of(0) },
      ];
      const { mesh, inverted, pointParents } = splitMesh(
        { ...input, pointData: [height], pointSets },
        { steiner: true },
      );
      expect([faultsOf(mesh), inverted.length]).toEqual([[], 0]);
      expect(validate(mesh).volume).toBeCloseTo(validate(input).volume, 12);
      expect(skinOf(mesh).length).toBe(
        2 * (input.cellTypes.length - 1) + { pyramid: 4, prism: 2, hexahedron: 0 }[name],
      );
      expect(mesh.pointData[0].values).toEqual(mesh.points.filter((_, at) => at % 3 === 2));
      expect(mesh.pointSets.map(({ indices }) => indices.length)).toEqual([
        mesh.points.length / 3,
        1,
      ]);
      if (pointParents?.at(-1) === -1) added++;

      const onWarning = vi.fn();
      expect(splitMesh(input, { onWarning }).mesh.points).toEqual(input.points);
      expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(
        pointParents ? ['inverted'] : [],
      );
    }
    expect(added).toBe(impossible);
  },
);

test('a prism that is stored as a collapsed hexahedron takes given diagonals too', () => {
  for (let bits = 0; bits < 8; bits++) {
    const { points, cells } = hemmedIn('prism', bits);
    const tets = rows(cells.subarray(6), 4).map((tet) => ['tet', ...tet]);
    const input = hybrid(rows(points, 3), [['hexahedron', 0, 2, 1, 1, 3, 5, 4, 4], ...tets]);
    const { mesh } = splitMesh(input, { steiner: true });
    expect([faultsOf(mesh), skinOf(mesh).length]).toEqual([[], 14]);
  }
});

test('the triangles of a patch decide the diagonal of the face that they cover', () => {
  const points = referenceCorners(CellType.hexahedron);
  const cube = {
    points,
    ...uniformCells(Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7), CellType.hexahedron),
  };
  const floor = { points, ...uniformCells(Int32Array.of(1, 0, 3, 1, 3, 2), CellType.triangle) };
  const { mesh } = splitMesh(appendCells(cube, floor));
  expect(faultsOf(mesh)).toEqual([]);
  expect(skinOf(mesh)).toEqual(expect.arrayContaining(['0,1,3', '1,2,3']));
});
