import { validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meshed, turned } from '../soups.fixture.js';
import { Depth } from './depths.js';
import { Lattice, STAR } from './lattice.js';
import { makeManifold } from './manifold.js';

const lattice = new Lattice([0, 0, 0, 1, 1, 1], 0.2);

function placeOf(point) {
  const place = new Float64Array(3);
  lattice.place(point, place);
  return place;
}

/** The tets that have a deep point, each once. */
function deepTets(depths) {
  const tets = new Map();
  for (const [point, depth] of depths.entries()) {
    if (depth !== Depth.deep) continue;
    const steps = lattice.neighbourSteps(point & 1);
    for (const others of STAR) {
      const tet = [point, ...others.map((n) => point + steps[n])];
      tets.set(tet.toSorted().join(), tet);
    }
  }
  return [...tets.values()];
}

test('any deep points are thinned until their tets make a valid mesh with a manifold boundary', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const depths = new Uint8Array(lattice.size).map((_, point) => {
        const distance = Math.max(...placeOf(point).map((x) => Math.abs(x - 0.5)));
        if (distance > 0.65) return Depth.absent;
        return distance < 0.42 && random() < 0.93 ? Depth.deep : Depth.band;
      });
      makeManifold(lattice, depths);
      const tets = deepTets(depths);
      const used = [...new Set(tets.flat())];
      const mesh = {
        points: Float64Array.from(used.flatMap((point) => [...placeOf(point)])),
        tets: Int32Array.from(tets.flat(), (point) => used.indexOf(point)),
      };
      expect(validate(mesh, { manifold: true }).faults).toEqual([]);
      for (const tet of tets.slice(0, 20)) {
        const centroid = placeOf(0).map((_, k) =>
          tet.reduce((sum, p) => sum + placeOf(p)[k] / 4, 0),
        );
        expect(lattice.tetAt(centroid).sort()).toEqual(tet.toSorted());
      }
    }),
    { seed: 20, numRuns: 4 },
  );
});

test('a large mesh of two materials with a cavity is whole, and each has its volume', () => {
  const hollow = [
    ...boxTriangles(),
    ...reversed(boxTriangles([0.4, 0.4, 0.4], [0.55, 0.55, 0.55])),
  ];
  const parts = [hollow, boxTriangles([1, 0, 0], [1.5, 1, 1])].map((own) =>
    toSoup(turned(own, 1, 2)),
  );
  const warnings = [];
  const mesh = meshed(parts, { size: 0.052, onWarning: (warning) => warnings.push(warning) });
  const second = mesh.tets.filter((_, at) => mesh.materials[at >> 2] === 2);
  expect(mesh.volume).toBeCloseTo(1.5 - 0.15 ** 3, 4);
  expect(validate({ points: mesh.points, tets: second }).volume).toBeCloseTo(0.5, 3);
  expect(warnings).toEqual([]);
});
