import { validate } from '@tetkit/core';
import { expect, test, vi } from 'vitest';
import {
  ALL_TYPES,
  ascii,
  binary,
  cellsOfTypes,
  richMesh,
  textVariants,
} from '../files.fixture.js';
import { readMesh, writeMesh } from '../index.js';

const text = (mesh, options = {}) =>
  new TextDecoder().decode(writeMesh(mesh, 'vtu', { encoding: 'ascii', ...options }));
const variants = ['binary', 'base64'].flatMap((encoding) =>
  ['none', 'zlib', 'lz4'].flatMap((compression) =>
    [32, 64].flatMap((headerBits) =>
      ['little', 'big'].map((byteOrder) => ({ encoding, compression, headerBits, byteOrder })),
    ),
  ),
);

test.each([{ encoding: 'ascii' }, ...variants])('everything survives %o', (options) => {
  const mesh = richMesh(ALL_TYPES);
  // Long enough for several compressed blocks, and a whole number of them.
  mesh.pointSets.push({
    name: 'long',
    indices: new Int32Array(32768).map((_, i) => (i * i) % 101),
  });
  const onWarning = vi.fn();
  expect(
    JSON.stringify(
      Object.entries(
        readMesh(writeMesh(mesh, 'vtu', { ...options, onWarning }), 'a.VTU', { onWarning }),
      ).sort(),
    ),
  ).toBe(JSON.stringify(Object.entries(mesh).sort()));
  expect(onWarning).not.toHaveBeenCalled();
});

test('pieces are joined', () => {
  const mesh = { ...richMesh(), pointSets: undefined };
  expect(text(mesh, { pieces: 3 }).match(/<Piece/g)).toHaveLength(3);
  expect(readMesh(writeMesh(mesh, 'vtu', { pieces: 3 }), 'vtu')).toEqual(mesh);
});

test('markup in names is escaped', () => {
  const mesh = { ...richMesh(), patchNames: { 1: "\"/><x a='&amp;'> é 名", 2: '__proto__' } };
  expect(readMesh(writeMesh(mesh, 'vtu'), 'vtu').patchNames).toEqual(mesh.patchNames);
});

test('text reads alike however it was saved', () => {
  const mesh = cellsOfTypes(['tet', 'prism']);
  for (const [variant, bytes] of Object.entries(textVariants(text(mesh)))) {
    expect(readMesh(bytes, 'vtu'), variant).toEqual(mesh);
  }
});

test('a mesh in the opposite orientation is turned round, with a note', () => {
  const mesh = cellsOfTypes(['tet10', 'prism', 'pyramid', 'hexahedron27']);
  const bytes = writeMesh({ ...mesh, points: mesh.points.map((x) => -x) }, 'vtu');
  const onWarning = vi.fn();
  expect(validate(readMesh(bytes, 'vtu', { onWarning }))).toEqual(validate(mesh));
  expect(onWarning).toHaveBeenCalledTimes(4);
  expect(readMesh(bytes, 'vtu', { reorient: false }).cells).toEqual(mesh.cells);
});

const tet = text(cellsOfTypes(['tet']));
const bomb = binary(
  true,
  tet
    .replace('header_type', 'compressor="vtkZLibDataCompressor" header_type')
    .replace('format="ascii"', 'format="appended" offset="0"')
    .replace('</VTKFile>', '<AppendedData encoding="raw">_'),
  ['BigUint64', 1n, 3_000_000_000n, 0n, 8n],
);

test.each([
  [ascii(tet.replace(/\n10\n/, '\n42\n')), 'unsupported', 'cell 0 is a polyhedron'],
  [ascii(tet.replace(/\n10\n/, '\n12\n')), 'bad-file', 'cell 0 is a hexahedron with 4 nodes'],
  [ascii(tet.replace('0 1 2 3', '0 1 2 4')), 'bad-file', 'cell 0 names point 4 of 4'],
  [
    ascii(tet.replace('NumberOfPoints="4"', 'NumberOfPoints="2000000000"')),
    'bad-file',
    'too short',
  ],
  [ascii(tet.slice(0, -30)), 'bad-file', 'truncated'],
  [ascii('<!DOCTYPE a [<!ENTITY b "c">]><a/>'), 'bad-file', 'document type'],
  [ascii('<a>'.repeat(1e5)), 'limit-exceeded', 'more than 64 deep'],
  [bomb, 'limit-exceeded', 'limit of 268435456'],
])('refuses bad file %#', (bytes, code, message) => {
  expect(() => readMesh(bytes, 'vtu')).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(message) }),
  );
});
