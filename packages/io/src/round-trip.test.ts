import { boundaryFaces, cellShape } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { describe, expect, test, vi } from 'vitest';
import { hybridGrid } from '@tetkit/core/fixtures';
import { signedVolume } from '@tetkit/surface/fixtures';
import { ALL_TYPES, ascii, cellsOfTypes, richMesh, textVariants } from './files.fixture.js';
import { describeCells, readFiles, SOLID_FORMATS, writeFiles } from './formats.fixture.js';
import { readMesh, readSurface, SURFACE_FORMATS, writeMesh } from './index.js';
import { TWO_TETS } from './solver-mesh.fixture.js';

const AWKWARD = [
  "\"/><a b='&'>",
  'two words, é 名',
  '\n*INCLUDE, INPUT=x\n$EndPhysicalNames\nendsolid',
  '# 100% \\',
  '__proto__',
];

describe.each(SOLID_FORMATS)('%s %o', (name, options, types, fields) => {
  const mesh = richMesh(types);
  // Binary Medit has no names, and SU2 none for materials.
  const names = !/meshb|su2/.test(name);

  test('cells, names and fields survive, or a warning names them', () => {
    const onWarning = vi.fn();
    const read = readFiles(writeFiles(mesh, name, { ...options, onWarning }), name);
    expect(describeCells(read, { names, fields })).toEqual(describeCells(mesh, { names, fields }));
    const warned = JSON.stringify(onWarning.mock.calls);
    for (const key of ['pointData', 'cellData', 'pointSets', 'cellSets']) {
      for (const { name: attached } of mesh[key]) {
        expect(
          read[key]?.some((kept) => kept.name === attached) || warned.includes(attached),
          attached,
        ).toBe(true);
      }
    }
  });

  test.each(AWKWARD)('the name %j is kept, or changed with a warning', (awkward) => {
    const onWarning = vi.fn();
    const named = {
      ...mesh,
      materialNames: { 1: awkward },
      patchNames: { 1: awkward },
      pointData: [{ ...mesh.pointData[0], name: awkward }],
    };
    const read = readFiles(writeFiles(named, name, { ...options, onWarning }), name);
    expect(describeCells(read, { names: false })).toEqual(describeCells(mesh, { names: false }));
    expect(
      Object.values(read.materialNames ?? {}).includes(awkward) ||
        onWarning.mock.calls.some(
          ([{ code, message }]) => code === 'renamed' || message.includes('material names'),
        ),
    ).toBe(true);
  });

  test('a cell that it cannot hold is named', () => {
    const polygon = { ...cellsOfTypes(['tet', 'quad8']), cellTypes: Uint8Array.of(10, 7) };
    if (/(vt[uk]|xdmf)$/.test(name)) {
      expect(readFiles(writeFiles(polygon, name, options), name)).toEqual(polygon);
    } else expect(() => writeFiles(polygon, name, options)).toThrow('cell 1');
  });

  if (options.encoding === 'binary' || options.compression || name.endsWith('meshb')) return;
  test('text reads alike however it was saved', () => {
    const files = Object.entries(writeFiles(mesh, name, options)).map(([file, bytes]) => [
      file,
      textVariants(new TextDecoder().decode(bytes)),
    ]);
    const wanted = describeCells(mesh, { names }).map((line) => line.toLowerCase());
    for (const variant of Object.keys(files[0][1])) {
      // These would move Nastran's fields out of their columns.
      if (name === 'a.bdf' && /tabs|Fortran/.test(variant)) continue;
      const read = readFiles(
        Object.fromEntries(files.map(([file, variants]) => [file, variants[variant]])),
        name,
      );
      expect(
        describeCells(read, { names }).map((line) => line.toLowerCase()),
        variant,
      ).toEqual(wanted);
    }
  });
});

test.each(['inp', 'su2', 'msh', 'mesh', 'xdmf', 'bdf', 'exo'])(
  'patches on the sides of solids survive %s',
  (name) => {
    const grid = hybridGrid(3);
    const { faces } = boundaryFaces(grid);
    const mesh = { ...appendCells(grid, faces), patchNames: { 1: 'inlet', 2: 'wall' } };
    mesh.labels = Int32Array.from(mesh.cellTypes, (_, cell) => 1 + (cell % 2));
    const patches = ({ cells, cellOffsets, cellTypes, labels, patchNames }) =>
      Array.from(
        cellTypes,
        (type, cell) =>
          cellShape(type).dimension === 2 &&
          `${patchNames[labels[cell]]} ${cells.slice(cellOffsets[cell], cellOffsets[cell + 1]).sort()}`,
      ).sort();
    expect(patches(readMesh(writeMesh(mesh, name), name))).toEqual(patches(mesh));
  },
);

test.each(
  SURFACE_FORMATS.flatMap((name) => ['ascii', 'binary'].map((encoding) => [name, encoding])),
)('%s in %s gets the outer faces', (name, encoding) => {
  const surface = readSurface(writeMesh(hybridGrid(2), name, { encoding }), name);
  expect([surface.triangles.length / 3, signedVolume(surface)]).toEqual([
    48,
    expect.closeTo(8, 12),
  ]);
});

test.each(SURFACE_FORMATS)('patch names survive %s, and cannot break it', (name) => {
  const mesh = richMesh(['triangle', 'triangle']);
  expect(describeCells(readMesh(writeMesh(mesh, name), name))).toEqual(describeCells(mesh));
  for (const awkward of AWKWARD) {
    expect(
      readMesh(writeMesh({ ...mesh, patchNames: { 1: awkward } }, name), name).cellTypes,
    ).toEqual(mesh.cellTypes);
  }
});

test('every second-order node stays in its place through MSH', () => {
  const mesh = cellsOfTypes(ALL_TYPES);
  expect(describeCells(readMesh(writeMesh(mesh, 'msh', { asIs: true }), 'msh'))).toEqual(
    describeCells(mesh),
  );
});

test.each([
  ['xyz', '0.25 2 3\n4 5 6\n'],
  ['csv', 'A title\nid,Z,y,x\n1,3,2,0.25\n2,6,5,4\n'],
  ['csv', '"x";"y";"z"\n0,25;2;3\n4;5;6\n'],
])('points are read from %s %j', (name, text) => {
  for (const [variant, bytes] of Object.entries({ plain: ascii(text), ...textVariants(text) })) {
    expect([...readMesh(bytes, name).points], variant).toEqual([0.25, 2, 3, 4, 5, 6]);
  }
});

test.each(['n/a,2,3', '１,２,３'])('the broken first row %s is not taken for a header', (row) => {
  expect(() => readMesh(ascii(`x,y,z\n${row}\n4,5,6\n`), 'csv')).toThrow('line 2');
});

test.each(SURFACE_FORMATS)('a curve on a surface survives %s, or a warning names it', (name) => {
  const mesh = {
    ...cellsOfTypes(['triangle', 'line']),
    labels: Int32Array.of(1, 1),
    patchNames: { 1: 'lid' },
    lineNames: { 1: 'seam' },
  };
  const onWarning = vi.fn();
  const read = readMesh(writeMesh(mesh, name, { onWarning }), name);
  if (name === 'obj' || name === 'vtp') {
    expect([describeCells(read), onWarning.mock.calls]).toEqual([describeCells(mesh), []]);
  } else {
    expect(onWarning.mock.calls).toEqual([
      [{ code: 'cells-dropped', message: expect.stringContaining('"seam"') }],
    ]);
  }
});

test('a surface format names the inner patches that it leaves out', () => {
  const onWarning = vi.fn();
  const boundary = {
    triangles: Int32Array.of(0, 1, 2),
    patches: Int32Array.of(4),
    patchNames: { 4: 'crack' },
  };
  writeMesh({ points: TWO_TETS.points, tets: TWO_TETS.cells, boundary }, 'vtp', { onWarning });
  expect(onWarning.mock.calls[0][0].message).toContain('inner patches "crack"');
});
