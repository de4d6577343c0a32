import { sphere } from '@tetkit/fields';
import { tetrahedralize } from '@tetkit/mesher';
import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';

function audited(input, options) {
  const messages = [];
  const onWarning = ({ message }) => messages.push(message);
  return { ...tetrahedralize(input, { size: 1, ...options, onWarning }).audit, messages };
}

const BLOCK = boxTriangles([0, 0, 0], [1, 1, 1]);
const BAR = boxTriangles([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]);

test.each([
  ['cross', BAR, 1 / 8.5 + 0.5 / 8.5],
  ['stand on each other', boxTriangles([0.25, 0.25, 1], [0.75, 0.75, 1.5]), 0.5 / 7.5],
  ['share a face', boxTriangles([1, 0, 0], [2, 1, 1]), 2 / 12],
  [
    'share a face that each cuts its own way',
    BLOCK.map((corners) => corners.map(([x, y, z]) => [2 - x, 1 - y, z])),
    2 / 12,
  ],
])('parts of one file that %s lose no area that a union does not ask for', (_, part, hidden) => {
  expect(audited(toSoup([...BLOCK, ...part]), { combine: 'union' })).toMatchObject({
    messages: [],
    cutShare: expect.closeTo(hidden, 1.3),
    inputToMesh: expect.closeTo(0, 2),
  });
});

test('without a rule, the warning of hidden area names the union', () => {
  const { messages } = audited(toSoup([...BLOCK, ...BAR]));
  expect(messages).toEqual([expect.stringContaining('--combine union')]);
});

test('an operand of a difference is the union of its parts', () => {
  const notch = toSoup(boxTriangles([-1, -1, -1], [0.25, 0.25, 2]));
  const inputs = [toSoup([...BLOCK, ...BAR]), notch];
  expect(audited(inputs, { combine: 'difference' }).messages).toEqual([]);
});

const sheet = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];

const FIN = sheet([0.2, 0.1, 0.1], [0.2, 0.9, 0.1], [0.2, 0.9, 0.9], [0.2, 0.1, 0.9]);

test.each([
  ['a buried shell', boxTriangles([0.1, 0.1, 0.1], [0.4, 0.4, 0.4])],
  ['a sheet', FIN],
  ['a sheet with two sides', [...FIN, ...reversed(FIN)]],
  ['a partition', sheet([0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 1])],
])('a union does not excuse %s', (_, extra) => {
  const { failed, messages } = audited(toSoup([...BLOCK, ...BAR, ...extra]), { combine: 'union' });
  expect(failed).toEqual(['surface-dropped']);
  expect(messages[0]).not.toContain('--combine union');
});

test('volumes are held to maxVolumeError', () => {
  const options = { method: 'envelope', size: 0.8, epsilon: 0.05 };
  const { materials, messages } = audited(sphere(1), { ...options, maxVolumeError: 0.2 });
  expect(materials[0].volume / ((4 / 3) * Math.PI)).toBeLessThan(0.97);
  expect(messages).toEqual([]);
  // The triangles that stand in for the ball lose 1% or so, which no tolerance wins back.
  expect(audited(sphere(1), { ...options, maxVolumeError: 0.008 }).failed).toEqual([
    'volume-error',
  ]);
});
