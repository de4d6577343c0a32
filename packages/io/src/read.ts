import { TetkitError, type HybridMesh, type Surface } from '@tetkit/core';
import { findMalformation } from '@tetkit/core/internal';
import { toSurface } from '@tetkit/surface';
import { badFile } from './bytes/errors.js';
import { readFormatOf, type ReadFormat } from './formats.js';
import type { ReadOptions } from './options.js';
import { reorient } from './reorient.js';
import { readObj } from './surfaces/read-obj.js';
import { readOff } from './surfaces/read-off.js';
import { readPly } from './surfaces/read-ply.js';
import { readStl } from './surfaces/read-stl.js';
import { readVtu } from './vtk/read-vtu.js';

const READERS: Record<ReadFormat, (bytes: Uint8Array, options: ReadOptions) => HybridMesh> = {
  stl: readStl,
  obj: readObj,
  ply: readPly,
  off: readOff,
  vtu: readVtu,
};

/**
 * Reads all that a file holds. `name` is the file's name, or just its extension. Throws `bad-file`,
 * `unsupported` or `limit-exceeded`; a mesh that is returned has finite points and indices in range.
 */
export function readMesh(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): HybridMesh {
  const reader = READERS[readFormatOf(name)];
  // A plain view, since a Node Buffer's slice and indexOf behave differently.
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  if (bytes.length === 0) throw badFile('the file is empty');
  let mesh: HybridMesh;
  try {
    mesh = reader(bytes, options);
  } catch (thrown) {
    if (thrown instanceof TetkitError && thrown.code === 'bad-mesh') throw badFile(thrown.message);
    throw thrown;
  }
  const malformation = findMalformation(mesh);
  if (malformation) throw badFile(malformation);
  if (options.reorient ?? true) reorient(mesh, options);
  return mesh;
}

/** Reads a file as triangles: its faces, or the outer faces of its solid cells. */
export function readSurface(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: ReadOptions = {},
): Surface {
  return toSurface(readMesh(data, name, options), options);
}
