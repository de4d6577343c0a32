import { EXTMeshGPUInstancing, KHRMeshQuantization } from '@gltf-transform/extensions';
import { boundingBox, TetkitError } from '@tetkit/core';
import { randomNumbers } from '@tetkit/core/fixtures';
import { findMalformation } from '@tetkit/core/internal';
import { signedVolume } from '@tetkit/surface/fixtures';
import { describe, expect, test } from 'vitest';
import { readMeshAsync, readSurface, readSurfaceAsync } from '../index.js';
import { cubeScene, writeScene } from './gltf.fixture.js';
import { gltf } from './scenes.fixture.js';

const QUARTER_TURN_ABOUT_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const companions = (files) => ({ readCompanion: (name) => files[name] });

function expectShape(surface, box, volume) {
  expect(boundingBox(surface.points)).toEqual(box.map((x) => expect.closeTo(x, 3)));
  expect(signedVolume(surface)).toBeCloseTo(volume, 3);
}

describe.each([
  ['a.glb', 'none'],
  ['a.gltf', 'none'],
  ['a.glb', 'draco'],
  ['a.gltf', 'draco'],
  ['a.glb', 'meshopt'],
  ['a.gltf', 'meshopt'],
])('%s with compression %s', (name, compression) => {
  async function read(scene) {
    const files = await writeScene(scene, name, compression);
    return readSurfaceAsync(files[name], name, {
      ...companions(files),
      onWarning: expect.unreachable,
    });
  }

  test('has its place, its volume and its name', async () => {
    const scene = cubeScene();
    scene.node.setScale([2, 3, -4]).setTranslation([1, 0, 0]);
    const surface = await read(scene);
    expectShape(surface, [1, 0, -4, 3, 3, 0], 24);
    expect(surface.patchNames).toEqual({ 1: 'cube' });
  });

  test('may have quantized points', async () => {
    const scene = cubeScene();
    scene.document.createExtension(KHRMeshQuantization).setRequired(true);
    const points = Int16Array.from(scene.corners, (x) => (x ? 32767 : -32767));
    scene.primitive.getAttribute('POSITION').setArray(points).setNormalized(true);
    expectShape(await read(scene), [-1, -1, -1, 1, 1, 1], 8);
  });

  test('has each GPU instance, placed within its node', async () => {
    const scene = cubeScene();
    const { accessor, document, node } = scene;
    const instances = document
      .createExtension(EXTMeshGPUInstancing)
      .createInstancedMesh()
      .setAttribute('TRANSLATION', accessor('VEC3', Float32Array.of(0, 0, 0, 0, 5, 0)))
      .setAttribute(
        'ROTATION',
        accessor('VEC4', Float32Array.of(0, 0, 0, 1, ...QUARTER_TURN_ABOUT_Z)),
      )
      .setAttribute('SCALE', accessor('VEC3', Float32Array.of(1, 1, 1, 2, 3, -1)));
    node.setExtension('EXT_mesh_gpu_instancing', instances).setScale([1, 2, 1]);
    expectShape(await read(scene), [-3, 0, -1, 1, 14, 1], 2 + 12);
  });

  test('is placed by its joints if it has a skin, and not by its node', async () => {
    const scene = cubeScene();
    const { accessor, corners, document, node, primitive } = scene;
    // The bottom follows the root. The top follows the root and a joint that is raised by 2, in equal parts.
    const raised = document.createNode().setTranslation([0, 0, 3]);
    const root = document
      .createNode()
      .setRotation(QUARTER_TURN_ABOUT_Z)
      .setScale([1, -1, 1])
      .addChild(raised);
    const lowering = (by) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -by, 1];
    const inverses = accessor('MAT4', Float32Array.of(...lowering(0), ...lowering(1)));
    const heights = corners.filter((_, at) => at % 3 === 2);
    const weights = heights.flatMap((z) => [1 - z / 2, z / 2, 0, 0]);
    primitive
      .setAttribute(
        'JOINTS_0',
        accessor('VEC4', Uint8Array.from(heights.flatMap((z) => [0, z, 0, 0]))),
      )
      .setAttribute('WEIGHTS_0', accessor('VEC4', Float32Array.from(weights)));
    const skin = document
      .createSkin()
      .addJoint(root)
      .addJoint(raised)
      .setInverseBindMatrices(inverses);
    node.setSkin(skin).setTranslation([100, 0, 0]);
    scene.scene.addChild(document.createNode().setTranslation([10, 0, 0]).addChild(root));
    expectShape(await read(scene), [10, 0, 0, 11, 1, 2], 2);
  });

  test('gives a sound mesh or a TetkitError when it is cut or garbled', async () => {
    const files = await writeScene(cubeScene(), name, compression);
    const names = Object.keys(files);
    const random = randomNumbers(1);
    const below = (count) => Math.floor(random() * count);
    let refusals = 0;
    for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 60); run++) {
      const file = names[run % names.length];
      let bytes = Uint8Array.from(files[file]);
      // The data is at the end of a GLB file, and a changed digit is still JSON.
      const digits = [...bytes.keys()].filter((at) => bytes[at] >= 48 && bytes[at] <= 57);
      const kind = below(4);
      if (kind === 0) bytes = bytes.subarray(0, below(bytes.length));
      else if (kind === 1) bytes[digits[below(digits.length)]] = 48 + below(10);
      else bytes[bytes.length - 1 - below(Math.min(bytes.length, 100))] = below(256);
      const garbled = { ...files, [file]: bytes };
      const result = await readMeshAsync(garbled[name], name, companions(garbled)).catch(
        (thrown) => thrown,
      );
      if (result instanceof TetkitError) refusals++;
      else expect(result.stack ?? findMalformation(result), `run ${run}`).toBeUndefined();
    }
    expect(refusals).toBeGreaterThan(10);
  });
});

test('morph targets move points by their default weights', async () => {
  const scene = cubeScene();
  const { accessor, corners, document } = scene;
  const stretch = Float32Array.from(corners, (x, at) => (at % 3 === 0 ? 4 * x : 0));
  scene.primitive.addTarget(
    document.createPrimitiveTarget().setAttribute('POSITION', accessor('VEC3', stretch)),
  );
  scene.mesh.setWeights([0.5]);
  const files = await writeScene(scene, 'a.glb', 'none');
  expectShape(readSurface(files['a.glb'], 'glb'), [0, 0, 0, 3, 1, 1], 3);
});

test.each(['draco', 'meshopt'])(
  '%s data needs the asynchronous reader, and counts against the limit',
  async (compression) => {
    const { 'a.glb': bytes } = await writeScene(cubeScene(), 'a.glb', compression);
    expect(() => readSurface(bytes, 'glb')).toThrow(new RegExp(`${compression}.*readMeshAsync`));
    await expect(readSurfaceAsync(bytes, 'glb', { maxExpandedBytes: 50 })).rejects.toThrow('limit');
  },
);

test('a buffer may be within the JSON, or in a folder below it', () => {
  const { 'tet.bin': data } = gltf([], 'gltf');
  const read = (uri) =>
    readSurface(
      gltf([{ mesh: 0 }], 'gltf', uri).gltf,
      'gltf',
      companions({ 'my data/tet.bin': data }),
    );
  expectShape(
    read(`data:application/gltf-buffer;base64,${Buffer.from(data).toString('base64')}`),
    [0, 0, 0, 1, 1, 1],
    1 / 6,
  );
  expectShape(read('./my%20data/tet.bin'), [0, 0, 0, 1, 1, 1], 1 / 6);
  expect(() => read('other.bin')).toThrow('"other.bin" is missing');
});

test.each([
  '../tet.bin',
  'a/../../tet.bin',
  '%2e%2e%2ftet.bin',
  '..\\tet.bin',
  '/tet.bin',
  'C:\\tet.bin',
  'file:///tet.bin',
  'https://example.invalid/tet.bin',
  '//example.invalid/tet.bin',
])('the buffer %s is never asked for', (uri) => {
  const { gltf: bytes } = gltf([{ mesh: 0 }], 'gltf', uri);
  expect(() => readSurface(bytes, 'gltf', { readCompanion: expect.unreachable })).toThrow(
    "not in the model's folder",
  );
});
