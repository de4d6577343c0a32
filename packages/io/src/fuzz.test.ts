import { TetkitError } from '@tetkit/core';
import { findMalformation } from '@tetkit/core/internal';
import { expect, test } from 'vitest';
import { randomNumbers } from '@tetkit/core/fixtures';
import { ascii, richMesh } from './files.fixture.js';
import { readFiles, SOLID_FORMATS, writeFiles } from './formats.fixture.js';
import { READ_FORMATS, readMesh, SURFACE_FORMATS, writePieceIndex } from './index.js';
import { mutate, RUNS } from './mutate.fixture.js';
import { glb, gltf, package3mf } from './scenes/scenes.fixture.js';
import { polyData } from './vtk/read-vtk.fixture.js';

const single = (name, bytes) => [name, { [name]: bytes }];
const SAMPLES = [
  ...SOLID_FORMATS.map(([name, options, types]) => [
    name,
    writeFiles(richMesh(types.slice(-4)), name, options),
  ]),
  ...SURFACE_FORMATS.flatMap((name) =>
    ['ascii', 'binary'].map((encoding) => [
      name,
      writeFiles(richMesh(['triangle', 'quad']), name, { encoding }),
    ]),
  ),
  ...['ascii', 'binary'].map((encoding) => [
    'a.foam',
    writeFiles(richMesh(['tet', 'prism']), 'a.foam', { encoding }),
  ]),
  single('nas', ascii('GRID,1,,0.,1.-2\nGRID,2,,1.\nCBAR,1,1,1,2\nSET3,1,GRID,1,THRU,2\n')),
  ['a.face', writeFiles(richMesh(['tet10', 'triangle6']), 'a.face')],
  [
    'a.pvtu',
    {
      'a.pvtu': writePieceIndex(richMesh(['tet', 'pyramid']), ['a.vtu', 'b.vtu']),
      ...writeFiles(richMesh(['tet', 'pyramid']), 'a.vtu'),
      ...writeFiles(richMesh(['prism', 'hexahedron']), 'b.vtu', { encoding: 'ascii' }),
    },
  ],
  single(
    'off',
    ascii(
      'COFF\n4 2 0\n0 0 0 1 1 1 1\n1 0 0 1 1 1 1\n0 1 0 1 1 1 1\n0 0 1 1 1 1 1\n3 0 1 2\n4 0 1 2 3 255 0 0\n',
    ),
  ),
  single('vtp', ascii(polyData('ModelFaceID'))),
  single('xyz', ascii('2\n1 2 3 4\n5 6 7 8\n')),
  single('csv', ascii('x,y,z,name\n1,2,3,"a"\n5,6,7,b\n')),
  single(
    'glb',
    glb([
      { translation: [1, 0, 0], children: [1] },
      { mesh: 0, rotation: [0, 0, 0, 1], name: 'a' },
    ]),
  ),
  ['gltf', gltf([{ mesh: 0, scale: [1, 2, 3] }], 'gltf')],
  ...[0, 6].map((level) =>
    single(
      '3mf',
      package3mf('', '<item objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 0"/>', level),
    ),
  ),
  single(
    'inp',
    ascii(
      '*PART, NAME=P\n*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n*ELSET, ELSET=E, GENERATE\n1,1,1\n*END PART\n*INSTANCE, NAME=I, PART=P\n1,0,0\n0,0,0,0,0,1,90\n*END INSTANCE\n*SURFACE, NAME=S\nI.E, S1\n',
    ),
  ),
];

test('every format has a sample', () => {
  expect(new Set(SAMPLES.map(([name]) => name.replace('a.', '')))).toEqual(new Set(READ_FORMATS));
});

test.each(SAMPLES)(
  'mutations of sample %# (%s) give a sound mesh or a TetkitError',
  (name, files) => {
    expect(readFiles(files, name).points.length).toBeGreaterThan(0);
    const random = randomNumbers(1);
    const names = Object.keys(files);
    for (let run = 0; run < RUNS; run++) {
      const file = names[run % names.length];
      let bytes = files[file];
      for (let count = run % 3; count >= 0; count--) bytes = mutate(bytes, random);
      let mesh;
      try {
        mesh = readFiles({ ...files, [file]: bytes }, name);
      } catch (thrown) {
        if (thrown instanceof TetkitError) continue;
        throw new Error(`run ${run}: ${thrown.stack}`, { cause: thrown });
      }
      expect(findMalformation(mesh)).toBeUndefined();
    }
  },
);

test.each([
  ['msh', '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n'],
  [
    'msh',
    '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2000000000 1 2000000000\n3 1 0 2000000000\n1\n',
  ],
  [
    'vtk',
    '# vtk DataFile Version 3.0\na\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 2000000000 double\n',
  ],
  ['mesh', 'MeshVersionFormatted 2\nDimension 3\nVertices\n2000000000\n0 0 0 1\n'],
  ['node', '2000000000 3 0 0\n1 0 0 0\n'],
  ['su2', 'NDIME= 3\nNPOIN= 2000000000\n0 0 0\n'],
])('a count that a .%s file cannot hold is refused before reading on', (name, text) => {
  expect(() => readMesh(ascii(text), name)).toThrow(/[26]000000000/);
});
