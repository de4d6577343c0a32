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

test('a GLB that needs an unknown extension is refused by its name', () => {
  const file = glb([{ mesh: 0 }], { extensionsRequired: ['KHR_materials_unlit', 'ACME_voxels'] });
  expect(() => readSurface(file, 'glb')).toThrow('ACME_voxels');
});

test('a 3MF file is refused if it requires an extension that changes shapes, whatever its prefix', () => {
  const requiring = (namespace) => () =>
    readSurface(
      package3mf('', '<item objectid="1"/>', 6, `xmlns:Q="${namespace}" requiredextensions=" Q "`),
      '3mf',
    );
  const known = 'http://schemas.microsoft.com/3dmanufacturing';
  expect(requiring(`${known}/production/2015/06`)().triangles).toHaveLength(12);
  expect(requiring(`${known}/material/2015/02`)().triangles).toHaveLength(12);
  expect(requiring(`${known}/securecontent/2019/04`)).toThrow('extension "securecontent"');
  expect(requiring('urn:acme')).toThrow('extension "urn:acme"');
});

test.each([
  ['<object id="2"><bo:booleanshape objectid="1"/></object>', 'booleanshape'],
  ['<object id="2"><mesh><b:beamlattice/></mesh></object>', 'beam lattice'],
  ['<object id="2" s:meshresolution="lowres"><mesh/></object>', 'stand-in'],
])('the 3MF object %s is refused, though its extension is not declared', (object, message) => {
  const file = package3mf(object, '<item objectid="1"/><item objectid="2"/>');
  expect(() => readSurface(file, '3mf')).toThrow(message);
});
