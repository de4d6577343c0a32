import type { HybridMesh, MeshLike } from '@tetkit/core';
import { writeTetgen } from './solvers/tetgen.js';
import {
  filesOf,
  FOAM_PARTS,
  folderOf,
  hdf5NameOf,
  TETGEN_PARTS,
  writeFormatOf,
} from './write-formats.js';
import type { WriteOptions } from './write-options.js';
import { checkedForWriting, encodeMesh, foamFiles, forSolver } from './write.js';
import { describeXdmf, requireReferable, writeXdmf } from './xdmf/write-xdmf.js';

/** One file of a mesh. */
export interface EncodedFile {
  /** The name that was asked for, or one beside or below it. */
  name: string;
  /** Its bytes, piece by piece. They can be walked once, and may be views of the mesh's arrays. */
  chunks: Iterable<Uint8Array>;
}

async function xdmfWithHdf5(
  mesh: HybridMesh,
  name: string,
  options: WriteOptions,
): Promise<EncodedFile[]> {
  const hdf5Name = hdf5NameOf(name);
  const reference = hdf5Name.slice(folderOf(hdf5Name).length);
  requireReferable(reference);
  const document = describeXdmf(forSolver(mesh, options), options);
  const { writeHdf5 } = await import('./bytes/hdf5.js');
  const datasets = new Set(document.filter((piece) => typeof piece !== 'string'));
  return [
    { name, chunks: writeXdmf(document, reference) },
    { name: hdf5Name, chunks: [await writeHdf5(datasets)] },
  ];
}

/**
 * All the files of a mesh that is written as `name`, in any format. XDMF gets an HDF5 file unless the
 * `encoding` is `ascii`; only then is HDF5 loaded. Otherwise the bytes are those of {@link encodeMesh}.
 *
 * @example
 * ```ts
 * import { writeFile } from 'node:fs/promises';
 * import { encodeFiles } from '@tetkit/io';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const files = await encodeFiles(mesh, 'one.node');
 * for (const { name, chunks } of files) await writeFile(name, chunks);
 * console.log(files.map(({ name }) => name)); // [ 'one.node', 'one.ele', 'one.face' ]
 * ```
 */
export async function encodeFiles(
  mesh: MeshLike,
  name: string,
  options: WriteOptions = {},
): Promise<EncodedFile[]> {
  const format = writeFormatOf(name);
  const names = filesOf(name);
  if (format === 'xdmf' && options.encoding !== 'ascii') {
    return xdmfWithHdf5(checkedForWriting(mesh, options), name, options);
  }
  if (names.length === 1) return [{ name, chunks: encodeMesh(mesh, name, options) }];
  if (format === 'foam') {
    const parts = foamFiles(checkedForWriting(mesh, options), options);
    const contents = [[], ...FOAM_PARTS.map((part) => parts[part])];
    return names.map((own, n) => ({ name: own, chunks: contents[n] }));
  }
  const complete = forSolver(checkedForWriting(mesh, options), options);
  return TETGEN_PARTS.map((part, n) => ({
    name: names[n],
    chunks: writeTetgen(complete, options, part),
  }));
}
