import { cellShape } from '@tetkit/core';
import { expect, test } from 'vitest';
import { binary, cellsOfTypes, richMesh } from '../files.fixture.js';
import { readMesh, readMeshAsync, writeMesh } from '../index.js';
import { roundTrip, TWO_TETS } from '../solver-mesh.fixture.js';
import { faceCell } from '../solid-faces.js';
import { readNetcdf, textOf } from './read-netcdf.js';
import { NetcdfFile } from './write-netcdf.js';

const variablesOf = (bytes) => readNetcdf(bytes, () => undefined).variables;

test('netCDF is laid out as its specification says', () => {
  const file = new NetcdfFile('t');
  file.variable('v', [file.dimension('dim', 2)], Int32Array.of(3, 1), { a: 'xy' });
  const words = (...numbers) => ['Int32', ...numbers];
  const wanted = binary(
    false,
    'CDF\x02',
    words(0),
    words(10, 2, 1),
    't\0\0\0',
    words(0, 3),
    'dim\0',
    words(2),
    words(0, 0),
    words(11, 1, 1),
    'v\0\0\0',
    words(1, 1),
    words(12, 1, 1),
    'a\0\0\0',
    words(2, 2),
    'xy\0\0',
    words(4, 8, 0, 116),
    words(3, 1),
  );
  expect(Uint8Array.from(Buffer.concat([...file.write()]))).toEqual(wanted);
});

// The corners of each side, counter-clockwise from outside, from the manual's table of side numbers.
test.each([
  ['tet', '124 234 143 132'],
  ['pyramid', '125 235 345 415 1432'],
  ['prism', '1254 2365 1463 132 456'],
  ['hexahedron', '1265 2376 3487 1584 1432 5678'],
])('the sides of a %s are those of the manual, and face outwards', (name, table) => {
  const solid = cellsOfTypes([name]);
  const variables = variablesOf(writeMesh(solid, 'exo'));
  const nodes = variables.get('connect1').read();
  const sides = Array.from(variables.get('side_ss1').read(), (side) =>
    Array.from(table.split(' ')[side - 1], (digit) => nodes[Number(digit) - 1] - 1),
  );
  const fromLowest = (ring) =>
    ring.map((_, k) => ring[(k + ring.indexOf(Math.min(...ring))) % ring.length]);
  const [type] = solid.cellTypes;
  const outward = cellShape(type).faces.map((_, face) => faceCell(type, face).nodes);
  expect(sides.map(fromLowest)).toEqual(outward.map(fromLowest));
});

test('a HEX27 has its centre, then its faces along z, x and y', () => {
  const solid = cellsOfTypes(['hexahedron27']);
  const nodes = variablesOf(writeMesh(solid, 'exo')).get('connect1').read();
  const places = Array.from(nodes, (node) =>
    solid.points
      .slice(3 * node - 3, 3 * node)
      .map((x) => 2 * x - 0.5)
      .join(''),
  );
  expect(places.slice(8).join(' ')).toBe(
    '100 210 120 010 001 201 221 021 102 212 122 012 111 110 112 011 211 101 121',
  );
});

test('a material of two types is two blocks, and is read back as one', async () => {
  const given = {
    ...cellsOfTypes(['tet', 'prism']),
    labels: Int32Array.of(4, 4),
    materialNames: { 4: 'steel' },
  };
  const { mesh, files, warnings } = await roundTrip(given, 'exo');
  const variables = variablesOf(files['a.exo']);
  expect([...variables.get('eb_prop1').read()]).toEqual([4, 5]);
  expect(textOf(variables.get('eb_names').read().subarray(33))).toBe('steel_wedge');
  expect(warnings).toEqual([
    { code: 'renumbered', message: expect.stringContaining('the WEDGE of material 4 as 5') },
  ]);
  expect([[...mesh.labels.subarray(0, 2)], mesh.materialNames]).toEqual([[4, 4], { 4: 'steel' }]);
});

test('a side set does not merge with a block of shells that has its id', async () => {
  const given = { ...cellsOfTypes(['tet', 'triangle']), labels: Int32Array.of(7, 0) };
  const { files } = await roundTrip(given, 'exo');
  const warnings = [];
  const { labels } = readMesh(files['a.exo'], 'exo', {
    onWarning: ({ code }) => warnings.push(code),
  });
  expect([[...labels], warnings]).toEqual([[7, 1, 2, 2, 2, 2], ['renumbered']]);
});

test('sets, and fields of any width, survive', async () => {
  const { pointData, pointSets, cellSets } = richMesh(['pyramid']);
  const cellData = [2, 6].map((components) => ({
    name: `of${components}`,
    components,
    values: Float64Array.from({ length: 2 * components }, (_, at) => at + 1),
  }));
  const given = { ...TWO_TETS, pointData, pointSets, cellSets, cellData };
  expect((await roundTrip(given, 'exo', { asIs: true })).mesh).toEqual(given);
  expect((await roundTrip(given, 'exo')).warnings).toEqual([]);
});

test('netCDF-4 is read too, with its last time step', async () => {
  const { File, ready } = await import('h5wasm');
  const { FS } = await ready;
  const file = new File('four.exo', 'w');
  const add = (name, data, shape, dtype?) => file.create_dataset({ name, data, shape, dtype });
  add('coord', Float32Array.of(0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1), [3, 4]);
  add('connect1', BigInt64Array.of(1n, 2n, 3n, 4n), [1, 4]).create_attribute('elem_type', 'tet4');
  add('eb_prop1', Int32Array.of(7), [1]);
  add('eb_names', ['i', 'c', 'e', ''], [1, 4], 'S1');
  add('name_nod_var', ['T', ''], [1, 2], 'S1');
  add('vals_nod_var1', Float64Array.of(0, 0, 0, 0, 1, 2, 3, 4), [2, 4]);
  file.close();
  const bytes = FS.readFile('four.exo');
  const warnings = [];
  expect(
    await readMeshAsync(bytes, 'exo', { onWarning: ({ message }) => warnings.push(message) }),
  ).toMatchObject({
    points: TWO_TETS.points.subarray(0, 12),
    cells: Int32Array.of(0, 1, 2, 3),
    labels: Int32Array.of(7),
    materialNames: { 7: 'ice' },
    pointData: [{ name: 'T', values: Float64Array.of(1, 2, 3, 4) }],
  });
  expect(warnings).toEqual([expect.stringContaining('time steps')]);
  expect(() => readMesh(bytes, 'exo')).toThrow('readMeshAsync');
});
