import { expect, test } from 'vitest';
import { ascii } from '../files.fixture.js';
import { readMesh } from '../index.js';

const NODES = '*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n5,1,1,1\n';
const TETS = '*Element, type=C3D4\n1,1,2,3,4\n2,2,3,4,5\n';
const SECTIONS =
  '*Solid Section, elset=A, material=Steel\n,\n*Solid Section, elset=B, material=Rubber\n,\n';
const SETS = '*Elset, elset=A\n1,\n*Elset, elset=B\n2,\n';
const assembly = (part, rest = '', placement = '') =>
  `*Part, name=P\n${part}*End Part\n*Assembly\n*Instance, name=I, part=P\n${placement}*End Instance\n${rest}*End Assembly\n`;

function read(text) {
  const warnings = [];
  const mesh = readMesh(ascii(text), 'inp', { onWarning: (found) => warnings.push(found) });
  const sets = (list = []) => Object.fromEntries(list.map((set) => [set.name, [...set.indices]]));
  const materials = Array.from(mesh.labels ?? [], (label) => mesh.materialNames?.[label]);
  return { mesh, warnings, materials, nodes: sets(mesh.pointSets), cells: sets(mesh.cellSets) };
}

test('sets and surfaces of one name in a part and in the assembly stay apart', () => {
  const { mesh, materials, nodes, cells, warnings } = read(
    assembly(
      `${NODES}${TETS}${SETS}*Nset, nset=A\n1,2\n*Surface, name=S\nB, S1\n${SECTIONS}`,
      '*Nset, nset=a, instance=I\n5\n*Elset, elset=B, instance=I\n1\n*Elset, elset=C\nI.B\n*Surface, name=S\nB, S1\n',
    ),
  );
  expect(materials.slice(0, 2)).toEqual(['Steel', 'Rubber']);
  expect(nodes).toEqual({ 'I.A': [0, 1], a: [4] });
  expect(cells).toEqual({ A: [0], 'I.B': [1], B: [0], C: [1] });
  expect(mesh.patchNames).toEqual({ 1: 'I.S', 2: 'S' });
  expect(warnings).toEqual([]);
});

test('a blank or missing coordinate is 0', () => {
  const { mesh } = read('*NODE\n1\n2,1.,,\n3, ,2.\n4,,,3.\n5,\n6,1,2,3,0,0,1\n7 4 5 6\n');
  expect([...mesh.points].join('')).toBe('000100020003000123456');
});

test.each([
  [',,5\n', [1, 0, 5]],
  ['2\n0,0,0,0,0,1,90\n', [0, 3, 0]],
  [',,\n,,,,,1,90\n', [0, 1, 0]],
])('an instance is placed by %j', (placement, second) => {
  const { points } = read(assembly(NODES + TETS, '', placement)).mesh;
  second.forEach((x, axis) => expect(points[3 + axis]).toBeCloseTo(x, 12));
});

test('keywords may come in any order', () => {
  const usual = read(NODES + TETS + SETS + SECTIONS);
  expect(usual.materials).toEqual(['Steel', 'Rubber']);
  expect(read(SECTIONS + SETS + TETS + NODES)).toEqual(usual);
  expect(read(assembly(SECTIONS + SETS + TETS + NODES))).toEqual(usual);
});

test.each(['SPRINGA', 'Spring1', 'DASHPOT2', 'GAPUNI', 'DCOUP3D'])(
  '%s elements are left out, with a warning',
  (type) => {
    const { mesh, cells, warnings } = read(
      `${NODES}${TETS}*ELEMENT,TYPE=${type},ELSET=S\n3,1,5\n*ELSET,ELSET=ALL\n2,3,S\n`,
    );
    expect(mesh.cellTypes).toHaveLength(2);
    expect(cells).toEqual({ ALL: [1] });
    expect(warnings).toEqual([
      { code: 'cells-dropped', message: expect.stringContaining(type.toUpperCase()) },
    ]);
  },
);

test("the assembly's own elements name the nodes of its instances", () => {
  const { mesh, warnings } = read(
    assembly(
      NODES + TETS,
      '*Element, type=MASS\n1, I.5\n*Element, type=CONN3D2\n2, "I".1, I.2\n3, , I.4\n',
    ),
  );
  expect([...mesh.cells.subarray(8)]).toEqual([4, 0, 1]);
  expect(warnings).toMatchObject([{ code: 'cells-dropped' }]);
});

test.each([
  ['*Solid Section, elset=Gone, material=Steel\n', '"Gone"'],
  ['*Surface, name=Both, combine=union\nA, B\n', '"Both"'],
  ['*Surface, name=Free\n1,\n', '"Free"'],
  [`*Element, type=C3D4\n7,${'1,2,3,4,5,'.repeat(3)}\n1,2,3,4,5\n`, '"7"'],
])('%j is not lost in silence', (more, name) => {
  expect(read(NODES + TETS + more).warnings[0].message).toContain(name);
});

test.each([
  [`${NODES}*Element, type=C3D4\n1,1,2,3\n2,2,3,4,5\n`, 'element 1 does not have the 4 nodes'],
  [`${NODES}*Element, type=C3D27\n1,1\n`, '"C3D27"'],
  [`${NODES}*Nset, nset=A, instance=J\n1\n`, 'line 7: there is no instance "J"'],
  [`${NODES}*Instance, name=I, part=Q\n*End Instance\n`, 'there is no part "Q"'],
])('a deck that would be misread is refused %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
