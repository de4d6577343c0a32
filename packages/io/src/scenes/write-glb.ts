import { boundingBox, type DataArray, type Surface } from '@tetkit/core';
import { boxCenter, compactPoints, pickRows, sequence } from '@tetkit/core/internal';
import { bytesOf } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { warnLosses } from '../losses.js';
import type { WriteOptions } from '../write-options.js';
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from './glb-layout.js';

// glTF's codes for the types of numbers, and for the uses of a buffer.
const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

/** The header of the file and those of its two chunks. */
const HEADER_BYTES = 12 + 8 + 8;

/** The binary chunk as it is collected, with the JSON that describes it. */
class BinaryChunk {
  readonly parts: Uint8Array[] = [];
  readonly bufferViews: object[] = [];
  readonly accessors: object[] = [];
  byteLength = 0;

  /** Adds indices or vectors, and returns the number of their accessor. */
  add(values: Float32Array | Int32Array, extra: object = {}): number {
    const isIndices = values instanceof Int32Array;
    const index = this.accessors.length;
    const layout = isIndices
      ? { componentType: UNSIGNED_INT, type: 'SCALAR', count: values.length }
      : { componentType: FLOAT, type: 'VEC3', count: values.length / 3 };
    this.accessors.push({ bufferView: index, ...layout, ...extra });
    this.bufferViews.push({
      buffer: 0,
      byteOffset: this.byteLength,
      byteLength: values.byteLength,
      target: isIndices ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER,
    });
    this.parts.push(bytesOf(values));
    this.byteLength += values.byteLength;
    return index;
  }
}

/** Adds some triangles with the points that they use, measured from `origin`. Returns their glTF mesh. */
function addMesh(
  chunk: BinaryChunk,
  from: { points: Float64Array; pointData?: DataArray[] },
  triangles: Int32Array,
  origin: readonly number[],
): object {
  const { points, indices, pointData } = compactPoints(from, triangles);
  const positions = new Float32Array(points.map((value, at) => value - origin[at % 3]));
  const box = boundingBox(new Float64Array(positions));
  const attributes: Record<string, number> = {};
  attributes.POSITION = chunk.add(positions, { min: box.slice(0, 3), max: box.slice(3) });
  if (pointData) attributes.NORMAL = chunk.add(new Float32Array(pointData[0].values));
  return { primitives: [{ attributes, indices: chunk.add(indices) }] };
}

function* writeContainer(document: object, { parts, byteLength }: BinaryChunk): Chunks {
  const json = new TextEncoder().encode(JSON.stringify(document));
  // A chunk's length must be a multiple of four.
  const padding = -json.length & 3;
  const jsonBytes = json.length + padding;
  const out = new Writer(true);
  out.numbers([GLB_MAGIC, 2, HEADER_BYTES + jsonBytes + byteLength], 'UInt32');
  out.numbers([jsonBytes, JSON_CHUNK], 'UInt32');
  yield out.take();
  yield json;
  out.text(' '.repeat(padding));
  out.numbers([byteLength, BINARY_CHUNK], 'UInt32');
  yield out.take();
  yield* parts;
}

/** One node for each patch. Positions are 32-bit, so they are stored from the middle of the surface. */
export function* writeGlb(surface: Surface, options: WriteOptions): Chunks {
  const normal = surface.pointData?.find(
    ({ name, components }) => name === 'normal' && components === 3,
  );
  warnLosses(
    { ...surface, pointData: surface.pointData?.filter((field) => field !== normal) },
    'GLB',
    ['pointData', 'cellData', 'pointSets', 'cellSets'],
    options,
  );
  const translation = boxCenter(boundingBox(surface.points, surface.triangles));
  const chunk = new BinaryChunk();
  const vertices = { points: surface.points, pointData: normal && [normal] };
  const patches = cellsByLabel(surface.patches, sequence(surface.triangles.length / 3));
  const meshes: object[] = [];
  for (const { cells } of patches) {
    meshes.push(addMesh(chunk, vertices, pickRows(surface.triangles, 3, cells), translation));
  }
  const nodes = patches.map(({ label }, mesh) => ({
    mesh,
    translation,
    name: surface.patches && (surface.patchNames?.[label] ?? `patch${label}`),
  }));
  const content = nodes.length > 0 && {
    scene: 0,
    scenes: [{ nodes: [...nodes.keys()] }],
    nodes,
    meshes,
    accessors: chunk.accessors,
    bufferViews: chunk.bufferViews,
    buffers: [{ byteLength: chunk.byteLength }],
  };
  yield* writeContainer({ asset: { version: '2.0', generator: 'tetkit' }, ...content }, chunk);
}
