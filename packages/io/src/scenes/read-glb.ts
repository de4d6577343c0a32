import { TetkitError, type HybridMesh } from '@tetkit/core';
import { messageOf, sequence } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from './glb-layout.js';
import { Accessors } from './gltf-accessors.js';
import { Json } from './gltf-json.js';
import {
  addInstance,
  compose,
  findBadIndex,
  IDENTITY,
  instanceBytes,
  MAX_SCENE_DEPTH,
  type Placement,
} from './placement.js';

// The modes of a primitive that have faces.
const TRIANGLES = 4;
const STRIP = 5;
const FAN = 6;

/** Required extensions that change nothing about the geometry as it is read here. */
const HARMLESS = /^(KHR|EXT)_(materials|texture|lights|mesh_quantization)/;

function readChunks(bytes: Uint8Array): { document: Json; binary: Uint8Array } {
  const reader = new ByteReader(bytes, true);
  const [magic, version, length] = reader.array('UInt32', 3);
  if (magic !== GLB_MAGIC || version !== 2) {
    throw badFile('the file is not binary glTF of version 2');
  }
  if (length > bytes.length) {
    throw badFile(
      `the file has ${bytes.length} of the ${length} bytes that it declares; it may be truncated`,
    );
  }
  const chunks = new Map<number, Uint8Array>();
  while (reader.at < length) {
    const [size, type] = reader.array('UInt32', 2);
    chunks.set(type, reader.take(size));
  }
  let parsed: unknown;
  try {
    parsed = JSON.parse(
      new TextDecoder().decode(chunks.get(JSON_CHUNK)?.slice()).replace(/\0/g, ''),
    );
  } catch (thrown) {
    throw badFile(`the JSON of the file is damaged: ${messageOf(thrown)}`);
  }
  return {
    document: new Json(parsed, 'glTF'),
    binary: chunks.get(BINARY_CHUNK) ?? new Uint8Array(0),
  };
}

function refuseUnknownExtensions(document: Json): void {
  // Instancing may be listed as optional, but without it all copies but one would be missing.
  const needed = [
    ...document.list('extensionsRequired'),
    ...document.list('extensionsUsed').filter((name) => name === 'EXT_mesh_gpu_instancing'),
  ];
  const unknown = needed
    .filter((name) => typeof name === 'string')
    .find((name) => !HARMLESS.test(name));
  if (!unknown) return;
  throw new TetkitError(
    'unsupported',
    `the file needs the extension ${quote(unknown)}; export it without compression or GPU instancing`,
  );
}

function placementOf(node: Json): Placement {
  if (node.has('matrix')) {
    // The last row of the 4×4 matrix is left out.
    return node.numbers('matrix', Array<number>(16).fill(0)).filter((_, at) => at % 4 < 3);
  }
  const [x, y, z, w] = node.numbers('rotation', [0, 0, 0, 1]);
  const scale = node.numbers('scale', [1, 1, 1]);
  // prettier-ignore
  const rotation = [
    1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w),
    2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w),
    2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y),
  ];
  return [
    ...rotation.map((value, at) => value * scale[Math.floor(at / 3)]),
    ...node.numbers('translation', [0, 0, 0]),
  ];
}

function trianglesOf(indices: ArrayLike<number>, mode: number): ArrayLike<number> {
  if (mode === TRIANGLES) return indices;
  const triangles = new Int32Array(3 * Math.max(0, indices.length - 2));
  for (let t = 0; t + 2 < indices.length; t++) {
    // Every other triangle of a strip is listed the other way round.
    const swap = mode === STRIP ? t & 1 : 0;
    triangles[3 * t] = indices[mode === FAN ? 0 : t];
    triangles[3 * t + 1] = indices[t + 1 + swap];
    triangles[3 * t + 2] = indices[t + 2 - swap];
  }
  return triangles;
}

/** The triangles of the default scene, placed as its nodes say, in their rest pose. Each named node is a patch. */
export function readGlb(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const { document, binary } = readChunks(bytes);
  refuseUnknownExtensions(document);
  const spend = expansionBudget(bytes, options);
  const accessors = new Accessors(document, binary, spend);
  const builder = new MeshBuilder();
  const dropped = new Set<string>();

  function addMesh(mesh: Json, placement: Placement, name: string): void {
    for (const n of mesh.list('primitives').keys()) {
      const primitive = mesh.item('primitives', n);
      const mode = primitive.whole('mode', TRIANGLES);
      const attributes = primitive.object('attributes');
      if (attributes.has('COLOR_0')) dropped.add('vertex colours');
      if (mode !== TRIANGLES && mode !== STRIP && mode !== FAN) {
        dropped.add('points and lines');
        continue;
      }
      if (!attributes.has('POSITION')) continue;
      const points = accessors.read(attributes.whole('POSITION'), 3);
      const indices = primitive.has('indices')
        ? accessors.read(primitive.whole('indices'), 1)
        : sequence(points.length / 3);
      const bad = findBadIndex(indices, points);
      if (bad >= 0) {
        throw badFile(`${mesh.path} names vertex ${indices[bad]} of ${points.length / 3}`);
      }
      spend(instanceBytes(points, indices));
      const label = name ? builder.labelFor(2, name) : 0;
      addInstance(builder, points, trianglesOf(indices, mode), placement, label);
    }
  }

  const visited = new Set<unknown>();
  function visit(index: unknown, outer: Placement, depth: number): void {
    const node = document.item('nodes', index);
    if (visited.has(index) || depth > MAX_SCENE_DEPTH) {
      throw badFile(`${node.path} has two parents, or is nested more than ${MAX_SCENE_DEPTH} deep`);
    }
    visited.add(index);
    const placement = compose(outer, placementOf(node));
    if (node.has('mesh')) {
      const mesh = document.item('meshes', node.whole('mesh'));
      const name = node.text('name') || mesh.text('name');
      // The joints place a skinned mesh, and its own node does not.
      addMesh(mesh, node.has('skin') ? IDENTITY : placement, name);
    }
    for (const child of node.list('children')) visit(child, placement, depth + 1);
  }

  if (document.list('scenes').length > 0) {
    for (const root of document.item('scenes', document.whole('scene', 0)).list('nodes')) {
      visit(root, IDENTITY, 0);
    }
  } else {
    for (const n of document.list('meshes').keys()) {
      const mesh = document.item('meshes', n);
      addMesh(mesh, IDENTITY, mesh.text('name'));
    }
  }
  if (dropped.size > 0) {
    warnDropped(
      options,
      `the ${[...dropped].join(' and the ')}`,
      [],
      'only triangles are read from GLB',
    );
  }
  return builder.finish();
}
