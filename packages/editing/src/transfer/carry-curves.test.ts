import { toHybridMesh, toTetMesh, validate } from '@tetkit/core';
import { roughCube } from '@tetkit/core/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editAtRandom, editorOf, pointOf } from '../edits.fixture.js';
import { closeMesh } from '../index.js';

/** A cube of 4 × 4 × 4 cells with a straight curve through it, and one with a corner on its top. */
function wiredCube() {
  const mesh = roughCube(4, 1, 0);
  const vertices = [...Array(mesh.points.length / 3).keys()];
  const at = (place) => vertices.find((v) => pointOf(mesh, v).join() === place.join());
  const steps = [0, 0.25, 0.5, 0.75, 1];
  const paths = [
    steps.map((x) => [x, 0.5, 0.5]),
    [
      [0.25, 0.25, 1],
      [0.5, 0.25, 1],
      [0.75, 0.25, 1],
      [0.75, 0.5, 1],
    ],
  ];
  const lines = paths.flatMap((path) => path.slice(1).flatMap((to, n) => [at(path[n]), at(to)]));
  const curves = {
    lines: Int32Array.from(lines),
    labels: Int32Array.of(7, 7, 7, 7, 9, 9, 9),
    lineNames: { 7: 'well', 9: 'seam' },
  };
  return { ...mesh, curves };
}

/** The sum of a curve's edges as vectors, and of their lengths. */
function measure(mesh, label) {
  const { lines, labels } = mesh.curves;
  const sum = [0, 0, 0, 0];
  for (let line = 0; line < labels.length; line++) {
    if (labels[line] !== label) continue;
    const from = pointOf(mesh, lines[2 * line]);
    const step = pointOf(mesh, lines[2 * line + 1]).map((x, k) => x - from[k]);
    for (const [k, x] of [...step, Math.hypot(...step)].entries()) sum[k] += x;
  }
  return sum.map((x) => Number(x.toFixed(4)) + 0);
}

function isEdge({ tets }, a, b) {
  return tets.some((v, at) => v === a && tets.subarray(at & ~3, (at & ~3) + 4).includes(b));
}

test('curves in a wall and off it keep their course, direction and names through any edits', () => {
  const counts = new Set();
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { open, editor } = editorOf(wiredCube());
      editAtRandom(editor, seed, 900);
      const result = closeMesh(open);
      const { lines, lineNames } = result.curves;
      expect(validate(result).faults).toEqual([]);
      expect(measure(result, 7)).toEqual([1, 0, 0, 1]);
      expect(measure(result, 9)).toEqual([0.5, 0.25, 0, 0.75]);
      expect(lineNames).toEqual({ 7: 'well', 9: 'seam' });
      expect(lines.every((v, at) => isEdge(result, v, lines[at ^ 1]))).toBe(true);
      counts.add(lines.length / 2);
    }),
    { seed: 18, numRuns: 8 },
  );
  expect(counts.size).toBeGreaterThan(1);
});

test('curves pass through a hybrid mesh', () => {
  const mesh = wiredCube();
  expect(toTetMesh(toHybridMesh(mesh)).curves).toEqual(mesh.curves);
});

test('a line that is no edge of a tet is left out, with a warning', () => {
  const mesh = wiredCube();
  mesh.curves.lines[1] = mesh.curves.lines[7];
  const warnings = [];
  const { open } = editorOf(mesh, { onWarning: ({ code }) => warnings.push(code) });
  expect(closeMesh(open).curves.labels.length).toBe(6);
  expect(warnings).toEqual(['cells-dropped']);
});
