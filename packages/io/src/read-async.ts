import type { HybridMesh, Surface } from '@tetkit/core';
import { toSurface } from '@tetkit/surface';
import { loadExodus } from './exodus/load-exodus.js';
import { readFormatOf } from './formats.js';
import type { ReadOptions } from './options.js';
import { plainView, readMesh, readMeshBy } from './read.js';
import { parseGltf } from './scenes/gltf-file.js';
import { loadDecoders } from './scenes/load-decoders.js';
import { readScene } from './scenes/read-gltf.js';
import { loadXdmf } from './xdmf/load-xdmf.js';

/**
 * {@link readMesh} for every file, also XDMF and Exodus in HDF5, and glTF that is compressed with Draco or meshopt.
 * A decoder is loaded only when a file needs it.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readMeshAsync } from '@tetkit/io';
 *
 * const mesh = await readMeshAsync(readFileSync('block.vtu'), 'block.vtu');
 * console.log(mesh.cellTypes.length); // 204
 * ```
 */
export async function readMeshAsync(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): Promise<HybridMesh> {
  const format = readFormatOf(name);
  if ((format === 'xdmf' || format === 'exo') && data.byteLength > 0) {
    const load = format === 'xdmf' ? loadXdmf : loadExodus;
    return readMeshBy(await load(plainView(data), options), data, name, options);
  }
  const isGltf = ['glb', 'gltf'].includes(format);
  if (!isGltf || data.byteLength === 0) return readMesh(data, name, options);
  const file = parseGltf(plainView(data));
  const decoders = await loadDecoders(file.document);
  return readMeshBy((_, checked) => readScene(file, checked, decoders), data, name, options);
}

/**
 * {@link readSurface} for every file, as {@link readMeshAsync} is.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readSurfaceAsync } from '@tetkit/io';
 *
 * // This file is compressed, so `readSurface` would refuse it.
 * const surface = await readSurfaceAsync(readFileSync('pawn-meshopt.glb'), 'pawn-meshopt.glb');
 * console.log(surface.triangles.length / 3); // 896
 * ```
 */
export async function readSurfaceAsync(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): Promise<Surface> {
  return toSurface(await readMeshAsync(data, name, options), options);
}
