import { findPeriodicSides, markPeriodic, periodicAxesOf, toHybridMesh } from '@tetkit/core';
import { skinOf, tetGrid } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { filesOf, readMesh, writeMesh } from '../index.js';

const grid = tetGrid(2);
const cell = markPeriodic(grid, findPeriodicSides(grid, 'xz'));
const text = (mesh, name, options) => new TextDecoder().decode(writeMesh(mesh, name, options));

function warningsOf(work) {
  const codes = [];
  work({ onWarning: ({ code }) => codes.push(code) });
  return codes;
}

test.each([
  ['a.vtu', {}],
  ['a.inp', {}],
  ['a.msh', {}],
  ['a.msh', { encoding: 'binary' }],
  ['a.msh', { version: 2.2 }],
  ['a.msh', { version: 2.2, encoding: 'binary' }],
  ['a.foam', {}],
])('%s %j keeps the axes that are periodic, and no others, with no warning', (name, options) => {
  const warnings = warningsOf((warn) => {
    const files = new Map(
      filesOf(name).map((own) => [own, writeMesh(cell, own, { ...options, ...warn })]),
    );
    const read = readMesh(files.get(name), name, {
      ...warn,
      readCompanion: (own) => files.get(own),
    });
    expect(periodicAxesOf(read)).toBe('xz');
  });
  expect(warnings).toEqual([]);
});

test('the node sets of INP are translates in the order given', () => {
  const deck = text(cell, 'inp');
  const [low, high] = ['min', 'max'].map((end) =>
    new RegExp(`periodic_z_${end}, UNSORTED\\n([^*]*)`)
      .exec(deck)[1]
      .match(/\d+/g)
      .map((node) => [...grid.points.subarray(3 * node - 3, 3 * node)]),
  );
  expect(low).toHaveLength(9);
  expect(high).toEqual(low.map(([x, y, z]) => [x, y, z + 2]));
});

test("OpenFOAM's cyclic faces are in one order, and start at opposite points", () => {
  const faces = [...text(cell, 'constant/polyMesh/faces').matchAll(/^3\((\d+) (\d+) (\d+)\)/gm)];
  const boundary = text(cell, 'constant/polyMesh/boundary');
  const [low, high] = ['x-min', 'x-max'].map((name) => {
    const [, count, start] = new RegExp(`${name}\\s+{[^}]*nFaces +(\\d+);\\s+startFace +(\\d+)`)
      .exec(boundary)
      .map(Number);
    const across = (v) => grid.points.subarray(3 * v + 1, 3 * v + 3).join();
    return faces.slice(start, start + count).map((face) => face.slice(1).map(across));
  });
  expect(low).toHaveLength(8);
  expect(high).toEqual(low.map(([a, b, c]) => [a, c, b]));
  expect(() => text(cell, 'foam', { patchTypes: { 'x-min': 'wall' } })).toThrow(/cyclic/);
});

test('a patch that covers several sides is parted for OpenFOAM, with a warning', () => {
  const { triangles } = skinOf(grid);
  const patches = new Int32Array(triangles.length / 3).fill(1);
  const named = { ...cell, boundary: { triangles, patches, patchNames: { 1: 'skin' } } };
  expect(warningsOf((warn) => text(named, 'foam', warn))).toEqual(['renamed']);
  expect(periodicAxesOf(readMesh(writeMesh(named, 'msh'), 'msh'))).toBe('xz');
});

test('pairs that no longer match are left out, with a warning', () => {
  const points = grid.points.map((x, at) => (at % 3 === 1 ? x + 0.1 * grid.points[at - 1] : x));
  const sheared = toHybridMesh({ ...cell, points });
  const warnings = warningsOf((warn) =>
    expect(text(sheared, 'msh', warn)).not.toContain('Periodic'),
  );
  expect(warnings).toEqual(['pairing-lost']);
});
