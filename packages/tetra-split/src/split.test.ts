import { boundaryFaces, cellShape, CellType, cellVolume, orient, validate } from '@tetkit/core';
import { mirrorCell, referenceCorners, uniformCells } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import {
  HOUSE_CELLS,
  HOUSE_POINTS,
  hybrid,
  hybridGrid,
  randomNumbers,
} from '@tetkit/core/fixtures';
import { splitCell, splitMesh } from './index.js';
import { ruledDiagonals } from './split-cell.js';
import { splittingsOf } from './splittings.js';

const choicesFor = (shape, ids) => splittingsOf(shape.type, ruledDiagonals(shape, ids));

function* permutations(rest, chosen = []) {
  if (rest.length === 0) yield chosen;
  for (const item of rest) {
    yield* permutations(
      rest.filter((other) => other !== item),
      [...chosen, item],
    );
  }
}
function rotated(face) {
  const lowest = face.indexOf(Math.min(...face));
  return face.map((_, k) => face[(lowest + k) % face.length]);
}
const skinOf = (mesh) => {
  const { cells } = boundaryFaces(mesh).faces;
  return Array.from({ length: cells.length / 3 }, (_, t) =>
    rotated([...cells.subarray(3 * t, 3 * t + 3)]).join(),
  )
    .sort()
    .join(' ');
};

test.each([
  ['pyramid', 120, [2]],
  ['prism', 720, [3]],
  ['hexahedron', 40_320, [5, 6]],
])(
  'every numbering of a %s gives positive tets that fill it, cut from the smallest vertex of each face',
  (name, numberings, sizes) => {
    const shape = cellShape(CellType[name]);
    const points = referenceCorners(shape.type);
    const corners = [...Array(shape.corners).keys()];
    const volume = cellVolume({ points, ...uniformCells(Int32Array.from(corners), shape.type) }, 0);
    const checked = new Map();
    const skinOfValid = (tets) => {
      const key = tets.join();
      if (!checked.has(key)) {
        expect(validate({ points, tets }, { manifold: true })).toMatchObject({
          faults: [],
          volume: expect.closeTo(volume, 14),
        });
        expect(sizes).toContain(tets.length / 4);
        checked.set(key, skinOf({ points, tets }));
      }
      return checked.get(key);
    };
    const out = new Int32Array(24);
    let right = 0;
    for (const ids of permutations(corners)) {
      const wanted = shape.faces
        .flatMap((face) => {
          const [a, b, c, d] = rotated(face.map((corner) => ids[corner])).map((id) =>
            ids.indexOf(id),
          );
          return (
            d === undefined
              ? [[a, b, c]]
              : [
                  [a, b, c],
                  [a, c, d],
                ]
          ).map((triangle) => rotated(triangle).join());
        })
        .sort()
        .join(' ');
      const all = [
        out.slice(0, 4 * splitCell(shape.type, corners, 0, out, 0, ids)),
        ...choicesFor(shape, ids).map((choice) => Int32Array.from(choice)),
      ];
      if (all.every((tets) => skinOfValid(tets) === wanted)) right++;
    }
    expect(right).toBe(numberings);
  },
);

test('a hexahedron has five tets only with no diagonal at the far corner, and all 74 triangulations of the cube are found', () => {
  const sizes = (ids) =>
    choicesFor(cellShape(CellType.hexahedron), ids).map((choice) => choice.length / 4);
  expect(sizes([0, 4, 1, 5, 6, 2, 7, 3])[0]).toBe(5);
  // With all six diagonals at the ends of one main diagonal, every tet must lie round it.
  expect(sizes([0, 2, 3, 4, 5, 6, 1, 7])).toEqual([6]);
  const all = Array.from({ length: 64 }, (_, diagonals) =>
    splittingsOf(CellType.hexahedron, diagonals),
  ).flat();
  expect([all.length, all.filter((tets) => tets.length === 20).length]).toEqual([74, 2]);
});

test('mixed meshes split into conforming tets, each within its parent', () => {
  fc.assert(
    fc.property(fc.integer(), fc.boolean(), (seed, best) => {
      const input = hybridGrid(3, seed);
      const { mesh, parents, inverted, pointParents } = splitMesh(input, { best });
      expect(validate(mesh, { manifold: true })).toMatchObject({
        faults: [],
        volume: expect.closeTo(27, 10),
      });
      expect([inverted.length, pointParents, boundaryFaces(mesh).parents.length]).toEqual([
        0,
        undefined,
        108,
      ]);
      const volumes = new Float64Array(input.cellTypes.length);
      parents.forEach((cell, t) => {
        volumes[cell] += orient(mesh.points, ...mesh.tets.subarray(4 * t, 4 * t + 4)) / 6;
      });
      expect(
        volumes.every((volume, cell) => Math.abs(volume - cellVolume(input, cell)) < 1e-12),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('exactly the inverted tets of warped cells are reported, and the best splitting is never worse', () => {
  const random = randomNumbers(2);
  const grid = hybridGrid(5);
  const input = { ...grid, points: grid.points.map((x) => x + 0.9 * (random() - 0.5)) };
  const onWarning = vi.fn();
  const [usual, best] = [false, true].map((choice) =>
    splitMesh(input, { best: choice, onWarning }),
  );
  const volumes = ({ mesh, parents }) =>
    Array.from(parents, (_, t) => orient(mesh.points, ...mesh.tets.subarray(4 * t, 4 * t + 4)));
  expect(usual.inverted.length).toBeGreaterThan(0);
  for (const split of [usual, best]) {
    expect([...split.inverted]).toEqual(
      [...split.parents.keys()].filter((t) => volumes(split)[t] <= 0),
    );
  }
  expect(onWarning.mock.calls[0][0]).toMatchObject({
    code: 'inverted',
    message: expect.stringContaining(`of cell ${usual.parents[usual.inverted[0]]}`),
  });
  const worst = (split) => {
    const result = [];
    volumes(split).forEach((volume, t) => {
      const corners = Array.from(split.mesh.tets.subarray(4 * t, 4 * t + 4), (v) =>
        input.points.subarray(3 * v, 3 * v + 3),
      );
      const squares = corners
        .flatMap((p) => corners.map((q) => Math.hypot(...p.map((x, k) => x - q[k])) ** 2))
        .reduce((a, b) => a + b);
      result[split.parents[t]] = Math.min(
        result[split.parents[t]] ?? Infinity,
        volume / squares ** 1.5,
      );
    });
    return result;
  };
  const before = worst(usual);
  const gains = worst(best).map((value, cell) => value - before[cell]);
  expect([Math.min(...gains) > -1e-15, Math.max(...gains) > 1e-4]).toEqual([true, true]);
});

test('cells with points of their own conform by global ids, or by welding', () => {
  const grid = hybridGrid(3);
  const random = randomNumbers(3);
  const points = Float64Array.from(
    [...grid.cells].flatMap((v) => [...grid.points.subarray(3 * v, 3 * v + 3)]),
  );
  const apart = {
    ...grid,
    points,
    cells: grid.cells.map((_, at) => at),
    pointSets: [{ name: 'last', indices: Int32Array.of(grid.cells.length - 1) }],
  };
  const onWarning = vi.fn();
  expect(
    splitMesh(apart, { globalIds: grid.cells, onWarning }).mesh.tets.map((at) => grid.cells[at]),
  ).toEqual(splitMesh(grid).mesh.tets);
  expect(onWarning).toHaveBeenCalledWith(expect.objectContaining({ code: 'coincident-points' }));
  const { mesh, pointParents } = splitMesh(
    { ...apart, points: points.map((x) => x + 1e-7 * random()) },
    { weld: true },
  );
  expect([validate(mesh).faults, mesh.points.length, boundaryFaces(mesh).parents.length]).toEqual([
    [],
    grid.points.length,
    108,
  ]);
  expect(grid.cells[pointParents[mesh.pointSets[0].indices[0]]]).toBe(grid.cells.at(-1));
});

test.each([
  ['a prism', '01224566', 3],
  ['a prism on its side', '01234554', 3],
  ['a pyramid', '01234444', 2],
  ['a tet', '01334444', 1],
  ['one collapsed edge', '01234566', undefined],
  ['a flat quadrilateral', '01230123', 0],
])('a hexahedron collapsed to %s gives only proper tets', (_, pattern, count) => {
  const points = referenceCorners(CellType.hexahedron);
  points.set([0.9, 0.9, 1.1], 18);
  fc.assert(
    fc.property(fc.shuffledSubarray([...Array(8).keys()], { minLength: 8 }), (globalIds) => {
      const flatSides = pattern === '01234566' ? points : referenceCorners(CellType.hexahedron);
      const { mesh, parents } = splitMesh(
        {
          points: flatSides,
          ...uniformCells(Int32Array.from(pattern, Number), CellType.hexahedron),
        },
        { globalIds },
      );
      expect(
        parents.every((_, t) => new Set(mesh.tets.subarray(4 * t, 4 * t + 4)).size === 4),
      ).toBe(true);
      if (count === undefined) expect(boundaryFaces(mesh).parents).toHaveLength(10);
      else expect([validate(mesh).faults, parents.length]).toEqual([[], count]);
    }),
    { seed: 4 },
  );
});

test('materials, fields, sets, lines and boundary quadrilaterals follow', () => {
  const onWarning = vi.fn();
  const { mesh, parents } = splitMesh(
    {
      ...hybrid(HOUSE_POINTS, [
        ...HOUSE_CELLS,
        ['quad', 3, 2, 1, 0],
        ['vertex', 0],
        ['line', 0, 1],
      ]),
      labels: Int32Array.of(1, 2, 1, 2, 7, 0, 3),
      lineNames: { 3: 'sill' },
      materialNames: { 2: 'roof' },
      patchNames: { 7: 'floor' },
      cellData: [{ name: 'index', components: 1, values: Int32Array.of(0, 1, 2, 3, 4, 5, 6) }],
      cellSets: [{ name: 'tip', indices: Int32Array.of(3) }],
    },
    { onWarning },
  );
  expect(mesh).toMatchObject({
    materials: parents.map((cell) => 1 + (cell % 2)),
    materialNames: { 2: 'roof' },
    cellData: [{ values: parents }],
    cellSets: [{ indices: Int32Array.of(parents.length - 1) }],
    curves: { lines: Int32Array.of(0, 1), labels: Int32Array.of(3), lineNames: { 3: 'sill' } },
    boundary: {
      patches: Int32Array.of(7, 7),
      patchNames: { 7: 'floor' },
      cellData: [{ values: Int32Array.of(4, 4) }],
    },
  });
  for (const at of [0, 3]) {
    expect(skinOf(mesh).split(' ')).toContain(
      rotated([...mesh.boundary.triangles.subarray(at, at + 3)]).join(),
    );
  }
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'cells-dropped', message: expect.stringContaining('cell 5') }],
  ]);
});

test('faces that do not match are named', () => {
  const halfRoof = hybrid(HOUSE_POINTS, [HOUSE_CELLS[0], ['tet', 4, 5, 6, 8]]);
  expect(() => splitMesh(halfRoof)).toThrow(
    /cell 1 covers only part of the face on points 4, 5, 6, 7 of cell 0/,
  );
  expect(splitMesh(halfRoof, { checkConformity: false }).parents).toHaveLength(7);
  const refined = hybrid(
    [...HOUSE_POINTS.slice(0, 9), [0.5, 0, 1], [0.5, 1, 1]],
    [HOUSE_CELLS[0], ['pyramid', 4, 9, 10, 7, 8], ['pyramid', 9, 5, 6, 10, 8]],
  );
  expect(() => splitMesh(refined)).toThrow(/covers only part of the face on points .* of cell 0/);
});

test('cells in mirror order are turned round, however many they are', () => {
  for (const share of [0.1, 0.9]) {
    const [input, random, onWarning] = [hybridGrid(3), randomNumbers(3), vi.fn()];
    for (const cell of input.cellTypes.keys()) {
      if (random() < share) mirrorCell(input, cell, new Int32Array(8));
    }
    expect(validate(splitMesh(input, { onWarning }).mesh)).toMatchObject({
      faults: [],
      volume: expect.closeTo(27, 10),
    });
    expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(['reoriented']);
  }
});
