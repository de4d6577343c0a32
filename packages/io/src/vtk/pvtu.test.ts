import { hybridBlock, validate } from '@tetkit/core';
import { expect, test } from 'vitest';
import { joinPieces, readMesh, writeMesh, writePieceIndex } from '../../dist/index.js';

const field = (name, values) => ({ name, components: 1, values });

/** A cube at x = `shift`, whose ids are large and follow from the position. */
function cube(shift, name = 'globalId') {
  const mesh = hybridBlock(1, ['hexahedron']);
  const points = mesh.points.map((x, at) => (at % 3 ? x : x + shift));
  const ids = new Float64Array(8).map(
    (_, v) => 2 ** 50 * points[3 * v] + 2 * points[3 * v + 1] + points[3 * v + 2],
  );
  return {
    ...mesh,
    points,
    pointData: name ? [field(name, ids)] : [],
    labels: Int32Array.of(shift + 1),
    materialNames: { [shift + 1]: `cube ${shift}` },
    cellSets: [{ name: 'all', indices: Int32Array.of(0) }],
  };
}

function read(pieces, { edit = (text) => text, ...options } = {}) {
  const names = pieces.map((_, n) => `a&b_${n}.vtu`);
  const index = edit(new TextDecoder().decode(writePieceIndex(pieces[0], names)));
  const readCompanion = (name) =>
    pieces[names.indexOf(name)] && writeMesh(pieces[names.indexOf(name)], name, options);
  return readMesh(new TextEncoder().encode(index), 'a.pvtu', { readCompanion });
}

test.each([
  {},
  { encoding: 'ascii' },
  { encoding: 'base64', compression: 'zlib', byteOrder: 'big' },
])('pieces join by their ids, with labels, names and sets: %o', (options) => {
  const whole = read([cube(0), cube(1), cube(2)], options);
  expect(validate(whole)).toMatchObject({ valid: true, volume: 3 });
  expect([whole.points.length / 3, [...whole.labels], [...whole.cellSets[0].indices]]).toEqual([
    16,
    [1, 2, 3],
    [0, 1, 2],
  ]);
  expect([whole.materialNames[3], whole.pointData]).toEqual(['cube 2', undefined]);
  expect(whole).toEqual(joinPieces([cube(0), cube(1), cube(2)]));
});

test("other programs' pieces join by their own ids or by position, without their ghost cells", () => {
  expect(read([cube(0, ''), cube(1, '')]).points).toHaveLength(3 * 12);
  const rounded = cube(1, 'node');
  rounded.points[0] += 1e-9;
  const edit = (text) => text.replace('<PPointData', '<PPointData GlobalIds="node"');
  expect(read([cube(0, 'node'), rounded], { edit }).points).toHaveLength(3 * 12);
  const flagged = (shift, flag) => ({
    ...cube(shift),
    cellData: [field('vtkGhostType', Uint8Array.of(flag))],
  });
  const whole = read([flagged(0, 0), flagged(1, 1), flagged(1, 0)]);
  expect([[...whole.labels], whole.cellData, validate(whole).valid]).toEqual([
    [1, 2],
    undefined,
    true,
  ]);
});

test('pieces that are missing, repeated or do not fit are refused', () => {
  const pieces = [cube(0), cube(1)];
  expect(() => read(pieces, { edit: (text) => text.replace('_1', '_7') })).toThrow(
    '"a&b_7.vtu" is missing',
  );
  expect(() => read(pieces, { edit: (text) => text.replace('_1', '_0') })).toThrow('twice');
  pieces[1].points[0] += 1e-9;
  expect(() => read(pieces)).toThrow(
    expect.objectContaining({ code: 'bad-file', message: expect.stringContaining('two places') }),
  );
});
