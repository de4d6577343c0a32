import { CellType } from '@tetkit/core';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ascii, cellsOfTypes } from '../files.fixture.js';
import { readMesh, writeMesh } from '../index.js';
import { groupsOf, roundTrip, TWO_TETS } from '../solver-mesh.fixture.js';

const deckOf = (mesh, options = {}) => new TextDecoder().decode(writeMesh(mesh, 'bdf', options));

test('a CHEXA lists its upright edges before those of its top, in fields of 8 columns', () => {
  const lines = deckOf(cellsOfTypes(['hexahedron20'])).split('\n');
  const first = lines.findIndex((line) => line.startsWith('CHEXA'));
  expect(lines.slice(first, first + 3).map((line) => line.trimEnd())).toEqual([
    'CHEXA   1       2       1       2       3       4       5       6       +',
    '+       7       8       9       10      11      12      17      18      +',
    '+       19      20      13      14      15      16',
  ]);
  expect(lines).toContain('PSOLID  2       2       ');
});

test('any coordinate fits its 16 columns, with a point and at least nine digits', () => {
  const coordinate = fc.double({ min: -1e300, max: 1e300, noNaN: true });
  const property = fc.property(coordinate, (x) => {
    const line = /^GRID.*/m.exec(
      deckOf({ points: Float64Array.of(x, x, 0), triangles: new Int32Array(0) }),
    )[0];
    expect(line.slice(72)).toBe('*');
    expect(line.slice(40, 56)).toMatch(/^-?\d+\.\d*(E[+-]\d+)? *$/);
    expect(Math.abs(Number(line.slice(40, 56)) - x)).toBeLessThanOrEqual(5e-9 * Math.abs(x));
  });
  fc.assert(property, { seed: 1, examples: [[1e21], [-1234567890123456], [1 / 3e5], [-1e-7]] });
});

test('a small part far from the origin is warned of', async () => {
  const far = { ...TWO_TETS, points: TWO_TETS.points.map((x) => 1e9 + x / 3e3) };
  expect((await roundTrip(far, 'bdf')).warnings.map(({ code }) => code)).toEqual([
    'precision-lost',
  ]);
});

test('patchOffset moves patches, with their names, and no material', async () => {
  const { mesh } = await roundTrip({ ...TWO_TETS, labels: Int32Array.of(1, 2) }, 'bdf', {
    patchOffset: 100,
  });
  expect([[...new Set(mesh.labels)], groupsOf(mesh, 2)]).toEqual([[1, 2, 103], { boundary: 6 }]);
  const shared = { ...cellsOfTypes(['tet', 'triangle']), labels: Int32Array.of(1, 1) };
  expect(
    [0, 100].map((patchOffset) => deckOf(shared, { patchOffset }).includes('--patch-offset')),
  ).toEqual([true, false]);
  expect(() => deckOf(TWO_TETS, { patchOffset: 99_999_999 })).toThrow('99999999');
});

test('small, large and free fields read alike, in any order and across an include', () => {
  const deck = `SOL 101\nCEND\n  SPC = 1\nCMETHOD = 2\nBEGIN BULK
CTETRA         7       3      10      20      30      40
ctria3,8,4,10,30,20 $ the floor
CONM2,9,10,,1.
GRID          10              0.      0.      0.
GRID*                 20               0           1.5+2              0.*G1
$ a comment within a card
*G1                   0.
GRID\t30\t\t0.\t2.5D-1
INCLUDE 'more.bdf'
SET3,5,GRID,20,THRU,
,35
ENDDATA\nGRID,99`;
  const onWarning = vi.fn();
  const readCompanion = (name) => (name === 'more.bdf' ? ascii('GRID,40,,,,.1-1') : undefined);
  expect(readMesh(ascii(deck), 'nas', { onWarning, readCompanion })).toEqual({
    points: Float64Array.of(0, 0, 0, 150, 0, 0, 0, 0.25, 0, 0, 0, 0.01),
    cellTypes: Uint8Array.of(CellType.tet, CellType.triangle),
    cellOffsets: Int32Array.of(0, 4, 7),
    cells: Int32Array.of(0, 1, 2, 3, 0, 2, 1),
    labels: Int32Array.of(3, 4),
    pointSets: [{ name: 'set5', indices: Int32Array.of(1, 2) }],
  });
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'cells-dropped', message: expect.stringContaining('"CONM2"') }],
  ]);
});

test.each([
  ['GRID,1,2,0.,0.,0.', 'line 1: points are given in the coordinate system 2'],
  ['GRID,1,,0.,0.,0.\nGRDSET,,3', 'coordinate system 3'],
  ['GRID,1\nGRID,1', 'line 2: point 1 is defined twice'],
  ['GRID,1,,0.,x', 'found "x"'],
  ['GRID,1\n=,*1', 'repeat'],
  ['GRID 1 0 0. 0. 0.', '8 columns'],
  ['GRID,1\nCROD,1,1,1,2', 'element 1 names point 2'],
  ['GRID,1\nCTETRA,1,1,1,1,1,1,1', 'only some of its mid-edge points'],
  ['BEGIN BULK\nGRID,1', 'truncated'],
  ["INCLUDE 'self'", 'more than 10 deep'],
])('%j is refused', (deck, message) => {
  expect(() => readMesh(ascii(deck), 'bdf', { readCompanion: () => ascii(deck) })).toThrow(message);
});
