import { validate } from '@tetkit/core';
import { distanceBetween, seededRandom } from '@tetkit/core/internal';
import { fromLabels } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  countOf,
  imageOf,
  nestedBalls,
  OBLIQUE,
  pinchedEdges,
  thinShell,
} from '@tetkit/fields/fixtures';
import { qualityReport } from '@tetkit/quality';
import { partOf } from '@tetkit/core/fixtures';
import { meshParticles } from './mesh-particles.js';

test('nested balls in a mirrored image get their volumes, round triangles and no sliver', () => {
  const image = nestedBalls(OBLIQUE);
  const mesh = meshParticles(fromLabels(image), { size: 3.5 });
  const { triangles } = mesh.boundary;
  const { dihedral, radiusRatio } = qualityReport(mesh).measures;
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  for (const label of [7, 300]) {
    expect(
      Math.abs(validate(partOf(mesh, label)).volume / (1.5 * countOf(image, label)) - 1),
    ).toBeLessThan(0.05);
  }
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) =>
      distanceBetween(mesh.points, triangles[at + k], triangles[at + ((k + 1) % 3)]),
    );
    sum += ((b + c - a) * (a + c - b) * (a + b - c)) / (a * b * c);
  }
  expect((3 * sum) / triangles.length).toBeGreaterThan(0.89);
  expect(radiusRatio.mean).toBeGreaterThan(0.61);
  expect(dihedral.min).toBeGreaterThan(10);
});

test('random materials that meet in curves and points fill their box', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 2, max: 8 }), fc.boolean(), (seed, count, oblique) => {
      const random = seededRandom(seed);
      const sites = Array.from({ length: count }, () => [0, 1, 2].map(() => 14 * random()));
      const nearest = (...p) =>
        sites
          .map((site) => Math.hypot(...p.map((x, k) => x - site[k])))
          .reduce((best, distance, n, all) => (distance < all[best] ? n : best), 0);
      const mesh = meshParticles(
        fromLabels(
          imageOf([14, 14, 14], (...p) => 1 + nearest(...p), oblique ? OBLIQUE : undefined),
        ),
        { size: 4, keepVolumes: false },
      );
      const { faults, volume } = validate(mesh);
      expect(faults).toEqual([]);
      expect(volume / (14 ** 3 * (oblique ? 1.5 : 1))).toBeCloseTo(1, 2);
      expect(qualityReport(mesh, { measures: ['dihedral'] }).measures.dihedral.min).toBeGreaterThan(
        5,
      );
    }),
    { seed: 1, numRuns: 10, endOnFailure: true },
  );
});

test('a thin label gives no edge with over two faces', () => {
  expect(pinchedEdges(meshParticles(fromLabels(thinShell()), { keepVolumes: false }))).toBe(0);
});
