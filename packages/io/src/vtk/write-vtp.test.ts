import { expect, test } from 'vitest';
import { richMesh } from '../files.fixture.js';
import { describeCells } from '../formats.fixture.js';
import { readMesh, writeMesh } from '../index.js';

test.each([{}, { encoding: 'ascii' }, { encoding: 'base64', compression: 'zlib' }])(
  'faces, lines and vertices keep their names, fields and sets through VTP %o',
  (options) => {
    const given = { ...richMesh(['quad', 'line', 'triangle', 'vertex']), lineNames: { 2: 'seam' } };
    const mesh = readMesh(writeMesh(given, 'vtp', options), 'vtp');
    expect(describeCells(mesh, { fields: true })).toEqual(describeCells(given, { fields: true }));
    // PolyData has vertices first, then lines, then faces.
    expect([mesh.pointSets, [...mesh.cellSets[0].indices]]).toEqual([given.pointSets, [1, 2]]);
  },
);
