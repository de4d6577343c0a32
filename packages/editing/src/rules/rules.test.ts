import { validate } from '@tetkit/core';
import { mapPoints, roughCube, tetGrid } from '@tetkit/core/fixtures';
import { farthestDistance } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  editAtRandom,
  editorOf,
  patchedCube,
  patchOf,
  pointOf,
  trianglesByPlace,
} from '../edits.fixture.js';
import { closeMesh, Mover, openMesh } from '../index.js';

/** Pushes every vertex along x, as far as the rules let it go. */
function pushAll(editor, distance, options) {
  const mover = new Mover(editor, options);
  const stepper = {
    findStep(star, step) {
      step.set([distance, distance / 3, 0]);
      star.constrain(step);
      return true;
    },
  };
  for (let v = 0; v < editor.mesh.vertexCount; v++) mover.smooth(v, stepper, 0.01);
}

test('a fixed patch keeps its very triangles, while the others change', () => {
  fc.assert(
    fc.property(fc.nat(), fc.boolean(), (seed, isDefault) => {
      const input = patchedCube(3, seed);
      const free = { kind: 'free' };
      const rules = isDefault
        ? { fixedBoundary: true, patches: { right: free, 3: free } }
        : { patches: { left: { kind: 'fixed' } } };
      const { open, editor } = editorOf(input, rules);
      editAtRandom(editor, seed, 400);
      const result = closeMesh(open);
      expect(validate(result).faults).toEqual([]);
      expect(trianglesByPlace(patchOf(result, 1))).toEqual(trianglesByPlace(patchOf(input, 1)));
      expect(trianglesByPlace(patchOf(result, 3))).not.toEqual(trianglesByPlace(patchOf(input, 3)));
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('each free patch keeps to its own tolerance, both ways, and uses it', () => {
  const input = patchedCube(4, 1);
  const { open, editor } = editorOf(input, {
    epsilon: 0.004,
    patches: { right: { kind: 'free', epsilon: 0.04 } },
  });
  for (const distance of [0.05, 0.01, 0.002]) pushAll(editor, distance, { crossesWalls: 'all' });
  const result = closeMesh(open);
  const gap = (patch) => {
    const [before, after] = [patchOf(input, patch), patchOf(result, patch)];
    return Math.max(farthestDistance(before, after, 0.05), farthestDistance(after, before, 0.05));
  };
  expect([gap(1) > 0.002, gap(1) <= 0.004]).toEqual([true, true]);
  expect([gap(2) > 0.02, gap(2) <= 0.04]).toEqual([true, true]);
});

test('the vertices of a patch on a field go onto that field, and those of others do not', () => {
  const bulge = (x, y, z) => x - 1 - 0.2 * y * (1 - y) * z * (1 - z);
  const input = patchedCube(4, 1);
  const { open, editor } = editorOf(input, {
    epsilon: 0.02,
    patches: { right: { kind: 'field', field: bulge } },
  });
  pushAll(editor, 0.01);
  const result = closeMesh(open);
  const placesOf = (patch) =>
    Array.from(patchOf(result, patch).triangles, (v) => pointOf(result, v));
  expect(Math.max(...placesOf(2).map(([x]) => x))).toBeGreaterThan(1.01);
  expect(Math.max(...placesOf(2).map((p) => Math.abs(bulge(...p))))).toBeLessThan(1e-6);
  expect(placesOf(1).every(([x]) => x === 0)).toBe(true);
});

test('a kept edge inside the mesh stays a chain of edges', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      // Two inner vertices of the grid, at (1, 1, 1) and (2, 1, 1).
      const input = tetGrid(3);
      const vertexAt = (place) =>
        [...Array(64).keys()].find((v) => pointOf(input, v).join() === place);
      const { open, editor } = editorOf(input, {
        keptEdges: [vertexAt('1,1,1'), vertexAt('2,1,1')],
      });
      editAtRandom(editor, seed, 700);
      const { points, tets } = closeMesh(open);
      const isOnSegment = (v) =>
        points[3 * v + 1] === 1 && points[3 * v + 2] === 1 && Math.abs(points[3 * v] - 1.5) <= 0.5;
      const spans = new Set();
      for (let at = 0; at < tets.length; at += 4) {
        const xs = [...tets.subarray(at, at + 4)].filter(isOnSegment).map((v) => points[3 * v]);
        if (xs.length === 2) spans.add(xs.sort().join(' '));
      }
      const lengths = [...spans].map((span) => span.split(' ').reduce((from, to) => to - from));
      expect(lengths.reduce((a, b) => a + b, 0)).toBeCloseTo(1, 12);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test("a guard of the user's own is asked about every edit, in model units", () => {
  // At first no tet crosses the plane x = 1000, which is no wall.
  const input = mapPoints(tetGrid(2), (...p) => p.map((x) => 1000 * x));
  const crosses = (points, tets) => {
    for (let at = 0; at < tets.length; at += 4) {
      const xs = Array.from(tets.subarray(at, at + 4), (v) => points[3 * v]);
      if (Math.min(...xs) < 1000 && Math.max(...xs) > 1000) return true;
    }
    return false;
  };
  const admitsTets = (points, tets) => !crosses(points, tets.data.subarray(0, tets.length));
  const endsCrossing = (guard) => {
    const { open, editor } = editorOf(input, { guard });
    editAtRandom(editor, 1, 400);
    const { points, tets } = closeMesh(open);
    return crosses(points, tets);
  };
  expect([endsCrossing({ admitsTets }), endsCrossing(undefined)]).toEqual([false, true]);
});

test.each([
  [{ patches: { inlet: { kind: 'fixed' } } }, 'no patch "inlet"'],
  [{ patches: { left: { kind: 'stuck' } } }, 'fixed, free, field'],
  [{ patches: { left: { kind: 'free', epsilon: -1 } } }, 'epsilon'],
  [{ keptEdges: [0, 26] }, 'no edge of the mesh'],
  [{ keptEdges: [0] }, 'is not in the mesh'],
])('the rules %j are refused', (rules, message) => {
  expect(() => openMesh(patchedCube(2, 1), rules)).toThrow(message);
});

test('a policy for a mesh without patches says that it has none', () => {
  expect(() => openMesh(roughCube(2, 1), { patches: { 0: { kind: 'fixed' } } })).toThrow(
    'has none',
  );
});
