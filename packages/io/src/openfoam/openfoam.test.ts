import { cellVolume, hybridBlock, validate } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { gzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { ascii, cellsOfTypes } from '../files.fixture.js';
import { writeFiles } from '../formats.fixture.js';
import { filesFor, groupsOf, readBack, roundTrip, TWO_TETS } from '../solver-mesh.fixture.js';

const AT = 'constant/polyMesh/';
const textOf = (files, part) => String(files[AT + part]);
/** The numbers on each line of a file's one list. */
const rowsOf = (files, part) =>
  /^\(\n(.*?)^\)/ms
    .exec(textOf(files, part))[1]
    .split('\n')
    .slice(0, -1)
    .map((line) => line.match(/[\d.e-]+/g).map(Number));

const withSheet = (corners) => ({
  ...appendCells(TWO_TETS, {
    ...cellsOfTypes(['triangle']),
    points: TWO_TETS.points,
    cells: Int32Array.from(corners),
  }),
  labels: Int32Array.of(1, 1, 5),
  patchNames: { 5: 'crack' },
});

test('inner faces are in upper-triangular order, and the faces of each cell enclose its volume', async () => {
  const block = hybridBlock(3);
  const { files, warnings } = await filesFor(block, 'a.foam');
  const [points, faces] = ['points', 'faces'].map((part) => rowsOf(files, part));
  const [owners, neighbours] = ['owner', 'neighbour'].map((part) => rowsOf(files, part).flat());
  const pairs = neighbours.map((neighbour, face) => [owners[face], neighbour]);
  expect(pairs.filter(([owner, neighbour]) => owner >= neighbour)).toEqual([]);
  expect(pairs).toEqual(pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]));

  const volumes = Array.from(block.cellTypes, () => 0);
  for (const [face, [, ...corners]] of faces.entries()) {
    for (let k = 2; k < corners.length; k++) {
      const [a, b, c] = [0, k - 1, k].map((at) => points[corners[at]]);
      const cone =
        [0, 1, 2].reduce(
          (sum, i) =>
            sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
          0,
        ) / 6;
      volumes[owners[face]] += cone;
      if (face < neighbours.length) volumes[neighbours[face]] -= cone;
    }
  }
  expect(volumes).toEqual(volumes.map((_, cell) => expect.closeTo(cellVolume(block, cell), 12)));
  expect(textOf(files, 'boundary')).toMatch(
    new RegExp(`nFaces +${faces.length - neighbours.length};\\s+startFace +${neighbours.length};`),
  );
  expect(warnings).toEqual([]);
});

test.each(['ascii', 'binary'])(
  'a hybrid mesh reads back from %s, with zones, gzipped too',
  async (encoding) => {
    const block = hybridBlock(3);
    const given = {
      ...block,
      labels: Int32Array.from(block.cellTypes, (_, cell) => (cell < 10 ? 7 : 3)),
      materialNames: { 3: 'fluid', 7: 'porous bed' },
      pointSets: [{ name: 'probes', indices: Int32Array.of(1, 5) }],
    };
    const { mesh, files } = await roundTrip(given, 'foam', { encoding });
    expect(validate(mesh)).toMatchObject({ faults: [], volume: expect.closeTo(1, 12) });
    expect(mesh).toMatchObject({
      points: block.points,
      materialNames: given.materialNames,
      pointSets: given.pointSets,
    });
    expect(mesh.cellTypes.subarray(0, block.cellTypes.length)).toEqual(block.cellTypes);
    expect(mesh.labels.subarray(0, block.cellTypes.length)).toEqual(given.labels);
    const packed = Object.entries(files).map(([name, bytes]) =>
      name.startsWith(AT) ? [`${name}.gz`, gzipSync(bytes)] : [name, bytes],
    );
    expect(await readBack(Object.fromEntries(packed), 'a.foam')).toEqual(mesh);
    const oneByOne = Object.entries(writeFiles(given, 'a.foam', { encoding })).map(
      ([name, bytes]) => [name, Buffer.from(bytes)],
    );
    expect(Object.fromEntries(oneByOne)).toEqual(files);
  },
);

test.each([
  [[0, 2, 1], 0],
  [[0, 1, 2], 1],
])('the sheet %j is a face zone with the flip %i', async (corners, flip) => {
  const { files } = await filesFor(withSheet(corners), 'a.foam');
  expect(textOf(files, 'faceZones').replace(/\s+/g, ' ')).toContain(
    `crack { type faceZone; faceLabels List<label> 1 ( 0 ) ; flipMap List<bool> 1 ( ${flip} ) ; }`,
  );
  expect(textOf(files, 'boundary')).not.toContain('crack');
});

test('a sheet with a type is a baffle', async () => {
  const { files } = await filesFor(withSheet([0, 1, 2]), 'a.foam', {
    patchTypes: { crack: 'wall', boundary: 'symmetry' },
  });
  expect(textOf(files, 'boundary').replace(/\s+/g, ' ')).toContain(
    'crack { type wall; nFaces 2; startFace 0; } boundary { type symmetry; nFaces 6; startFace 2; }',
  );
  expect(rowsOf(files, 'neighbour')).toEqual([]);
});

test.each([
  [
    TWO_TETS,
    { patchTypes: { walls: 'wall' } },
    'no patch "walls" to give the type wall; the patches are "boundary"',
  ],
  [TWO_TETS, { patchTypes: { boundary: 'wall; #include' } }, 'must be one of'],
  [cellsOfTypes(['triangle']), {}, 'needs solid cells'],
  [
    { ...TWO_TETS, cells: Int32Array.of(0, 1, 2, 3, 0, 1, 2, 4) },
    {},
    'cell 1 overlaps a neighbour or is inverted',
  ],
])('case %# is refused', async (mesh, options, message) => {
  await expect(filesFor(mesh, 'a.foam', options)).rejects.toThrow(message);
});

test('mid-edge nodes and loose faces are left out with their points, and a warning', async () => {
  const { mesh, warnings } = await roundTrip(cellsOfTypes(['tet10', 'triangle']), 'foam');
  expect([mesh.points.length / 3, warnings.map(({ code }) => code)]).toEqual([
    4,
    ['first-order', 'cells-dropped'],
  ]);
});

test("files as OpenFOAM's own tools write them are read", async () => {
  const file = (body) =>
    ascii(
      `/*--- banner { ---*/\nFoamFile { version 2.0; format ascii; note "a; }"; }\n// * * //\n${body}\n`,
    );
  const files = {
    'a.foam': new Uint8Array(0),
    [`${AT}points`]: file('4((0 0 0) (1 0 0) (0 1 0) (0 0 1))'),
    [`${AT}faces`]: file('4(3(1 2 3) 3(0 3 2) 3(0 1 3) 3(0 2 1))'),
    [`${AT}owner`]: file('4{0}'),
    [`${AT}neighbour`]: file('0()'),
    [`${AT}boundary`]: file(
      '2(lid { type wall; inGroups 1(wall); extra { a 1; } nFaces 1; startFace 0; } rest { type patch; nFaces 3; startFace 1; })',
    ),
  };
  const warnings = [];
  const mesh = await readBack(files, 'a.foam', {
    onWarning: ({ message }) => warnings.push(message),
  });
  expect([cellVolume(mesh, 0), groupsOf(mesh, 2)]).toEqual([1 / 6, { lid: 1, rest: 3 }]);
  expect(warnings).toEqual([expect.stringContaining('types of the patches "lid"')]);
  files[`${AT}faces`] = file('4(3(1 2 3) 3(0 3 2) 3(0 1 3) 5(0 2 1 3 2))');
  await expect(readBack(files, 'a.foam')).rejects.toThrow('cell 0 is a polyhedron');
});
