import { expect, test, vi } from 'vitest';
import { ascii, cellsOfTypes } from '../files.fixture.js';
import { readMesh, writeMesh } from '../index.js';

test('a Medit file that is cut short anywhere is refused or warned of', () => {
  for (const name of ['mesh', 'meshb']) {
    const bytes = writeMesh(cellsOfTypes(['triangle', 'tet']), name);
    // What follows the keyword End, or its code, is of no use.
    for (let length = 1; length < bytes.length - (name === 'mesh' ? 1 : 8); length++) {
      const onWarning = vi.fn();
      try {
        readMesh(bytes.subarray(0, length), name, { onWarning });
      } catch (thrown) {
        expect(thrown.code).toBe('bad-file');
        continue;
      }
      expect(onWarning).toHaveBeenCalledWith(expect.objectContaining({ code: 'maybe-truncated' }));
    }
  }
});

test.each(['MFEM mesh v1.0', '# a comment\nMFEM NURBS mesh v1.0'])('%j is named', (head) => {
  expect(() => readMesh(ascii(`${head}\ndimension\n3\n`), 'mesh')).toThrow("MFEM's format");
});
