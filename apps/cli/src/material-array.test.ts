import { toTetMesh } from '@tetkit/core';
import { readMesh, writeMesh } from '@tetkit/io';
import { expect, test } from 'vitest';
import { words, workspace } from './cli.fixture.js';

/** The corners of the six tets round a cube's diagonal, each a bit for an axis. */
const CUBE = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** A block of 4³ unit cubes, whose lowest layer has the value 5 in a cell array and the rest 9. */
function layers(name, more = {}) {
  const digits = (n, base) => [n % base, Math.floor(n / base) % base, Math.floor(n / base ** 2)];
  const tets = Array.from({ length: 64 }, (_, cube) => digits(cube, 4)).flatMap(([i, j, k]) =>
    CUBE.map((bits) => i + (bits & 1) + 5 * (j + ((bits >> 1) & 1)) + 25 * (k + (bits >> 2))),
  );
  const values = new Float64Array(384).fill(9).fill(5, 0, 96);
  return {
    points: Float64Array.from(Array.from({ length: 125 }, (_, v) => digits(v, 5)).flat()),
    tets: Int32Array.from(tets),
    cellData: [{ name, components: 1, values }],
    ...more,
  };
}

/** The volume of the tets with each value. */
function volumesBy({ points, tets }, values) {
  const volumes = {};
  values.forEach((value, t) => {
    const [u, v, w] = [1, 2, 3].map((n) =>
      [0, 1, 2].map((k) => points[3 * tets[4 * t + n] + k] - points[3 * tets[4 * t] + k]),
    );
    const term = (k) => u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3]);
    volumes[value] = (volumes[value] ?? 0) + (term(0) + term(1) + term(2)) / 6;
  });
  return volumes;
}

test.each([
  ['MaterialIDs', 'vtu', 'simplify --tets 100'],
  ['CellEntityIds', 'vtk', 'improve'],
  ['rock', 'vtu', 'simplify --tets 100 --material-array rock'],
])('the array %s of a .%s keeps its volumes and its name through %s', async (name, type, line) => {
  const { json, read } = workspace({ [`in.${type}`]: writeMesh(layers(name), type) });
  expect((await json(...words(`${line} in.${type} -o out.vtu`))).warnings).toEqual([]);
  const mesh = toTetMesh(read('out.vtu'));
  expect(mesh.cellData.map((array) => array.name)).toEqual([name]);
  for (const values of [mesh.materials, mesh.cellData[0].values]) {
    expect(volumesBy(mesh, values)).toEqual({ 5: expect.closeTo(16, 2), 9: expect.closeTo(48, 2) });
  }
});

test('the array material comes first, unless another is named; a wrong name is refused', () => {
  const own = { materials: new Int32Array(384).fill(5), materialNames: { 5: 'steel' } };
  const bytes = writeMesh(layers('MaterialIDs', own), 'vtu');
  const warnings = [];
  const read = (materialArray) =>
    readMesh(bytes, 'vtu', { materialArray, onWarning: ({ message }) => warnings.push(message) });
  expect([read().labels, read('material').labels]).toEqual([own.materials, own.materials]);
  const named = read('MaterialIDs');
  expect([named.labels.at(-1), named.materialNames]).toEqual([9, {}]);
  expect(warnings).toEqual([expect.stringContaining('steel')]);
  expect(() => read('rock')).toThrow(/no cell array "rock".*"MaterialIDs"/);
  expect(readMesh(writeMesh(layers('pressure'), 'vtu'), 'vtu').labels).toBeUndefined();
});
