import { inspectMesh } from '@tetkit/mesher';
import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';

const BLOCK = boxTriangles([0, 0, 0], [1, 1, 1]);
const CORE = boxTriangles([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);

test.each([
  ['crosses it', boxTriangles([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]), true, 1.25],
  ['slides along it', boxTriangles([0.5, 0, 0], [1.5, 1, 1]), true, 2],
  ['lies in it', CORE, true, 1.125],
  ['is a cavity', reversed(CORE), false, 0.875],
  ['stands on it', boxTriangles([0.25, 0.25, 1], [0.75, 0.75, 2]), false, 1.25],
  ['shares a face', boxTriangles([1, 0, 0], [2, 1, 1]), false, 2],
  ['is apart', boxTriangles([2, 0, 0], [3, 1, 1]), false, 2],
])('a block and a shell that %s', (_, other, overlaps, volume) => {
  expect(inspectMesh(toSoup([...BLOCK, ...other]))).toMatchObject({
    overlaps,
    volume: expect.closeTo(volume, 9),
  });
});

test('a partition adds nothing to the volume of its shell', () => {
  const [a, b, c, d] = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 1],
    [0, 1, 1],
  ];
  const soup = toSoup([...boxTriangles([5, 6, 8], [6, 7, 9]), ...BLOCK, [a, b, c], [a, c, d]]);
  const { shells } = inspectMesh(soup);
  expect(shells.map(({ volume }) => volume)).toEqual([undefined, expect.closeTo(1, 9)]);
});
