import { boundingBox } from '@tetkit/core';
import { expect, test } from 'vitest';
import { signedVolume } from '@tetkit/surface/fixtures';
import { readSurface } from '../index.js';
import { glb, package3mf } from './scenes.fixture.js';

const rounded = (box) => box.map((x) => Math.round(1e6 * x) / 1e6 + 0);

test('GLB nodes are placed by their transforms, and a mirrored one still faces outward', () => {
  const quarterTurn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
  const nodes = [
    { translation: [10, 0, 0], children: [1, 2] },
    { mesh: 0, scale: [2, 1, -3] },
    { mesh: 0, rotation: quarterTurn },
  ];
  const surface = readSurface(glb(nodes), 'glb');
  expect(rounded(boundingBox(surface.points))).toEqual([9, 0, -3, 12, 1, 1]);
  expect(signedVolume(surface)).toBeCloseTo(7 / 6, 9);
});

test('3MF components are placed by their transforms', () => {
  const pair =
    '<object id="2"><components><component objectid="1"/><component objectid="1" transform="-2 0 0 0 1 0 0 0 1 0 0 5"/></components></object>';
  const surface = readSurface(
    package3mf(pair, '<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 0"/>'),
    '3mf',
  );
  expect(rounded(boundingBox(surface.points))).toEqual([-1, -2, 0, 0, 1, 6]);
  expect([signedVolume(surface), Object.values(surface.patchNames)]).toEqual([
    expect.closeTo(0.5, 9),
    ['tip'],
  ]);
});

test('scenes that contain themselves, or double at every level, are refused', () => {
  const object = (id, ...parts) =>
    `<object id="${id}"><components>${parts.map((part) => `<component objectid="${part}"/>`).join('')}</components></object>`;
  const levels = Array.from({ length: 40 }, (_, n) => n);
  const options = { maxExpandedBytes: 1e6 };
  expect(() => readSurface(package3mf(object(2, 2), '<item objectid="2"/>'), '3mf')).toThrow(
    'nested',
  );
  expect(() => readSurface(glb([{ children: [0] }]), 'glb')).toThrow('nested');
  expect(() =>
    readSurface(
      package3mf(levels.map((n) => object(n + 2, n + 1, n + 1)).join(''), '<item objectid="41"/>'),
      '3mf',
      options,
    ),
  ).toThrow('limit');
  expect(() =>
    readSurface(glb([...levels.map((n) => ({ children: [n + 1, n + 1] })), {}]), 'glb', options),
  ).toThrow('two parents');
});

test('a compressed GLB is refused by the name of its extension', () => {
  expect(() =>
    readSurface(glb([{ mesh: 0 }], { extensionsRequired: ['KHR_draco_mesh_compression'] }), 'glb'),
  ).toThrow('KHR_draco');
});
