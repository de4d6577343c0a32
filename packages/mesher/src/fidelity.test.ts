import { validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import {
  boxPanels,
  cracked,
  loosened,
  mapTriangles,
  prismPanels,
  prismVolume,
  scrambled,
  turned,
  wavySheet,
} from '@tetkit/envelope/fixtures';
import { toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tetrahedralize } from './tetrahedralize.js';

const shifted = (triangles, by) => mapTriangles(triangles, (p) => p.map((x, k) => x + by[k]));
const between = (low, high) =>
  fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000);
const powerOfTen = (low, high) => between(low, high).map((exponent) => 10 ** exponent);

const faults = fc.record({
  seed: fc.nat(),
  isPrism: fc.boolean(),
  height: between(0.6, 2),
  crack: fc.option(powerOfTen(-5, -2.3), { freq: 2 }),
  jitter: fc.option(powerOfTen(-6, -3.5), { freq: 2 }),
  flippedShare: fc.constantFrom(0, 0.3, 0.5, 1),
  sheetOverhang: fc.option(between(-0.2, 0.5), { freq: 2 }),
  gap: fc.option(powerOfTen(-5, -2.5), { freq: 2 }),
  speck: fc.option(between(0.005, 0.03), { freq: 2 }),
  turns: fc.tuple(between(0, 6), between(0, 6)),
  scale: powerOfTen(-6, 6),
});

/** A broken surface, and the volumes of the large solids and of the tiny one that it stands for. */
function brokenSolid({ seed, isPrism, height, crack, jitter, sheetOverhang, gap, speck, ...rest }) {
  const random = seededRandom(seed);
  const panels = isPrism
    ? prismPanels(9, height)
    : boxPanels([1, 1, height], () => 1 + Math.floor(3 * random()));
  let volume = isPrism ? prismVolume(9, height) : height;
  const triangles = loosened(cracked(panels, crack ?? 0), jitter ?? 0, random);
  if (sheetOverhang !== null) {
    const [low, high] = [-sheetOverhang, 1 + sheetOverhang];
    triangles.push(...wavySheet([low, low, high, high], height / 2, 0.1));
  }
  if (gap !== null) {
    triangles.push(...shifted(boxPanels([0.5, 0.5, 0.3]).flat(), [0.1, 0.1, height + gap]));
    volume += 0.075;
  }
  if (speck !== null) {
    const tiny = mapTriangles(prismPanels(9, 2).flat(), (p) => p.map((x) => speck * x));
    triangles.push(...shifted(tiny, [0, 0, -0.3]));
  }
  const placed = mapTriangles(turned(triangles, ...rest.turns), (p) =>
    p.map((x) => rest.scale * x),
  );
  const [[down]] = turned([[[0, 0, -1]]], ...rest.turns);
  return {
    surface: toSoup(scrambled(placed, rest.flippedShare, random)),
    volumes: [volume, speck ** 3 * prismVolume(9, 2)].map((own) => own * rest.scale ** 3),
    isInSpeck: (p) => p.reduce((depth, x, k) => depth + x * down[k], 0) > 0.1 * rest.scale,
  };
}

/** The volume of the tets whose first corners pass a test. */
function volumeWhere({ points, tets }, passes) {
  let sum = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const [a, ...others] = [0, 1, 2, 3].map((k) => [
      ...points.subarray(3 * tets[at + k], 3 * tets[at + k] + 3),
    ]);
    if (!passes(a)) continue;
    const [u, v, w] = others.map((p) => p.map((x, k) => x - a[k]));
    for (let k = 0; k < 3; k++) {
      sum += (u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3])) / 6;
    }
  }
  return sum;
}

test('a broken solid keeps its volume within 2%, or else a warning says so; nearly all keep it', () => {
  const numRuns = 20;
  let kept = 0;
  fc.assert(
    fc.property(faults, (fault) => {
      const { surface, volumes, isInSpeck } = brokenSolid(fault);
      const codes = [];
      const mesh = tetrahedralize(surface, {
        size: '25%',
        onWarning: ({ code }) => codes.push(code),
      });
      expect(validate(mesh).faults).toEqual([]);
      const found = [volumeWhere(mesh, (p) => !isInSpeck(p)), volumeWhere(mesh, isInSpeck)];
      const isKept = volumes.every((volume, n) => Math.abs(found[n] - volume) <= 0.02 * volume);
      if (isKept) kept++;
      expect(codes.includes('volume-error')).toBe(!isKept);
      // A gap that is closed buries two faces, which may count as dropped too.
      if (fault.sheetOverhang !== null) expect(codes).toContain('surface-dropped');
      else if (fault.gap === null) expect(codes).not.toContain('surface-dropped');
    }),
    { seed: 1, numRuns, endOnFailure: true },
  );
  expect(kept / numRuns).toBeGreaterThanOrEqual(0.95);
});
