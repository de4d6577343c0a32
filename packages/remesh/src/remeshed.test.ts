import { validate } from '@tetkit/core';
import { mapPoints, roughCube } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { improve, simplify } from './index.js';

function warningsOf(run, mesh, options) {
  const warnings = [];
  run(mesh, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

/** A bar that is bent round an axis by an angle, so that past a full turn its ends pass through each other. */
const coil = (turns) =>
  mapPoints(roughCube(8, 0, 0), (x, y, z) => {
    const angle = 2 * Math.PI * turns * y;
    return [(2 + x + 0.1 * y) * Math.cos(angle), (2 + x + 0.1 * y) * Math.sin(angle), z + 0.3 * y];
  });

test('a boundary that passes through itself is warned of, although every tet is positive', () => {
  const crossings = (mesh) =>
    warningsOf(improve, mesh, { method: 'untangle' }).filter(
      ({ code }) => code === 'self-intersection',
    );
  expect(validate(coil(1.05)).faults).toEqual([]);
  expect(crossings(coil(1.05))).toEqual([
    { code: 'self-intersection', message: expect.stringContaining('in the input too') },
  ]);
  expect(crossings(coil(0.99))).toEqual([]);
});

test('blocks that only touch do not cross, however they are turned', () => {
  const [first, second] = [
    roughCube(2, 1),
    mapPoints(roughCube(3, 2), (x, y, z) => [x + 1, y + 0.3, z + 0.2]),
  ];
  const both = {
    points: Float64Array.from([...first.points, ...second.points]),
    tets: Int32Array.from([...first.tets, ...second.tets.map((v) => v + 27)]),
  };
  const turned = mapPoints(both, (x, y, z) => [0.6 * x - 0.8 * y + 1e3, 0.8 * x + 0.6 * y, z]);
  for (const mesh of [both, turned]) {
    const codes = warningsOf(improve, mesh, { method: 'untangle' }).map(({ code }) => code);
    expect(codes).not.toContain('self-intersection');
  }
});

test('poor angles that are left are warned of, with their place', () => {
  const plate = mapPoints(roughCube(1, 0, 0), (x, y, z) => [x + 50, y, z / 100]);
  for (const [run, options] of [
    [improve, { fixedBoundary: true, effort: 0.01 }],
    [simplify, { tets: 6, fixedBoundary: true }],
  ]) {
    expect(warningsOf(run, plate, options)).toEqual([
      {
        code: 'poor-angles',
        message: expect.stringMatching(/under 10°, down to [\d.]+° at \(50\./),
      },
    ]);
  }
});

test.each([25, 61, 150, 333])('simplify never ends above %i tets', (tets) => {
  const { mesh, reached } = simplify(roughCube(4, tets), { tets });
  expect([reached, validate(mesh).faults]).toEqual([true, []]);
  expect(mesh.tets.length / 4).toBeLessThanOrEqual(tets);
});
