import { markPeriodic, findPeriodicSides, periodicAxesOf, validate } from '@tetkit/core';
import {
  mapPoints,
  partOf,
  roughCube,
  skinOf,
  tetGrid,
  withMaterials,
} from '@tetkit/core/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editAtRandom, editorOf } from '../edits.fixture.js';
import { closeMesh, pairSides } from '../index.js';

/** The triangles at one end of an axis, by the other two coordinates of their corners. */
function sideOf(mesh, axis, end) {
  const { points, triangles } = skinOf(mesh);
  const level = end(...points.filter((_, at) => at % 3 === axis));
  const found = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [...triangles.subarray(at, at + 3)].map((v) => [
      ...points.subarray(3 * v, 3 * v + 3),
    ]);
    if (!corners.every((corner) => corner[axis] === level)) continue;
    found.push(
      corners
        .map((corner) => corner.toSpliced(axis, 1).join())
        .sort()
        .join(' '),
    );
  }
  return found.sort();
}

function expectPeriodic(mesh, axes) {
  expect(validate(mesh).faults).toEqual([]);
  for (const axis of [...axes].map((name) => 'xyz'.indexOf(name))) {
    expect(sideOf(mesh, axis, Math.min)).not.toEqual([]);
    expect(sideOf(mesh, axis, Math.min)).toEqual(sideOf(mesh, axis, Math.max));
  }
}

/** A unit cube whose sides have nothing in common, after random edits that keep them flat. */
function scrambled(mesh, seed) {
  const { open, editor } = editorOf(mesh, { epsilon: 1e-9 });
  editAtRandom(editor, seed, 120);
  return closeMesh(open);
}

const seeds = fc.integer({ min: 1, max: 1e6 });
const someAxes = fc.constantFrom('x', 'yz', 'xyz');

test('any two flat sides can be made exact translates', () => {
  fc.assert(
    fc.property(seeds, someAxes, (seed, periodic) => {
      const mesh = pairSides(scrambled(roughCube(2, seed), seed), { periodic, tolerance: 1e-6 });
      expectPeriodic(mesh, periodic);
      expect(validate(mesh).volume).toBeCloseTo(1, 8);
      expect(periodicAxesOf(mesh)).toBe(periodic);
    }),
    { numRuns: 4, seed: 1 },
  );
});

test('every edit keeps the pairs, and a trial takes them back', () => {
  fc.assert(
    fc.property(seeds, someAxes, fc.constantFrom(1, 3), (seed, periodic, cubes) => {
      const start = pairSides(tetGrid(cubes), { periodic, tolerance: 1e-6 });
      const { open, editor } = editorOf(start);
      editor.beginTrial();
      editAtRandom(editor, seed + 1, 60);
      editor.endTrial(false);
      editAtRandom(editor, seed, 200);
      const mesh = closeMesh(open);
      expectPeriodic(mesh, periodic);
      const axis = 'xyz'.indexOf(periodic[0]);
      expect(sideOf(mesh, axis, Math.min)).not.toEqual(sideOf(start, axis, Math.min));
    }),
    { numRuns: 4, seed: 2 },
  );
});

test('an interface that reaches only one side is refused with its place, or else kept', () => {
  const cube = mapPoints(tetGrid(4), (x, y, z) => [x / 4, y / 4, z / 4]);
  const mesh = withMaterials(cube, (x, y) => (x < 0.25 && y < 0.5 ? 2 : 1));
  const options = { periodic: 'x', tolerance: 0.01 };
  expect(() => pairSides(mesh, options)).toThrow(/sides differ along x.*interface at \(0, 0\.5, /);
  expectPeriodic(pairSides(mesh, { ...options, excuses: () => true }), 'x');
});

test('solid that faces empty space at an edge of the box is drawn back, if that is excused', () => {
  const isNotch = (x, y, z) => x < 1 && y > 1 && y < 3 && z < 1;
  const notched = partOf(
    withMaterials(tetGrid(4), (...place) => (isNotch(...place) ? 2 : 1)),
    1,
  );
  const options = { periodic: 'xyz', tolerance: 0.01 };
  expect(() => pairSides(notched, options)).toThrow(
    /sides differ along x.*solid at \(0, 1, 1\) is 1 from/,
  );
  const mesh = pairSides(notched, { ...options, excuses: () => true });
  expectPeriodic(mesh, 'xyz');
  expect(validate(mesh).volume).toBeCloseTo(62, 1);
});

test('a mesh whose sides no longer match loses its marks, with a warning', () => {
  const cell = pairSides(tetGrid(2), { periodic: 'x', tolerance: 1e-6 });
  const bent = markPeriodic(
    {
      ...cell,
      points: cell.points.map((x, at) => (at % 3 === 1 ? x + 0.1 * cell.points[at - 1] : x)),
    },
    findPeriodicSides(cell, 'x'),
  );
  const codes = [];
  const { open } = editorOf(bent, { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(['pairing-lost']);
  expect(periodicAxesOf(closeMesh(open))).toBeUndefined();
});
