import { expect, test } from 'vitest';
import { ascii, cellsOfTypes } from '../files.fixture.js';
import { readMesh, writeMesh } from '../index.js';

/** Two triangles, each an entity; the second is in the group 7 reversed. */
const twoFaces = (names, bounds) =>
  `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n${names}$Entities\n0 0 2 0\n1 0 0 0 1 1 0 1 7 ${bounds}\n2 0 0 0 1 0 1 1 -7 ${bounds}\n$EndEntities
$Nodes\n1 4 1 4\n2 1 0 4\n1 2 3 4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes
$Elements\n2 2 1 2\n2 1 2 1\n1 1 3 2\n2 2 2 1\n2 1 4 2\n$EndElements\n`;

test.each([
  ['named', twoFaces('$PhysicalNames\n1\n2 7 "wall"\n$EndPhysicalNames\n', '0')],
  ['unnamed', twoFaces('', '3 1 2 -3')],
])('a negative tag puts faces into the %s group, turned round', (_, text) => {
  expect(readMesh(ascii(text), 'msh')).toMatchObject({
    labels: Int32Array.of(7, 7),
    cells: Int32Array.of(0, 2, 1, 0, 1, 3),
  });
});

test.each([undefined, { 1: 'a', '-1': 'b' }])('negative labels named %j stay', (patchNames) => {
  const labels = Int32Array.of(1, -1);
  const mesh = { ...cellsOfTypes(['triangle', 'triangle']), labels, patchNames };
  for (const version of [2.2, 4.1] as const) {
    expect(readMesh(writeMesh(mesh, 'msh', { version, asIs: true }), 'msh')).toMatchObject({
      labels,
      cells: mesh.cells,
    });
  }
});

test("Fluent's format is named", () => {
  expect(() => readMesh(ascii('(0 "grid")\n(2 3)\n'), 'msh')).toThrow("Fluent's format");
});
