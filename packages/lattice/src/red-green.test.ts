import { validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureTets } from '@tetkit/quality';
import { RedGreenHierarchy } from './red-green.js';

test('any refinement, however often repeated, conforms, keeps the volume, and has only BCC tets and their three green patterns', () => {
  const patterns = new Set();
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const hierarchy = new RedGreenHierarchy([0, 0, 0, 1, 1, 1], 1);
      const { volume } = validate(hierarchy.toMesh());
      for (let round = 0; round < 3; round++) {
        hierarchy.refine((_, level) => level <= round && random() < 0.02);
        hierarchy.bisect(hierarchy.toMesh().tets.subarray(40 * round, 40 * round + 2));
        const mesh = hierarchy.toMesh();
        expect(validate(mesh, { manifold: true })).toMatchObject({
          faults: [],
          volume: expect.closeTo(volume, 9),
        });
        expect(
          measureTets(mesh, 'aspectRatio').every(
            (ratio, t) => ratio < (mesh.greens[t] ? 3.5 : Math.SQRT2 + 1e-9),
          ),
        ).toBe(true);
        mesh.greens.forEach((pattern) => patterns.add(pattern));
      }
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
  expect([...patterns].sort()).toEqual([0, 1, 2, 3]);
  expect(() => new RedGreenHierarchy([0, 0, 0, 1, 1, 1], 1e-3)).toThrow('limit');
});
