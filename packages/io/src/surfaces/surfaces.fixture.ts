import { ascii, binary } from '../files.fixture.js';

const POINTS = [
  [0, 0, 0],
  [0.25, 0, 0],
  [0, 2, 0],
  [0, 0, 3],
];
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];
export const TET_VOLUME = 0.25;

const lines = (rows, write) => rows.map((row, i) => `${write(row, i)}\n`).join('');
const facets = (faces) =>
  lines(
    faces,
    (face) =>
      `facet normal 0 0 nan\n outer loop\n${lines(face, (v) => `  vertex ${POINTS[v].join(' ')}`)} endloop\nendfacet`,
  );
const plyHeader = (format, type = 'float') =>
  `ply\nformat ${format} 1.0\ncomment made by hand\nelement vertex 4\n${lines([...'xyz'], (axis) => `property ${type} ${axis}`)}property uchar heat\nelement face 4\nproperty list uint8 int32 vertex_indices\nend_header\n`;
const binaryPly = (little, header) =>
  binary(
    little,
    header,
    ...POINTS.flatMap((p, v) => [
      ['Float32', ...p],
      ['Uint8', v],
    ]),
    ...FACES.flatMap((face) => [
      ['Uint8', 3],
      ['Int32', ...face],
    ]),
  );
const binaryStl = (header, count) =>
  binary(
    true,
    header.padEnd(80),
    ['Uint32', count],
    ...FACES.flatMap((face) => [
      ['Float32', 0, 0, 0, ...face.flatMap((v) => POINTS[v])],
      ['Uint16', 0],
    ]),
  );

/** The same tetrahedron in each text format. */
export const TEXT_SURFACES = {
  'two solids.stl': `solid lid\n${facets(FACES.slice(0, 1))}endsolid lid\nsolid side walls\n${facets(FACES.slice(1))}endsolid\n`,
  'groups.obj': `# a tet\nmtllib a.mtl\n${lines(POINTS, (p) => `v ${p.join(' ')}`)}vn 0 0 1\ng lid\nf 1/1/1 3/1/1 2/1/1\ng side walls # three\nf 1//1 2//1 4//1\nf -3 -2 -1\nf 1 4 3\n`,
  'plain.off': `OFF\n# a tet\n4 4 6\n${lines(POINTS, (p) => p.join(' '))}${lines(FACES, (face) => `3 ${face.join(' ')}`)}`,
  'heat.ply':
    plyHeader('ascii') +
    lines(POINTS, (p, v) => `${p.join(' ')} ${v}`) +
    lines(FACES, (face) => `3 ${face.join(' ')}`),
};

/** The same in every other variant. */
export const OTHER_SURFACES = {
  'says solid.stl': binaryStl('solid but binary', 4),
  'no count.stl': binaryStl('', 0),
  'little.ply': binaryPly(true, plyHeader('binary_little_endian')),
  'big with CRLF.ply': binaryPly(
    false,
    plyHeader('binary_big_endian', 'float32').replaceAll('\n', '\r\n'),
  ),
  'strips.ply': ascii(
    plyHeader('ascii').replace('face 4', 'tristrips 1') +
      lines(POINTS, (p) => `${p.join(' ')} 0`) +
      '9 0 2 1 3 0 -1 0 3 2\n',
  ),
  'continued.obj': ascii(
    `${lines(FACES, (face) => `f ${face.map((v) => v + 1).join(' \\\n')}`)}${lines(POINTS, (p) => `v ${p.join(' ')} 1 0.5 0`)}`,
  ),
  'colours.off': ascii(
    `CNOFF 4 4\n${lines(POINTS, (p) => `${p.join(' ')} 0 0 1 1 0.5 0 1`)}${lines(FACES, (face) => `3 ${face.join(' ')} 255 0 0`)}`,
  ),
  'fused header.off': ascii(TEXT_SURFACES['plain.off'].replace('\n# a tet\n', '')),
  'no header.off': ascii(TEXT_SURFACES['plain.off'].slice(3)),
  'weights.off': ascii(
    `4nOFF\n3\n4 4 0\n${lines(POINTS, (p) => `${p.map((x) => 2 * x).join(' ')} 2`)}${lines(FACES, (face) => `3 ${face.join(' ')}`)}`,
  ),
  'binary.off': binary(
    false,
    'OFF BINARY\n',
    ['Int32', 4, 4, 0],
    ['Float32', ...POINTS.flat()],
    ...FACES.map((face) => ['Int32', 3, ...face, 0]),
  ),
};

export const SURFACE_FILES = {
  ...Object.fromEntries(Object.entries(TEXT_SURFACES).map(([name, text]) => [name, ascii(text)])),
  ...OTHER_SURFACES,
};
