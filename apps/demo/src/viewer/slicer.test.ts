import { boundaryFaces, hybridBlock } from '@tetkit/core';
import { splitMesh } from '@tetkit/tetra-split';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tetSolid } from '../scenes/solids.js';
import { Slicer } from './slicer.js';

test('the faces in sight are the boundary of the tets that the cut keeps', () => {
  const { mesh } = splitMesh(hybridBlock(4, undefined, 0.3));
  const solid = tetSolid(mesh, () => 0);
  fc.assert(
    fc.property(fc.nat(2), fc.integer({ min: 15, max: 100 }), (axis, percent) => {
      const slicer = new Slicer(solid, axis, [0, 1]);
      const seen = [];
      slicer.forEachFace(percent / 100, false, (tet, _, corners) =>
        seen.push(String(corners.map((k) => mesh.tets[4 * tet + k]).sort())),
      );
      const tets = mesh.tets.filter((_, at) => slicer.depths[at >> 2] <= percent / 100);
      const { cells } = boundaryFaces({ points: mesh.points, tets }).faces;
      const wanted = Array.from({ length: cells.length / 3 }, (_, t) =>
        String([...cells.subarray(3 * t, 3 * t + 3)].sort()),
      );
      expect(seen.sort()).toEqual(wanted.sort());
    }),
    { seed: 11, numRuns: 30 },
  );
});
