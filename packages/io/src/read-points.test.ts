import { expect, test } from 'vitest';
import { ascii } from './files.fixture.js';
import { readMesh } from './index.js';

function read(text) {
  const warnings = [];
  const mesh = readMesh(ascii(text), 'csv', { onWarning: ({ code }) => warnings.push(code) });
  const fields = (mesh.pointData ?? []).map(({ name, values }) => `${name} ${values}`);
  return { points: [...mesh.points], fields, warnings };
}

test.each([
  ['NumPy', '# id,x,y,z\n1,7,8,9\n2,4,5,6\n', ['id 1,2']],
  ['NumPy with blanks', '# made today\n# t z y x\n1 9 8 7\n2 6 5 4\n', ['t 1,2']],
  ['NumPy with commas only in its header', '# t, x, y, z\n1 7 8 9\n2 4 5 6\n', ['t 1,2']],
  ['a comment in prose', '# these are the x y z of a scan\n7 8 9 1\n4 5 6 2\n', ['column4 1,2']],
  ['a list of columns', '# columns: x y z\n7 8 9 1\n4 5 6 2\n', ['column4 1,2']],
  ['units between blanks', 't [s] x [m] y [m] z [m]\n1 7 8 9\n2 4 5 6\n', ['t [s] 1,2']],
  ['a column called #', '#,x,y,z\n1,7,8,9\n2,4,5,6\n', ['# 1,2']],
  ['rows that are commented out', '###\n#0,0,0,0\n7,8,9,1\n# 1,1,1\n4,5,6,2\n', ['column4 1,2']],
  ["R's write.csv", '"","V1","V2","V3"\n"1",7,8,9\n"2",4,5,6\n', []],
  ["R's write.table", '"x" "y" "z" "t"\n"5" 7 8 9 NA\n"9" 4 5 6 2\n', ['t NaN,2']],
  ['the same without quotes', 'x\ty\tz\n1\t7\t8\t9\n2\t4\t5\t6\n', []],
  ["R's write.csv2", '"";"x";"y";"z"\n"a";7,0;8;9\n"b";4;5;6\n', []],
  ['pandas', ',0,1,2\n0,7,8,9\n1,4,5,6\n', []],
  ['pandas with tabs', '\tx\ty\tz\n0\t7\t8\t9\n1\t4\t5\t6\n', []],
  ['a row of units', 't,x,y,z\n1,mm,mm,mm\n1,7,8,9\n2,4,5,6\n', ['t 1,2']],
  ['units in brackets', 't;x;y;z\n[s];[m];[m];[m]\n1;7;8;9\n2;4;5;6\n', ['t 1,2']],
  ['longer names', 'x error,pos_z,y_mm,x\n1,9,8,7\n2,6,5,4\n', ['x error 1,2']],
  ['an empty last column', 'id,x,y,z,note\n1,7,8,9,\n2,4,5,6,\n', ['id 1,2']],
  ['an empty last cell', 'x,y,z,t\n7,8,9,\n4,5,6,2\n', ['t NaN,2']],
])('a table is read right: %s', (_, text, fields) => {
  expect(read(text)).toEqual({ points: [7, 8, 9, 4, 5, 6], fields, warnings: [] });
});

test('a column of text is known by its first value, wherever that is', () => {
  expect(read('x,y,z,note\n7,8,9,\n4,5,6,bent\n').warnings).toEqual(['data-dropped']);
});

test('a count that may not be x is warned of', () => {
  expect(read('1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n').warnings).toEqual(['ambiguous-columns']);
});

test.each(['#DIV/0!', '#N/A', '#NAME?', '#¡VALOR!', '#####', 'Err:502'])(
  'the cell %s is an error with its line, wherever it is',
  (error) => {
    for (const row of [0, 1, 2]) {
      for (const column of [0, 1, 2, 3]) {
        const rows = [0, 1, 2].map((n) =>
          ['1', '2', '3', '4'].with(column, n === row ? error : '5'),
        );
        expect(() => read(`x,y,z,t\n${rows.join('\n')}`)).toThrow(`line ${row + 2}:`);
        expect(() => read(rows.join('\n'))).toThrow(`line ${row + 1}:`);
      }
    }
  },
);

test.each(['NA,NA,NA', 'a,b,3', '1,,3'])('the first row %s is not taken for units', (row) => {
  expect(() => read(`x,y,z\n${row}\n4,5,6\n`)).toThrow('line 2');
});
