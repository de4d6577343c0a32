import { boundaryFaces, validate } from '@tetkit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bisection } from './bisection.js';
import { makeFrame } from './frame.js';

const described = (faces, tets) =>
  Array.from(tets, (tet, n) => `${tet}: ${faces.slice(3 * n, 3 * n + 3).sort()}`).sort();

test('after any bisections the mesh conforms, and knows its boundary', () => {
  const frame = makeFrame([
    [0, 0, 0, 2, 1, 1],
    [0, 1, 0, 1, 2, 1],
  ]);
  fc.assert(
    fc.property(fc.array(fc.nat(), { maxLength: 40, size: 'max' }), (picks) => {
      const bisection = new Bisection(frame);
      for (const pick of picks) bisection.refine([pick % bisection.tetCount]);
      const mesh = { points: bisection.points.finish(), tets: bisection.positiveTets() };
      expect(validate(mesh, { manifold: true }).faults).toEqual([]);
      const { faces, tetOfFace } = bisection.boundary();
      const expected = boundaryFaces(mesh);
      expect(described(faces, tetOfFace)).toEqual(
        described(expected.faces.cells, expected.parents),
      );
    }),
    { seed: 1, numRuns: 20 },
  );
});
