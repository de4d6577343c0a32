import type { HybridMesh, Mesh } from '@tetkit/core';
import { checkedHybridMesh, requireChoice } from '@tetkit/core/internal';
import { joinChunks, type Chunks } from './bytes/writer.js';
import { writeFormatOf, type WriteFormat } from './formats.js';
import { writeMsh } from './gmsh/write-msh.js';
import type { WriteOptions } from './options.js';
import { writeVtu } from './vtk/write-vtu.js';

const WRITERS: Record<WriteFormat, (mesh: HybridMesh, options: WriteOptions) => Chunks> = {
  vtu: writeVtu,
  msh: writeMsh,
};

/**
 * The bytes of a file, piece by piece, so that a large one need never be in memory whole. Pieces may
 * be views of the mesh's arrays. `name` is the file's name, or just its extension. What the format
 * cannot hold is named in a warning.
 */
export function encodeMesh(
  mesh: Mesh,
  name: string,
  options: WriteOptions = {},
): Iterable<Uint8Array> {
  requireChoice('encoding', options.encoding ?? 'ascii', ['ascii', 'binary', 'base64']);
  return WRITERS[writeFormatOf(name)](checkedHybridMesh(mesh), options);
}

/** The bytes of a file, in one array. See {@link encodeMesh}. */
export function writeMesh(
  mesh: Mesh,
  name: string,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  return joinChunks(encodeMesh(mesh, name, options));
}
