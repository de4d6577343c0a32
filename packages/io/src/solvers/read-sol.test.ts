import { expect, test } from 'vitest';
import { readSol } from './read-sol.js';

const read = (text) => readSol(new TextEncoder().encode(text));
const sol = (body, dimension = 3) =>
  `MeshVersionFormatted 2\r\n# a note\r\nDimension ${dimension}\r\nSolAtVertices\r\n${body}`;

test('the fields of a text file are taken apart', () => {
  expect(read(sol('2\n2 1 3\n0.5 1 2 3 4 5 6\n2D-1 7 8 9 10 11 12\nEnd'))).toEqual([
    { name: 'sol1', components: 1, values: Float64Array.of(0.5, 0.2) },
    { name: 'sol2', components: 6, values: Float64Array.from({ length: 12 }, (_, k) => k + 1) },
  ]);
});

test.each([1, 2, 3, 4])('a binary file of version %i is read in either byte order', (version) => {
  for (const isLittle of [true, false]) {
    const view = new DataView(new ArrayBuffer(100));
    let at = 0;
    const put = (type, value) => {
      view[`set${type}`](at, type === 'BigInt64' ? BigInt(value) : value, isLittle);
      at += type.endsWith('64') ? 8 : 4;
    };
    const position = version >= 3 ? 'BigInt64' : 'Int32';
    for (const value of [1, version, 3]) put('Int32', value);
    put(position, version >= 3 ? 24 : 20);
    for (const value of [3, 62]) put('Int32', value);
    put(position, 0);
    put(version === 4 ? 'BigInt64' : 'Int32', 2);
    for (const value of [1, 1]) put('Int32', value);
    for (const value of [0.5, 0.25]) put(version === 1 ? 'Float32' : 'Float64', value);
    expect([...readSol(view.buffer.slice(0, at))[0].values]).toEqual([0.5, 0.25]);
    expect(() => readSol(view.buffer.slice(0, at - 1))).toThrow(/truncated/);
  }
});

test.each([
  [sol('3\n1 1\n0.5\n0.5\nEnd'), /line 9: expected a number/],
  [sol('1\n1 1\n0.5\n0.5\nEnd'), /more numbers/],
  [sol('1\n1 1\n0.5'), /truncated/],
  [sol('1\n1 7\n0.5\nEnd'), /type of a field is 7/],
  [sol('1\n1 1\n0.5\nEnd', 2), /dimension is 2/],
  [sol('1\n1 1\n0.5\nEnd').replace('Vertices', 'Tetrahedra'), /no SolAtVertices/],
])('a bad file is refused: %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
