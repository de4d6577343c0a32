import { CellType } from '@tetkit/core';
import { expect, test, vi } from 'vitest';
import { ascii, binary, cellsOfTypes } from '../files.fixture.js';
import { readMesh, writeMesh } from '../index.js';
import { oneCell, polyData } from './read-vtk.fixture.js';

test.each(['patch', 'ModelFaceID', 'CellEntityIds'])('a VTP file has its patches in %s', (name) => {
  const { vertex, line, triangle, quad } = CellType;
  expect(readMesh(ascii(polyData(name)), 'vtp')).toMatchObject({
    cellTypes: Uint8Array.of(vertex, line, line, quad, triangle, triangle, triangle),
    cells: Int32Array.from('4' + '0442' + '0321' + '043' + '014412', Number),
    labels: Int32Array.of(1, 2, 2, 3, 4, 5, 5),
  });
});

test.each(
  [
    ['line', 'line3'],
    ['triangle', 'triangle6'],
    ['quad', 'quad9'],
    ['tet', 'tet10'],
    ['hexahedron', 'hexahedron27'],
    ['prism', 'prism18'],
  ].flatMap((names, shape) => names.map((name) => [68 + shape, name] as const)),
)('a Lagrange cell of type %i can be a %s', (type, name) => {
  const mesh = cellsOfTypes([name]);
  const onWarning = vi.fn();
  expect(readMesh(ascii(oneCell(type, mesh.points, mesh.cells)), 'vtu', { onWarning })).toEqual(
    mesh,
  );
  expect(onWarning).not.toHaveBeenCalled();
});

test("a Lagrange hexahedron may have VTK 8's order of edges", () => {
  const mesh = cellsOfTypes(['hexahedron27']);
  const text = oneCell(72, mesh.points, mesh.cells.with(18, 19).with(19, 18));
  expect(readMesh(ascii(text), 'vtu')).toEqual(mesh);
});

test.each([
  [71, 20, 'tet'],
  [71, 15, 'tet10'],
  [78, 10, 'tet'],
])('a cell of type %i with %i nodes becomes a %s, with a warning', (type, count, name) => {
  const nodes = Array.from({ length: count }, (_, k) => k % 10);
  const onWarning = vi.fn();
  const text = oneCell(type, cellsOfTypes(['tet10']).points, nodes);
  expect(readMesh(ascii(text), 'vtu', { onWarning }).cells).toEqual(cellsOfTypes([name]).cells);
  expect(onWarning.mock.calls).toMatchObject([[{ code: 'order-lowered' }]]);
});

test('bit arrays are read from XML and legacy files, as text and packed', () => {
  const bits = [1, 0, 0, 1, 0, 0, 0, 1, 0, 1];
  const packed = ['Uint8', 0b10010001, 0b01000000];
  const { points, cells } = cellsOfTypes(['tet10']);
  const xml = (format, data) =>
    ascii(
      oneCell(
        24,
        points,
        cells,
        `<DataArray type="Bit" Name="b" format="${format}">${data}</DataArray>`,
      ),
    );
  const legacy = (format, zeros, data) =>
    binary(
      false,
      `# vtk DataFile Version 3.0\na\n${format}\nDATASET POLYDATA\nPOINTS 10 char\n`,
      zeros,
      '\nPOINT_DATA 10\nSCALARS b bit\nLOOKUP_TABLE default\n',
      data,
      '\n',
    );
  for (const [name, bytes] of [
    ['vtu', xml('ascii', bits.join(' '))],
    ['vtu', xml('binary', Buffer.from(binary(true, ['Uint32', 2], packed)).toString('base64'))],
    ['vtk', legacy('ASCII', '0 '.repeat(30), bits.join(' '))],
    ['vtk', legacy('BINARY', '\0'.repeat(30), packed)],
  ] as const) {
    expect(readMesh(bytes, name).pointData).toEqual([
      { name: 'b', components: 1, values: Uint8Array.from(bits) },
    ]);
  }
});

test.each([
  ['tet', { 'gmsh:geometrical': [1, 2], 'gmsh:physical': [5, 9] }],
  ['tet', { 'gmsh:geometrical': [5, 9], 'gmsh:physical': [0, 0] }],
  ['tet', { cell_tags: [5, 9] }],
  ['triangle', { 'medit:ref': [5, 9], label: [1, 2] }],
])('the labels of a %s mesh are found among %j', (name, arrays) => {
  const cellData = Object.entries(arrays).map(([key, values]) => ({
    name: key,
    components: 1,
    values: Int32Array.from(values),
  }));
  const bytes = writeMesh({ ...cellsOfTypes([name, name]), cellData }, 'vtk');
  expect(readMesh(bytes, 'vtk').labels).toEqual(Int32Array.of(5, 9));
});
