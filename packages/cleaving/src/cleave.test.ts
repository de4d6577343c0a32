import { isDeepStrictEqual } from 'node:util';
import { boundaryFaces, validate } from '@tetkit/core';
import { seededRandom } from '@tetkit/core/internal';
import { fromLabels, fromProbabilities } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  countOf,
  IDENTITY,
  imageOf,
  nestedBalls,
  OBLIQUE,
  pinchedEdges,
  thinShell,
} from '@tetkit/fields/fixtures';
import { measureTets } from '@tetkit/quality';
import { partOf } from '@tetkit/core/fixtures';
import { cleave, cleaveAsync } from '../dist/index.js';

test('two to eight random materials tile the box with valid tets of bounded angles', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 2, max: 8 }),
      fc.constantFrom(0, 1, 20),
      fc.constantFrom(0.9, 1.7, 3),
      fc.boolean(),
      (seed, count, noise, size, oblique) => {
        const random = seededRandom(seed);
        const shape = [7, 6, 5];
        const images = Array.from({ length: count }, () =>
          shape.map((side) => side * random()),
        ).map((site) =>
          imageOf(
            shape,
            (...p) => noise * random() - Math.hypot(...p.map((x, k) => x - site[k])),
            oblique ? OBLIQUE : IDENTITY,
          ),
        );
        const mesh = cleave(fromProbabilities(images), { size });
        expect(validate(mesh, { manifold: true })).toMatchObject({
          faults: [],
          volume: expect.closeTo(210 * (oblique ? 1.5 : 1), 8),
        });
        expect(mesh.guarantee.dihedral).toEqual([6, 174]);
        expect(measureTets(mesh, 'dihedral').every((angle) => angle >= 6 && angle <= 174)).toBe(
          true,
        );
      },
    ),
    { seed: 1, numRuns: 60, endOnFailure: true },
  );
});

test('labels keep their numbers and volumes in a mirrored image, and each interface is a patch', () => {
  const image = nestedBalls(OBLIQUE);
  const mesh = cleave(fromLabels(image));
  const { patches, patchNames } = mesh.boundary;
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  expect([...new Set(mesh.materials)].sort()).toEqual([300, 7]);
  for (const label of [7, 300]) {
    expect(
      Math.abs(validate(partOf(mesh, label)).volume / (1.5 * countOf(image, label)) - 1),
    ).toBeLessThan(0.03);
  }
  const faces = (name) => patches.filter((patch) => patchNames[patch] === name).length;
  expect(Object.values(patchNames).sort()).toEqual(['300-0', '7-300']);
  expect([faces('300-0'), faces('7-300')]).toEqual(
    [mesh, partOf(mesh, 7)].map(
      ({ points, tets }) => boundaryFaces({ points, tets }).parents.length,
    ),
  );
  expect(validate(cleave(fromLabels(image), { background: true })).volume).toBeCloseTo(
    1.5 * 24 ** 3,
    6,
  );
});

test('grading fills the same box with fewer tets, and threads change no byte', async () => {
  const labelAt = (i, j, k) => {
    if (i + j < 9) return 1;
    return k > 28 ? 2 : 3;
  };
  const indicators = fromLabels(imageOf([32, 32, 32], labelAt));
  const graded = cleave(indicators, { size: 1, graded: true });
  expect(validate(graded)).toMatchObject({ faults: [], volume: expect.closeTo(32 ** 3, 5) });
  expect(graded.tets.length / 4).toBeLessThan((12 * 32 ** 3) / 3);
  const threaded = await cleaveAsync(indicators, { size: 1, graded: true, threads: 2 });
  expect(isDeepStrictEqual(threaded, graded)).toBe(true);
});

test('a lost label is named with a size that keeps it, and what cannot be meshed is refused', () => {
  const indicators = fromLabels(
    imageOf([12, 12, 12], (i, j, k) => (i === 4 && j >> 1 === 2 && k >> 1 === 2 ? 9 : 1)),
  );
  const messages = [];
  const onWarning = ({ message }) => messages.push(message);
  cleave(indicators, { size: 6, onWarning });
  expect(
    cleave(indicators, { size: Number(/label 9 \(size (\S+)/.exec(messages[0])[1]), onWarning })
      .materials,
  ).toContain(9);
  expect(messages).toHaveLength(1);
  expect(() => cleave(fromLabels(imageOf([3, 3, 3], () => 0)))).toThrow('empty');
  expect(() => cleave(indicators, { size: 1e-3 })).toThrow(/use size/);
});

test('a thin label and specks give no edge with over two faces, and poor tets are mended to 12°', () => {
  const random = seededRandom(5);
  const specks = imageOf([12, 12, 12], () => Math.max(0, Math.floor(4 * random()) - 1));
  for (const image of [thinShell(OBLIQUE), specks]) {
    const indicators = fromLabels(image);
    const [rough, mesh] = [false, true].map((mend) =>
      cleave(indicators, { size: 2, keepVolumes: false, mend }),
    );
    const isPoor = (angle) => angle < 12 || angle > 168;
    expect([rough, mesh].map(pinchedEdges)).toEqual([0, 0]);
    expect([rough, mesh].map((one) => measureTets(one, 'dihedral').some(isPoor))).toEqual([
      true,
      false,
    ]);
    const { faults, volume } = validate(mesh);
    expect(faults).toEqual([]);
    expect(volume / validate(rough).volume).toBeCloseTo(1, 2);
  }
});

test('a rod and a ball that are narrower than a cube keep their volumes', () => {
  const labelAt = (i, j, k) => {
    if (i >> 1 === 3 && j === 6 && k > 2 && k < 15) return 2;
    return Math.hypot(i - 13, j - 12, k - 9) < 1.1 ? 3 : 1;
  };
  const image = imageOf([18, 18, 18], labelAt, OBLIQUE);
  const warnings = [];
  const mesh = cleave(fromLabels(image), { onWarning: (warning) => warnings.push(warning) });
  expect(validate(mesh)).toMatchObject({ faults: [], volume: expect.closeTo(1.5 * 18 ** 3, 6) });
  for (const [label, voxels] of [
    [2, 24],
    [3, 7],
  ]) {
    expect(Math.abs(validate(partOf(mesh, label)).volume / (1.5 * voxels) - 1)).toBeLessThan(0.05);
  }
  expect(warnings).toEqual([]);
});

test('a warning of hundreds of lost labels is a few lines long', () => {
  const image = imageOf([8, 8, 8], (i, j, k) => 1 + i + 8 * j + 64 * k);
  const messages = [];
  cleave(fromLabels(image), {
    size: 4,
    keepVolumes: false,
    onWarning: ({ message }) => messages.push(message),
  });
  expect(messages).toEqual([expect.stringMatching(/^.{0,300}and \d{3} more$/)]);
});
