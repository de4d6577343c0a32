import { boundingBox, type Surface } from '@tetkit/core';
import { boxCenter, compactPoints, pickRows, sequence } from '@tetkit/core/internal';
import { bytesOf } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { warnLosses } from '../losses.js';
import type { WriteOptions } from '../options.js';
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from './read-glb.js';

const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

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
  const buffers: Uint8Array[] = [];
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let byteLength = 0;
  function addAccessor(values: Float32Array | Int32Array, extra: object = {}): number {
    const indices = values instanceof Int32Array;
    buffers.push(bytesOf(values));
    bufferViews.push({
      buffer: 0,
      byteOffset: byteLength,
      byteLength: values.byteLength,
      target: indices ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER,
    });
    byteLength += values.byteLength;
    const layout = indices
      ? { componentType: UNSIGNED_INT, type: 'SCALAR', count: values.length }
      : { componentType: FLOAT, type: 'VEC3', count: values.length / 3 };
    return accessors.push({ bufferView: accessors.length, ...layout, ...extra }) - 1;
  }

  const patches = cellsByLabel(surface.patches, sequence(surface.triangles.length / 3));
  const meshes = patches.map(({ cells }) => {
    const { points, indices, pointData } = compactPoints(
      { points: surface.points, pointData: normal && [normal] },
      pickRows(surface.triangles, 3, cells),
    );
    const positions = new Float32Array(points.map((value, at) => value - translation[at % 3]));
    const box = boundingBox(new Float64Array(positions));
    const attributes = {
      POSITION: addAccessor(positions, { min: box.slice(0, 3), max: box.slice(3) }),
      NORMAL: pointData && addAccessor(new Float32Array(pointData[0].values)),
    };
    return { primitives: [{ attributes, indices: addAccessor(indices) }] };
  });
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
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  };
  const json = new TextEncoder().encode(
    JSON.stringify({ asset: { version: '2.0', generator: 'tetkit' }, ...content }),
  );
  const padding = -json.length & 3;
  const out = new Writer(true);
  yield out
    .row(
      [GLB_MAGIC, 2, 28 + json.length + padding + byteLength, json.length + padding, JSON_CHUNK],
      0,
      5,
      'UInt32',
    )
    .take();
  yield json;
  yield out.text(' '.repeat(padding)).row([byteLength, BINARY_CHUNK], 0, 2, 'UInt32').take();
  yield* buffers;
}
