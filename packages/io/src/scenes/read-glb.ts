import { TetkitError, type HybridMesh } from '@tetkit/core';
import { messageOf, sequence } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { SCALAR_BYTES, type Scalar } from '../bytes/scalars.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { Json } from './gltf-json.js';
import {
  addInstance,
  compose,
  IDENTITY,
  instanceBytes,
  MAX_SCENE_DEPTH,
  type Placement,
} from './placement.js';

export const GLB_MAGIC = 0x46546c67;
export const JSON_CHUNK = 0x4e4f534a;
export const BINARY_CHUNK = 0x004e4942;
const COMPONENTS = new Map<number, Scalar>([
  [5120, 'Int8'],
  [5121, 'UInt8'],
  [5122, 'Int16'],
  [5123, 'UInt16'],
  [5125, 'UInt32'],
  [5126, 'Float32'],
]);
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

function accessorReader(
  document: Json,
  binary: Uint8Array,
  spend: (bytes: number) => void,
): (index: number, width: number) => Float64Array {
  const typeOf = (owner: Json): Scalar =>
    COMPONENTS.get(owner.whole('componentType')) ??
    new ByteReader(binary, true).fail(`${owner.path} has an unknown component type`);
  function read(owner: Json, type: Scalar, count: number, width: number): Float64Array {
    const view = document.item('bufferViews', owner.whole('bufferView'));
    if (document.item('buffers', view.whole('buffer')).has('uri')) {
      throw new TetkitError(
        'unsupported',
        'the geometry is not within the file; export one self-contained GLB',
      );
    }
    const offset = view.whole('byteOffset', 0);
    const reader = new ByteReader(binary.subarray(offset, offset + view.whole('byteLength')), true);
    const stride = view.whole('byteStride', 0) || width * SCALAR_BYTES[type];
    const values = new Float64Array(
      width * reader.require(count, width * SCALAR_BYTES[type], `entries of ${owner.path}`),
    );
    for (let row = 0, first = owner.whole('byteOffset', 0); row < count; row++) {
      reader.at = first + row * stride;
      for (let k = 0; k < width; k++) values[width * row + k] = reader.read(type);
    }
    return values;
  }
  return (index, width) => {
    const accessor = document.item('accessors', index);
    const [type, count] = [typeOf(accessor), accessor.whole('count')];
    if (accessor.text('type') !== (width === 1 ? 'SCALAR' : 'VEC3')) {
      throw badFile(`${accessor.path} has the wrong type for its use`);
    }
    if (!accessor.has('bufferView')) spend(8 * width * count);
    const values = accessor.has('bufferView')
      ? read(accessor, type, count, width)
      : new Float64Array(width * count);
    if (accessor.has('sparse')) {
      const sparse = accessor.object('sparse');
      const changed = read(sparse.object('values'), type, sparse.whole('count'), width);
      read(
        sparse.object('indices'),
        typeOf(sparse.object('indices')),
        sparse.whole('count'),
        1,
      ).forEach((row, n) => {
        for (let k = 0; k < width; k++) values[width * row + k] = changed[width * n + k];
      });
    }
    const largest = (1 << (8 * SCALAR_BYTES[type] - (type.startsWith('U') ? 0 : 1))) - 1;
    return accessor.flag('normalized') && SCALAR_BYTES[type] < 4
      ? values.map((value) => Math.max(value / largest, -1))
      : values;
  };
}

function placementOf(node: Json): Placement {
  if (node.has('matrix')) {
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
  return sequence(3 * Math.max(0, indices.length - 2)).map((at) => {
    const t = Math.floor(at / 3);
    const corner = at % 3;
    return indices[
      mode === FAN ? corner && t + corner : t + (t & 1 && corner > 0 ? 3 - corner : corner)
    ];
  });
}

/** The triangles of the default scene, placed as its nodes say, in their rest pose. Each named node is a patch. */
export function readGlb(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const { document, binary } = readChunks(bytes);
  const needed = [
    ...document.list('extensionsRequired'),
    ...document.list('extensionsUsed').filter((name) => name === 'EXT_mesh_gpu_instancing'),
  ];
  const [unknown] = needed.filter(
    (name) => typeof name === 'string' && !HARMLESS.test(name),
  ) as string[];
  if (unknown) {
    throw new TetkitError(
      'unsupported',
      `the file needs the extension ${quote(unknown)}; export it without compression or GPU instancing`,
    );
  }
  const spend = expansionBudget(bytes, options);
  const accessor = accessorReader(document, binary, spend);
  const builder = new MeshBuilder();
  const dropped = new Set<string>();

  function addMesh(mesh: Json, placement: Placement, name: string): void {
    mesh.list('primitives').forEach((_, n) => {
      const primitive = mesh.item('primitives', n);
      const [mode, attributes] = [
        primitive.whole('mode', TRIANGLES),
        primitive.object('attributes'),
      ];
      if (attributes.has('COLOR_0')) dropped.add('vertex colours');
      if (mode !== TRIANGLES && mode !== STRIP && mode !== FAN) {
        return void dropped.add('points and lines');
      }
      if (!attributes.has('POSITION')) return;
      const points = accessor(attributes.whole('POSITION'), 3);
      const indices = primitive.has('indices')
        ? accessor(primitive.whole('indices'), 1)
        : sequence(points.length / 3);
      const bad = indices.findIndex(
        (index) => !(Number.isInteger(index) && index >= 0 && 3 * index < points.length),
      );
      if (bad >= 0) {
        throw badFile(`${mesh.path} names vertex ${indices[bad]} of ${points.length / 3}`);
      }
      spend(instanceBytes(points, indices));
      addInstance(
        builder,
        points,
        trianglesOf(indices, mode),
        placement,
        name ? builder.labelFor(2, name) : 0,
      );
    });
  }

  const visited = new Set<unknown>();
  function visit(index: unknown, outer: Placement, depth: number): void {
    const node = document.item('nodes', index);
    if (visited.has(index) || depth > MAX_SCENE_DEPTH) {
      throw badFile(`${node.path} has two parents, or is nested more than ${MAX_SCENE_DEPTH} deep`);
    }
    visited.add(index);
    const placement = compose(outer, placementOf(node));
    const mesh = node.has('mesh') ? document.item('meshes', node.whole('mesh')) : undefined;
    // The joints place a skinned mesh, and its own node does not.
    if (mesh) {
      addMesh(
        mesh,
        node.has('skin') ? IDENTITY : placement,
        node.text('name') || mesh.text('name'),
      );
    }
    for (const child of node.list('children')) visit(child, placement, depth + 1);
  }

  if (document.list('scenes').length > 0) {
    for (const root of document.item('scenes', document.whole('scene', 0)).list('nodes')) {
      visit(root, IDENTITY, 0);
    }
  } else {
    document
      .list('meshes')
      .forEach((_, n) =>
        addMesh(document.item('meshes', n), IDENTITY, document.item('meshes', n).text('name')),
      );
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
