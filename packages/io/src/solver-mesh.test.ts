import { cellShape, CellType, hybridBlock, type HybridMesh } from '@tetkit/core';
import { appendCells, NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cellsOfTypes } from './files.fixture.js';
import { groupsOf, roundTrip, TWO_TETS } from './solver-mesh.fixture.js';

const NUMBERED = ['msh', 'mesh', 'meshb', 'ele', 'inp', 'foam', 'xdmf', 'bdf', 'exo'];
const NAMED = [...NUMBERED.filter((format) => format !== 'meshb'), 'su2'];

const labelsOf = (mesh: HybridMesh, dimension: number) =>
  [...mesh.labels].filter((_, cell) => cellShape(mesh.cellTypes[cell]).dimension === dimension);

describe.each([...NUMBERED, 'su2'])('%s', (format) => {
  test('bare tets get their outer faces, facing out, with no warning', async () => {
    const { mesh, warnings } = await roundTrip(TWO_TETS, format);
    expect(warnings).toEqual([]);
    const { points, cells, cellOffsets, cellTypes } = mesh;
    // By the divergence theorem, the flux of (x, 0, 0) through the faces is the volume.
    let flux = 0;
    for (const [cell, type] of cellTypes.entries()) {
      if (type !== CellType.triangle) continue;
      const [a, b, c] = Array.from(cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]), (v) =>
        points.subarray(3 * v),
      );
      flux +=
        (((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])) * (a[0] + b[0] + c[0])) /
        6;
    }
    expect([labelsOf(mesh, 2).length, flux]).toEqual([6, expect.closeTo(1 / 3, 12)]);
    if (format !== 'meshb') expect(groupsOf(mesh, 2)).toEqual({ boundary: 6 });
    if (format !== 'su2') expect(Math.min(...mesh.labels)).toBeGreaterThan(0);
  });

  test('a curve is written, or its loss is named', async () => {
    const line = { ...cellsOfTypes(['line']), points: TWO_TETS.points, labels: Int32Array.of(9) };
    const { mesh, warnings } = await roundTrip(
      { ...appendCells(TWO_TETS, line), lineNames: { 9: 'weld' } },
      format,
    );
    const isHeld = !['ele', 'su2', 'foam'].includes(format);
    expect(labelsOf(mesh, 1)).toEqual(isHeld ? [9] : []);
    expect(
      mesh.lineNames?.[9] === 'weld' || warnings.some(({ message }) => message.includes('"weld"')),
    ).toBe(true);
  });
});

test.each(NUMBERED)(
  'in %s positive numbers stay, and other groups get numbers of their own',
  async (format) => {
    const number = fc.integer({ min: -2, max: 3 });
    const property = fc.asyncProperty(number, number, number, async (first, second, patch) => {
      const face = {
        ...cellsOfTypes(['triangle']),
        points: TWO_TETS.points,
        cells: Int32Array.of(0, 1, 3),
      };
      const given = { ...appendCells(TWO_TETS, face), labels: Int32Array.of(first, second, patch) };
      const { mesh, warnings } = await roundTrip(given, format);
      const materials = labelsOf(mesh, 3);
      expect(Math.min(...mesh.labels)).toBeGreaterThan(0);
      expect(materials).toEqual(
        expect.arrayContaining([first, second].filter((label) => label > 0)),
      );
      expect(new Set(materials).size).toBe(new Set([first, second]).size);
      const patches = labelsOf(mesh, 2);
      expect([patches.length, new Set(patches).size]).toEqual([6, patch === 0 ? 1 : 2]);
      if (patch > 0) expect(patches.filter((label) => label === patch)).toHaveLength(1);
      const meantSomething = Math.min(first, second, patch) < 0 || (first === 0) !== (second === 0);
      expect(warnings.some(({ code }) => code === 'renumbered')).toBe(
        meantSomething && format !== 'foam',
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  },
);

test.each(NAMED)(
  'in %s a sheet keeps its patch, and faces without one join the boundary',
  async (format) => {
    const faces = {
      ...cellsOfTypes(['triangle', 'triangle']),
      points: TWO_TETS.points,
      cells: Int32Array.of(0, 1, 2, 0, 1, 3),
    };
    const given = {
      ...appendCells(TWO_TETS, faces),
      labels: Int32Array.of(1, 1, 4, 7),
      patchNames: { 4: 'crack', 7: 'boundary' },
    };
    const { mesh, warnings } = await roundTrip(given, format);
    expect([groupsOf(mesh, 2), warnings]).toEqual([{ crack: 1, boundary: 6 }, []]);
    const unnamed = await roundTrip({ ...given, labels: undefined, patchNames: undefined }, format);
    expect(groupsOf(unnamed.mesh, 2)).toEqual({ interface: 1, boundary: 6 });
  },
);

test.each(['msh', 'inp', 'xdmf', 'bdf', 'exo'])(
  'in %s second-order solids get second-order faces',
  async (format) => {
    const { mesh } = await roundTrip(cellsOfTypes(['tet10', 'prism15', 'hexahedron20']), format);
    const count = (type: number) => mesh.cellTypes.filter((own) => own === type).length;
    expect([count(CellType.triangle6), count(CellType.quad8), mesh.cellTypes.length]).toEqual([
      6, 9, 18,
    ]);
  },
);

test('writing twice adds nothing, even where a hexahedron is collapsed to a prism', async () => {
  const collapsed = {
    ...cellsOfTypes(['hexahedron']),
    cells: Int32Array.of(0, 1, 2, 2, 4, 5, 6, 6),
  };
  for (const [given, faces] of [
    [collapsed, 5],
    [hybridBlock(1, ['hexahedron']), 6],
  ] as const) {
    const once = (await roundTrip(given, 'msh')).mesh;
    expect(labelsOf(once, 2)).toHaveLength(faces);
    expect((await roundTrip(once, 'msh')).mesh).toEqual(once);
  }
});

test('the mesh that is written is left alone', async () => {
  const given = {
    ...TWO_TETS,
    labels: Int32Array.of(0, -1),
    materialNames: { 0: 'air' },
    patchNames: {},
  };
  const before = structuredClone(given);
  const { mesh, warnings } = await roundTrip(given, 'msh');
  expect(given).toEqual(before);
  expect([mesh.materialNames, warnings[0].message]).toEqual([
    { 1: 'air' },
    expect.stringContaining('material 0 ("air") is written as 1'),
  ]);
});

describe.each(NAMED)('names in %s', (format) => {
  const withNames = (names: string[]) => {
    const faces = {
      ...cellsOfTypes(['triangle', 'triangle']),
      points: TWO_TETS.points,
      cells: Int32Array.of(0, 1, 3, 1, 2, 3),
    };
    const labelNames = { 1: names[0], 2: names[1] };
    return {
      ...appendCells(TWO_TETS, faces),
      labels: Int32Array.of(1, 2, 1, 2),
      patchNames: labelNames,
      materialNames: labelNames,
    };
  };

  test.each([
    ['a b', 'a_b'],
    ['a\nb', 'a\rb'],
    ['x'.repeat(3000) + 1, 'x'.repeat(3000) + 2],
    ['名'.repeat(200) + 1, '名'.repeat(200) + 2],
    ['a\ud800', 'a\ud801'],
    ['End', 'SEND_RECEIVE'],
    ['x { type wall; } #include "y" //', '$\nENDDATA\n"/></Domain>'],
  ])('pair %# stays apart, and any change is warned of', async (...names) => {
    const { mesh, warnings, files } = await roundTrip(withNames(names), format, {
      encoding: 'ascii',
    });
    expect(Object.values(groupsOf(mesh, 2)).sort()).toEqual([1, 1, 4]);
    for (const dimension of format === 'su2' ? [2] : [2, 3]) {
      const kept = Object.values(mesh[NAMES_BY_DIMENSION[dimension]]);
      expect(
        names.every((name) => kept.includes(name)) ||
          warnings.some(({ code }) => code === 'renamed'),
      ).toBe(true);
    }
    // Solvers read text into buffers of 256 bytes.
    if (format === 'xdmf' || format === 'exo') return;
    const lines = Object.values(files).flatMap((bytes) =>
      Buffer.from(bytes).toString('latin1').split('\n'),
    );
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(256);
  });
});

test('a name that fits is not displaced by one that is made to fit, or made up', async () => {
  const faces = {
    ...cellsOfTypes(Array(4).fill('triangle')),
    points: TWO_TETS.points,
    cells: Int32Array.of(0, 1, 3, 1, 2, 3, 2, 0, 3, 1, 0, 4),
  };
  const given = {
    ...appendCells(TWO_TETS, faces),
    labels: Int32Array.of(1, 1, 1, 2, 3, 4),
    patchNames: { 1: 'a b', 2: 'a_b', 4: 'patch3' },
  };
  const { mesh, warnings } = await roundTrip(given, 'su2');
  expect(Object.values(mesh.patchNames)).toEqual([
    'a_b_2',
    'a_b',
    'patch3_2',
    'patch3',
    'boundary',
  ]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('patch "a b" is written as "a_b_2"'),
  ]);
});
