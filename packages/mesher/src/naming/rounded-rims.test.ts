import { box, formula, sphere } from '@tetkit/fields';
import { tetrahedralize, triangulate } from '@tetkit/mesher';
import { expect, test } from 'vitest';

function areaWarnings(shape, where, options = {}, make = tetrahedralize) {
  const messages = [];
  const onWarning = ({ code, message }) => code === 'patch-area' && messages.push(message);
  make(shape, { size: 0.17, patches: [{ name: 'top', where }], ...options, onWarning });
  return messages;
}

const CUBE = box([0, 0, 0, 1, 1, 1]);
/** It is no distance, and the lattice does not fit its rim. */
const CAN = formula('9*max(hypot(x,y)-0.5, abs(z)-0.5)');
const bounds = [-1, -1, -1, 1, 1, 1];

test('a condition that misses the rounded rim of an implicit shape is told of', () => {
  const tooSmall = [expect.stringMatching(/"top".* \d+% too small/)];
  expect(areaWarnings(CAN, 'z>0.499', { bounds })).toEqual(tooSmall);
  expect(areaWarnings(CAN, 'z>0.499', { bounds }, triangulate)).toEqual(tooSmall);
  expect(areaWarnings(CUBE, 'z>0.999', { size: 0.07 })).toEqual(tooSmall);
});

test('a patch that the rounding hardly changes is not', () => {
  expect(areaWarnings(sphere(1), 'z>0', { size: 0.3 })).toEqual([]);
  expect(areaWarnings(CUBE, 'z>0.5')).toEqual([]);
  expect(areaWarnings(CUBE, 'nz>0.9', { size: 0.07 })).toEqual([]);
});
